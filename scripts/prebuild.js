// Usage: prebuild.js [--arch arm64] [--out folder] [--portable]
import { parseArgs } from "node:util";
import { prebuild } from "./package/prebuild.js";
import { reportingProblems } from "./setup/project.js";
import { generateBindings, installPackages } from "./setup/sources.js";

const { values } = parseArgs({
  options: {
    arch: { type: "string", default: process.arch },
    out: { type: "string" },
    portable: { type: "boolean" },
  },
});

await reportingProblems(async () => {
  await installPackages();
  await generateBindings();
  await prebuild(values.arch, values);
});
