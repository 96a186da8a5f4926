// Checks that each folder of cpp/ includes only from those below it, and that no headers form a cycle.
import fs from "node:fs";
import path from "node:path";
import { listFiles, root } from "./setup/project.js";

/** The folders of cpp/, lowest first. A folder includes only from earlier rows and from itself. */
const LAYERS = [
  ["base"],
  ["tuning", "cluster"],
  ["simd", "runtime"],
  ["host"],
  ["binding"],
  ["kernels"],
  ["factor"],
  ["spectral"],
  ["drivers", "batch"],
  ["addon.cc"],
];

/** @param {string} file */
const folderOf = (file) => file.split("/")[0];
/** @param {string} file */
const levelOf = (file) => LAYERS.findIndex((row) => row.includes(folderOf(file)));

/** What each hand-written file includes of the others. Generated code may use any layer. */
const includes = new Map(
  listFiles("cpp")
    .filter((file) => /\.(cc|h)$/.test(file) && !file.includes("/generated/"))
    .map((file) => {
      const lines = fs.readFileSync(path.join(root, file), "utf8").matchAll(/^#include "(.+)"/gm);
      const headers = [...lines].map((line) => line[1]);
      return [file.slice("cpp/".length), headers.filter((name) => !name.startsWith("generated/"))];
    }),
);

/** @param {string} file */
function includesItself(file) {
  const reached = new Set(includes.get(file));
  for (const header of reached) includes.get(header)?.forEach((next) => reached.add(next));
  return reached.has(file);
}

const faults = [...includes].flatMap(([file, headers]) => {
  if (levelOf(file) < 0) return [`${file} is in no layer`];
  if (includesItself(file)) return [`${file} includes itself through other headers`];
  return headers
    .filter((header) => folderOf(header) !== folderOf(file) && levelOf(header) >= levelOf(file))
    .map((header) => `${file} includes ${header}, which is not in a lower layer`);
});

for (const fault of faults) console.error(`cpp/${fault}`);
if (faults.length > 0) process.exitCode = 1;
else console.log(`The ${includes.size} files of cpp/ keep to their layers.`);
