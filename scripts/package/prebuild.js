// Builds prebuilds/<platform>-<arch>/ with prebuildify.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { addonFiles, localNodeFolder } from "../setup/addon.js";
import { isDebian } from "../setup/debian.js";
import { runWithProgress } from "../setup/progress.js";
import { listFiles, root, SetupError, unlessFresh } from "../setup/project.js";
import { finishLinuxPrebuild, linuxEnvironment, versionsTooNew } from "./linux.js";

/** A likeness of the project to compile in, because prebuildify empties build/. */
export function stagingFolder() {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "householder-prebuild-"));
  for (const name of ["binding.gyp", "package.json"]) {
    fs.copyFileSync(path.join(root, name), path.join(folder, name));
  }
  for (const name of ["cpp", "scripts", "node_modules", ".native"]) {
    fs.symlinkSync(path.join(root, name), path.join(folder, name), "junction");
  }
  return folder;
}

/**
 * @param {string} arch
 * @param {string} out
 * @param {number} files
 */
async function compile(arch, out, files) {
  const nodeFolder = localNodeFolder();
  const env = {
    ...process.env,
    JOBS: "max",
    npm_config_loglevel: "error",
    ...(nodeFolder && { npm_package_config_node_gyp_nodedir: nodeFolder }),
    ...(isDebian() && linuxEnvironment(arch)),
  };
  const cwd = stagingFolder();
  const prebuildify = path.join(root, "node_modules/prebuildify/bin.js");
  const options = ["--napi", "--strip", `--arch=${arch}`, `--target=${process.versions.node}`];
  const stage = { title: `Compiling the prebuild for ${arch}`, files };
  try {
    const args = [prebuildify, ...options, `--out=${out}`];
    await runWithProgress(stage, process.execPath, args, { cwd, env });
  } finally {
    fs.rmSync(cwd, { recursive: true });
  }
}

/**
 * On Debian and Ubuntu the result carries its libraries. Elsewhere it links those that set-up
 * finds, so it is self-contained only if HOUSEHOLDER_*_LIBS name static ones.
 * @param {string} arch
 * @param {object} [options]
 * @param {string} [options.out] The folder that gets prebuilds/.
 * @param {boolean} [options.portable] Refuses a result that needs a newer system than a release may.
 */
export async function prebuild(arch, { out = root, portable = false } = {}) {
  const folder = path.resolve(out, `prebuilds/${process.platform}-${arch}`);
  const files = ["binding.gyp", ...addonFiles(), ...listFiles("scripts/package")];
  const output = path.relative(root, `${folder}/householder.node`);
  const settings = [output, process.env.CXXFLAGS];
  await unlessFresh({ name: `prebuild-${arch}`, files, settings, output }, async () => {
    fs.rmSync(folder, { recursive: true, force: true });
    await compile(arch, path.resolve(out), files.filter((file) => file.endsWith(".cc")).length);
    if (isDebian()) finishLinuxPrebuild(arch, folder);
  });

  // An install from a git URL needs only to run where it was built.
  const tooNew = isDebian() ? versionsTooNew(folder) : [];
  if (tooNew.length === 0) return;
  const problem = `The prebuild will not load on glibc 2.34: ${tooNew.join(", ")}.`;
  if (portable) throw new SetupError(`${problem} Build it on Debian 12.`);
  console.error(`${problem} It serves this system and newer ones.`);
}
