// Takes a fresh clone to a working library. Each stage is skipped when its inputs are unchanged.
import { buildAddon } from "./setup/addon.js";
import { bundle } from "./setup/bundle.js";
import { listFiles, run, SetupError, unlessFresh } from "./setup/project.js";

async function installPackages() {
  const stage = { name: "packages", files: ["package-lock.json"], output: "node_modules" };
  await unlessFresh(stage, () => {
    console.error("Installing npm packages.");
    run("npm", ["ci", "--ignore-scripts", "--include=dev"], {
      shell: process.platform === "win32",
    });
  });
}

async function generateBindings() {
  const files = [...listFiles("routines"), ...listFiles("scripts/generate")];
  await unlessFresh({ name: "generate", files, output: "cpp/generated" }, () =>
    run(process.execPath, ["--import", "tsx", "scripts/generate/main.ts"]),
  );
}

try {
  await installPackages();
  await generateBindings();
  await buildAddon();
  await bundle();
} catch (error) {
  if (!(error instanceof SetupError)) throw error;
  console.error(`\nSet-up stopped. ${error.message}`);
  process.exitCode = 1;
}
