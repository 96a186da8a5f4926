// Usage: pack-manifest.js strip|restore, before and after packing.
// An install from a git URL needs the `prepare` script. In a tarball it never runs, and yet npm
// warns of it as an install script, so the packed package.json goes without.
import fs from "node:fs";
import path from "node:path";
import { nativeFolder, root } from "./setup/project.js";

const file = path.join(root, "package.json");
const original = path.join(nativeFolder, "package.json.original");

if (process.argv[2] === "restore") {
  fs.renameSync(original, file);
} else {
  const manifest = JSON.parse(fs.readFileSync(file, "utf8"));
  // Without the script, an earlier run was interrupted and has left the original.
  if ("prepare" in manifest.scripts) fs.copyFileSync(file, original);
  delete manifest.scripts.prepare;
  // Through a rename, so that no other process reads half a file.
  fs.writeFileSync(`${original}.stripped`, `${JSON.stringify(manifest, undefined, 2)}\n`);
  fs.renameSync(`${original}.stripped`, file);
}
