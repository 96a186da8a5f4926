// Takes a fresh clone to a working library. Each stage is skipped when its inputs are unchanged.
// With --no-addon it leaves the addon to another build system.
import { buildAddon } from "./setup/addon.js";
import { bundle } from "./setup/bundle.js";
import { reportingProblems } from "./setup/project.js";
import { generateBindings, installPackages } from "./setup/sources.js";

await reportingProblems(async () => {
  await installPackages();
  await generateBindings();
  if (!process.argv.includes("--no-addon") && !process.env.HOUSEHOLDER_ADDON) await buildAddon();
  await bundle();
});
