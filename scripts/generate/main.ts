/** Regenerates the code that comes from the declarations in routines/; docs with --reference. */
import fs from "node:fs";
import path from "node:path";
import { allRoutines, loadGroups, loadKernels } from "../../routines/catalog.js";
import { listFiles, root } from "../setup/project.js";
import { clusterSources } from "./cluster.js";
import { cppSource, usesLapacke } from "./cpp.js";
import { FLAVOURS_FILE, flavoursSource } from "./flavours.js";
import { functionsSource } from "./functions.js";
import { kernelHeader, kernelHeaderPath, kernelsSource } from "./kernels.js";
import { REFERENCE_PAGE, referencePage } from "./reference.js";
import { stepSource } from "./steps.js";

const BANNER = "// Generated from routines/ by scripts/generate. Do not edit.\n";

const groups = await loadGroups();
const sources = new Map<string, string>();

for (const group of groups) {
  for (const lapacke of [false, true]) {
    const chosen = allRoutines([group]).filter((routine) => usesLapacke(routine) === lapacke);
    const file = `cpp/generated/${group.name}_${lapacke ? "lapacke" : "fortran"}.cc`;
    if (chosen.length > 0) sources.set(file, cppSource(chosen));
  }
}
for (const library of ["blas", "lapack"] as const) {
  const own = groups.filter((group) => group.library === library);
  const routines = allRoutines(own);
  const hidden = routines.filter(({ family }) => family.internal || family.wrapped);
  const exported = routines.filter((routine) => !hidden.includes(routine));
  const families = own.flatMap((group) => group.families);
  const folder = `lib/${library}/generated`;
  sources.set(`${folder}/routines.ts`, functionsSource(exported));
  if (hidden.length > 0) sources.set(`${folder}/internal.ts`, functionsSource(hidden));
  sources.set(`${folder}/steps.ts`, stepSource(library, families));
}

const kernels = await loadKernels();
for (const kernel of kernels) sources.set(kernelHeaderPath(kernel), kernelHeader(kernel));
sources.set("lib/native/generated/kernels.ts", kernelsSource(kernels));
sources.set(FLAVOURS_FILE, flavoursSource());
for (const [file, source] of clusterSources()) sources.set(file, source);

if (process.argv.includes("--reference")) {
  fs.writeFileSync(REFERENCE_PAGE, await referencePage(groups));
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
