// Builds variants of the addon for tests and measurements, in build/<name>/. Linux and GCC only.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { localNodeFolder, nativeConfig } from "../setup/addon.js";
import { root, run } from "../setup/project.js";

/**
 * @typedef {object} Variant
 * @property {string} name
 * @property {string[]} sources Where two define a function, the earlier one is used.
 * @property {string[]} flags For the compiler and the linker.
 * @property {string[]} [objects] Already compiled, and linked after the sources.
 */

/** The objects that set-up has compiled. */
export function releasedObjects() {
  return nativeConfig().sources.map(
    (source) => `build/Release/obj.target/householder/${source.replace(/\.cc$/, ".o")}`,
  );
}

/**
 * Compiles what has changed, and returns the path of the addon.
 * @param {Variant} variant
 */
export function buildVariant({ name, sources, flags, objects = [] }) {
  const { includes, defines, libraries } = nativeConfig();
  const folder = `build/${name}`;
  const addon = `${folder}/${name}.node`;
  const compiled = sources.map((file) => `${folder}/${file.replace(/\.cc$/, ".o")}`);
  const compile = [
    ...[
      "-std=gnu++17",
      "-fPIC",
      "-pthread",
      "-fvisibility=hidden",
      "-ffp-contract=off",
      "-MMD",
      "-MP",
    ],
    ...["cpp", ...includes, `${localNodeFolder()}/include/node`].map((dir) => `-I"${dir}"`),
    ...defines.map((macro) => `-D${macro}`),
    ...flags,
  ];
  const link = ["-shared", "-pthread", "-Wl,--allow-multiple-definition", ...flags];
  const makefile = `${addon}: ${[...compiled, ...objects].join(" ")}
\t$(CXX) ${link.join(" ")} -o $@ $^ ${libraries.map((flag) => `'${flag}'`).join(" ")}
${folder}/%.o: %.cc
\tmkdir -p $(@D) && $(CXX) ${compile.join(" ")} -c -o $@ $<
-include ${compiled.map((file) => file.replace(/\.o$/, ".d")).join(" ")}
`;
  fs.mkdirSync(path.join(root, folder), { recursive: true });
  fs.writeFileSync(path.join(root, folder, "Makefile"), makefile);
  run("make", ["--silent", `--jobs=${os.availableParallelism()}`, `--file=${folder}/Makefile`]);
  return path.join(root, addon);
}
