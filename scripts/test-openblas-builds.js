// Links the addon with each of Debian's three builds of OpenBLAS, and makes calls overlap on it.
// The packages are unpacked into .native/, so the system's choice of BLAS is untouched.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { buildVariant, releasedObjects } from "./instrument/build.js";
import { fetchPackages, multiarch, sysrootOf } from "./setup/debian.js";
import { outputOf, reportingProblems, root } from "./setup/project.js";

const BUILDS = ["pthread", "openmp", "serial"];

/**
 * @param {string} scenario
 * @param {Record<string, string>} variables
 */
function expectClean(scenario, variables) {
  const args = ["test/process/programs/run.js", "threads", scenario];
  const env = { ...process.env, ...variables };
  const child = spawnSync(process.execPath, args, { cwd: root, env, timeout: 300_000 });
  assert.deepEqual([child.status, `${child.stderr}${child.stdout}`], [0, "done\n"]);
}

await reportingProblems(async () => {
  const packages = BUILDS.map((build) => `libopenblas0-${build}`);
  fetchPackages([...packages, "libgomp1", "libgfortran5"], "Testing on each build of OpenBLAS.");
  const lib = `${sysrootOf()}/usr/lib/${multiarch()}`;
  for (const build of BUILDS) {
    const file = `${lib}/openblas-${build}/libopenblas.so.0`;
    const addon = buildVariant({
      name: `openblas-${build}`,
      sources: [],
      flags: [`-Wl,--disable-new-dtags,-rpath,${lib}/openblas-${build}:${lib}`],
      objects: releasedObjects(),
    });
    assert.ok(outputOf("ldd", [addon])?.includes(file), `${addon} does not load ${file}`);
    if (build === "serial") {
      expectClean("isRefused", { HOUSEHOLDER_ADDON: addon });
      console.log("serial: refused at load");
      continue;
    }
    expectClean("overlap", { HOUSEHOLDER_ADDON: addon });
    // As if another addon had loaded it first: its pool starts, and LAPACK's calls are not ours.
    expectClean("overlap", { HOUSEHOLDER_ADDON: addon, LD_PRELOAD: file, LD_LIBRARY_PATH: lib });
    console.log(`${build}: right under overlapping calls`);
  }
});
