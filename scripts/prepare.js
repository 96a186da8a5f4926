// Makes all that the tarball holds. npm runs this to pack, and to install from a git URL.
import path from "node:path";
import { prebuild } from "./package/prebuild.js";
import { bundle, emitTypes } from "./setup/bundle.js";
import { reportingProblems, root } from "./setup/project.js";
import { generateBindings } from "./setup/sources.js";

// It also runs after `npm install` in a clone, where nothing is packed.
const { INIT_CWD = ".", npm_command: command = "" } = process.env;
const isInClone = !path.relative(root, INIT_CWD).startsWith("..");
const isDeveloperInstall = isInClone && !["pack", "publish", "run", "run-script"].includes(command);

if (!isDeveloperInstall) {
  await reportingProblems(async () => {
    await generateBindings();
    await prebuild(process.arch);
    await bundle();
    await emitTypes();
  });
}
