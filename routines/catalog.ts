/** Loads the declarations, and expands each family into its routines. */
import { readdirSync } from "node:fs";
import type { Argument, ArgumentOf, Family, Precision } from "./declare.js";
import type { Kernel } from "./declare-kernel.js";

/** The entry point that exports a routine. */
export type Library = "blas" | "lapack";

/** A family in one precision. */
export interface Routine {
  name: string;
  library: Library;
  family: Family;
  precision: Precision;
  isComplex: boolean;
  args: Argument[];
}

/** The families of one file in routines/. */
export interface Group {
  library: Library;
  name: string;
  families: Family[];
}

/** In the order of the dtype codes. */
export const PRECISIONS: Precision[] = ["s", "d", "c", "z"];

/** Every declared group. */
export async function loadGroups(): Promise<Group[]> {
  const groups: Group[] = [];
  for (const library of ["blas", "lapack"] as const) {
    for (const file of readdirSync(new URL(library, import.meta.url)).sort()) {
      const url = new URL(`${library}/${file}`, import.meta.url);
      const { families } = (await import(url.href)) as Pick<Group, "families">;
      groups.push({ library, name: file.replace(/\.ts$/, ""), families });
    }
  }
  const families = groups.flatMap((group) => group.families);
  requireDistinct("step", families.map(stepName));
  requireDistinct(
    "routine",
    allRoutines(groups).map(({ name }) => name),
  );
  return groups;
}

/** Every declared kernel of our own. */
export async function loadKernels(): Promise<Kernel[]> {
  const kernels: Kernel[] = [];
  for (const file of readdirSync(new URL("kernels", import.meta.url)).sort()) {
    const url = new URL(`kernels/${file}`, import.meta.url);
    kernels.push(...((await import(url.href)) as { kernels: Kernel[] }).kernels);
  }
  requireDistinct(
    "kernel",
    kernels.map(({ name }) => name),
  );
  return kernels;
}

function requireDistinct(kind: string, names: string[]): void {
  const repeated = names.find((name, index) => names.indexOf(name) !== index);
  if (repeated) throw new Error(`routines/ declares the ${kind} ${repeated} twice`);
}

/** The name by which the library's algorithms call the family. */
export function stepName(family: Family): string {
  return family.step ?? family.name;
}

/** Every routine of the groups. */
export function allRoutines(groups: Group[]): Routine[] {
  return groups.flatMap(({ library, families }) =>
    families.flatMap((family) => routinesOf(library, family)),
  );
}

/** Whether the routine reports an `info`. */
export function hasInfo({ library, family }: Routine): boolean {
  return library === "lapack" && !family.withoutInfo && family.returns === undefined;
}

/** The letters that the routine accepts for an option. */
export function lettersOf(routine: Routine, arg: ArgumentOf<"letter">): string {
  return routine.isComplex ? arg.complex : arg.real;
}

/** Whether the argument is a typed array. */
export function isStored(arg: Argument): arg is ArgumentOf<"matrix" | "vector" | "array"> {
  return "access" in arg;
}

/** The family's routines, one for each of its precisions. */
export function routinesOf(library: Library, family: Family): Routine[] {
  return (family.precisions ?? PRECISIONS).map((precision) => {
    const isComplex = precision === "c" || precision === "z";
    const regular = precision + ((isComplex && family.complexName) || family.name);
    const name = family.names?.[precision] ?? regular;
    const args = family.args.filter(({ only }) => only !== (isComplex ? "real" : "complex"));
    return { name, library, family, precision, isComplex, args };
  });
}
