// Prints one list of the addon's build settings, for binding.gyp.
import path from "node:path";
import { nativeConfig } from "./setup/addon.js";
import { reportingProblems, root } from "./setup/project.js";

/**
 * With the same command lines in every folder, a compiler cache serves prebuilds and other clones.
 * @param {string} folder
 */
function fromRoot(folder) {
  return folder.startsWith(root) ? path.relative(root, folder).replaceAll(path.sep, "/") : folder;
}

await reportingProblems(async () => {
  const config = nativeConfig();
  /** @type {Record<string, string[]>} */
  const lists = { ...config, includes: config.includes.map(fromRoot) };
  console.log(lists[process.argv[2]].map((item) => JSON.stringify(item)).join(" "));
});
