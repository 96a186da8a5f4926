// Builds prebuilds/<platform>-<arch>/ with prebuildify.
import fs from "node:fs";
import path from "node:path";
import { localNodeFolder } from "../setup/addon.js";
import { isDebian } from "../setup/debian.js";
import { listFiles, nativeFolder, root, run, unlessFresh } from "../setup/project.js";
import { finishLinuxPrebuild, linuxEnvironment } from "./linux.js";

/**
 * A folder of its own to compile in, because prebuildify empties build/.
 * @param {string} arch
 */
function stagingFolder(arch) {
  const folder = path.join(nativeFolder, `prebuild-${arch}`);
  fs.rmSync(folder, { recursive: true, force: true });
  fs.mkdirSync(folder, { recursive: true });
  for (const name of ["binding.gyp", "package.json"]) {
    fs.copyFileSync(path.join(root, name), path.join(folder, name));
  }
  for (const name of ["cpp", "scripts"]) {
    fs.symlinkSync(path.join(root, name), path.join(folder, name), "junction");
  }
  return folder;
}

/**
 * On Debian and Ubuntu the result carries its libraries. Elsewhere it links those that set-up
 * finds, so it is self-contained only if HOUSEHOLDER_*_LIBS name static ones.
 * @param {string} arch
 */
export async function prebuild(arch) {
  const folder = `prebuilds/${process.platform}-${arch}`;
  const files = ["binding.gyp", ...listFiles("cpp"), ...listFiles("scripts/package")];
  await unlessFresh(
    { name: `prebuild-${arch}`, files, output: `${folder}/householder.node` },
    () => {
      fs.rmSync(path.join(root, folder), { recursive: true, force: true });
      const nodeFolder = localNodeFolder();
      const env = {
        ...process.env,
        JOBS: "max",
        npm_config_loglevel: "error",
        ...(nodeFolder && { npm_package_config_node_gyp_nodedir: nodeFolder }),
        ...(isDebian() && linuxEnvironment(arch)),
      };
      const cwd = stagingFolder(arch);
      const prebuildify = path.join(root, "node_modules/prebuildify/bin.js");
      const options = ["--napi", "--strip", `--arch=${arch}`, `--target=${process.versions.node}`];
      run(process.execPath, [prebuildify, ...options, `--out=${root}`], { cwd, env });
      if (isDebian()) finishLinuxPrebuild(arch, path.join(root, folder));
      fs.rmSync(cwd, { recursive: true });
    },
  );
}
