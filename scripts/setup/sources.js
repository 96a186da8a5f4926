// The stages that come before any compiler runs.
import { listFiles, run, unlessFresh } from "./project.js";

/** Installs the locked npm packages. */
export async function installPackages() {
  const stage = { name: "packages", files: ["package-lock.json"], output: "node_modules" };
  await unlessFresh(stage, () => {
    console.error("Installing npm packages.");
    run("npm", ["ci", "--ignore-scripts", "--include=dev"], {
      shell: process.platform === "win32",
    });
  });
}

/** Writes the C++ and TypeScript that come from routines/ and the transforms' signatures. */
export async function generateBindings() {
  const transforms = "lib/matrix/elementwise/signatures.ts";
  const files = [...listFiles("routines"), ...listFiles("scripts/generate"), transforms];
  await unlessFresh({ name: "generate", files, output: "cpp/generated" }, () =>
    run(process.execPath, ["--import", "tsx", "scripts/generate/main.ts"]),
  );
}
