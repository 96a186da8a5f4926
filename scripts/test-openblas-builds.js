// Links the addon with each of Debian's three builds of OpenBLAS, and makes calls overlap on it.
// The packages are unpacked into .native/, so the system's choice of BLAS is untouched.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import path from "node:path";
import { buildVariant, releasedObjects } from "./instrument/build.js";
import { fetchPackages, multiarch, sysrootOf } from "./setup/debian.js";
import { outputOf, reportingProblems, root } from "./setup/project.js";

const BUILDS = ["pthread", "openmp", "serial"];

/**
 * @param {string} addon
 * @param {string[]} scenario Its name and arguments.
 */
function expectClean(addon, ...scenario) {
  const args = ["test/process/programs/run.js", "threads", ...scenario];
  const env = { ...process.env, HOUSEHOLDER_ADDON: addon };
  const child = spawnSync(process.execPath, args, { cwd: root, env, timeout: 300_000 });
  assert.deepEqual([child.status, `${child.stderr}${child.stdout}`], [0, "done\n"]);
}

await reportingProblems(async () => {
  const packages = BUILDS.map((build) => `libopenblas0-${build}`);
  fetchPackages(packages, "Testing on each build of OpenBLAS.");
  const lib = `${sysrootOf()}/usr/lib/${multiarch()}`;
  for (const build of BUILDS) {
    const file = `${lib}/openblas-${build}/libopenblas.so.0`;
    const flags = [`-Wl,--disable-new-dtags,-rpath,${path.dirname(file)}:${lib}`];
    const addon = buildVariant({ name: build, sources: [], flags, objects: releasedObjects() });
    assert.ok(outputOf("ldd", [addon])?.includes(file), `${addon} does not load ${file}`);
    if (build === "serial") {
      expectClean(addon, "isRefused");
      console.log("serial: refused at load");
      continue;
    }
    expectClean(addon, "overlap");
    flags.push("-Wl,--no-as-needed,-z,nodelete");
    expectClean(
      addon,
      "overlapAfter",
      buildVariant({ name: `${build}-first`, sources: [], flags }),
    );
    console.log(`${build}: right under overlapping calls`);
  }
});
