/** Loads the declarations, and expands each family into its routines. */
import { readdirSync } from "node:fs";
import type { Argument, Family, Precision } from "./declare.js";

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
  return groups;
}

/** The family's routines, one for each of its precisions. */
export function routinesOf(library: Library, family: Family): Routine[] {
  return (family.precisions ?? PRECISIONS).map((precision) => {
    const isComplex = precision === "c" || precision === "z";
    const name = precision + ((isComplex && family.complexName) || family.name);
    const args = family.args.filter(({ only }) => only !== (isComplex ? "real" : "complex"));
    return { name, library, family, precision, isComplex, args };
  });
}
