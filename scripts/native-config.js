// Prints one list of the addon's build settings, for binding.gyp.
import { nativeConfig } from "./setup/addon.js";
import { reportingProblems } from "./setup/project.js";

await reportingProblems(async () => {
  /** @type {Record<string, string[]>} */
  const config = nativeConfig();
  console.log(config[process.argv[2]].map((item) => JSON.stringify(item)).join(" "));
});
