// Describes and builds the addon.
import fs from "node:fs";
import { createRequire } from "node:module";
import os from "node:os";
import path from "node:path";
import { findLibraries, requireSoundOpenBlas } from "./libraries.js";
import { runWithProgress } from "./progress.js";
import { listFiles, run, unlessFresh } from "./project.js";

const require = createRequire(import.meta.url);

/** Without these, windows.h defines macros such as `max` and `small`. */
const WINDOWS_DEFINES = ["NOMINMAX", "WIN32_LEAN_AND_MEAN"];

/** The files of this addon. The cluster's is compiled on first use, by lib/cluster/launch. */
export function addonFiles() {
  return listFiles("cpp").filter((file) => !file.startsWith("cpp/cluster/"));
}

/** What any build system needs to compile the addon. */
export function nativeConfig(platform = process.platform) {
  const { includes, libraries } = findLibraries();
  // Turns on what only OpenBLAS offers. Set-up for another vendor passes its own list.
  const chosen = (process.env.HOUSEHOLDER_DEFINES ?? "HOUSEHOLDER_OPENBLAS").split(" ");
  if (chosen.includes("HOUSEHOLDER_OPENBLAS")) requireSoundOpenBlas(includes);
  return {
    sources: addonFiles().filter((file) => file.endsWith(".cc")),
    includes: [path.dirname(require.resolve("node-addon-api/napi.h")), ...includes],
    defines: [
      "NAPI_VERSION=8",
      "NAPI_CPP_EXCEPTIONS",
      "NODE_API_NO_EXTERNAL_BUFFERS_ALLOWED",
      "NODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS",
      ...(platform === "win32" ? WINDOWS_DEFINES : []),
      ...chosen.filter(Boolean),
    ],
    libraries,
  };
}

/** The running Node's folder if it has the headers, which spares node-gyp a download. */
export function localNodeFolder() {
  const prefix = path.resolve(process.execPath, "../..");
  return fs.existsSync(path.join(prefix, "include/node/node_api.h")) ? prefix : undefined;
}

/** Compiles whatever changed since the last build. */
export async function buildAddon() {
  const gyp = require.resolve("node-gyp/bin/node-gyp.js");
  const settings = nativeConfig();
  const nodeFolder = localNodeFolder();
  const headers = nodeFolder ? [`--nodedir=${nodeFolder}`] : [];
  const jobs = `--jobs=${os.availableParallelism()}`;

  await unlessFresh(
    { name: "configure", files: ["binding.gyp"], settings, output: "build/config.gypi" },
    () => run(process.execPath, [gyp, "configure", "--loglevel=error", ...headers]),
  );
  const files = ["binding.gyp", ...addonFiles()];
  await unlessFresh(
    { name: "compile", files, settings, output: "build/Release/householder.node" },
    () =>
      runWithProgress(
        { title: "Compiling the addon", files: settings.sources.length },
        process.execPath,
        [gyp, "build", "--loglevel=error", jobs],
      ),
  );
}
