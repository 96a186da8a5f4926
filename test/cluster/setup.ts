// Compiles the programs, which a job's processes then start as quickly as a user's.
import fs from "node:fs";
import { build } from "esbuild";
import { folder } from "./jobs.js";

export default async function setup() {
  fs.rmSync(folder, { recursive: true, force: true });
  await build({
    entryPoints: ["test/cluster/programs/cases.ts", "test/cluster/programs/endings.ts"],
    outdir: folder,
    bundle: true,
    format: "esm",
    platform: "node",
    external: ["householder", "householder/*"],
  });
  return () => fs.rmSync(folder, { recursive: true });
}
