/** Regenerates everything that comes from the declarations in routines/. */
import fs from "node:fs";
import path from "node:path";
import { loadGroups, routinesOf } from "../../routines/catalog.js";
import { listFiles, root } from "../setup/project.js";
import { cppSource, isFortran } from "./cpp.js";
import { publicSource, stepSource } from "./typescript.js";

const BANNER = "// Generated from routines/ by scripts/generate. Do not edit.\n";

const groups = await loadGroups();
const sources = new Map<string, string>();

for (const { library, name, families } of groups) {
  const routines = families.flatMap((family) => routinesOf(library, family));
  for (const linkage of ["fortran", "lapacke"]) {
    const chosen = routines.filter((routine) => isFortran(routine) === (linkage === "fortran"));
    if (chosen.length > 0) sources.set(`cpp/generated/${name}_${linkage}.cc`, cppSource(chosen));
  }
}
for (const library of ["blas", "lapack"] as const) {
  const families = groups.filter((group) => group.library === library).flatMap((g) => g.families);
  sources.set(`lib/${library}/generated/routines.ts`, publicSource(library, families));
  sources.set(`lib/${library}/generated/steps.ts`, stepSource(library, families));
}

for (const file of listFiles("cpp/generated")) {
  if (!sources.has(file)) fs.rmSync(path.join(root, file));
}
for (const [file, source] of sources) {
  const target = path.join(root, file);
  // An unchanged file keeps its date, so that make does not compile it again.
  if (fs.existsSync(target) && fs.readFileSync(target, "utf8") === BANNER + source) continue;
  fs.mkdirSync(path.dirname(target), { recursive: true });
  fs.writeFileSync(target, BANNER + source);
}
