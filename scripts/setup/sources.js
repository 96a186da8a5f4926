// The stages that come before any compiler runs.
import { runWithProgress } from "./progress.js";
import { listFiles, run, unlessFresh } from "./project.js";

/** Installs the locked npm packages. */
export async function installPackages() {
  const stage = { name: "packages", files: ["package-lock.json"], output: "node_modules" };
  const args = ["ci", "--ignore-scripts", "--include=dev", "--no-audit"];
  await unlessFresh(stage, () =>
    runWithProgress({ title: "Installing npm packages" }, "npm", args, {
      shell: process.platform === "win32",
    }),
  );
}

/** Writes the C++ and TypeScript that come from routines/ and the transforms' signatures. */
export async function generateBindings() {
  const transforms = "lib/matrix/elementwise/signatures.ts";
  const files = [...listFiles("routines"), ...listFiles("scripts/generate"), transforms];
  await unlessFresh({ name: "generate", files, output: "cpp/generated" }, () =>
    run(process.execPath, ["--import", "tsx", "scripts/generate/main.ts"]),
  );
}
