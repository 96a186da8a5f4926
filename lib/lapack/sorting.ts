/**
 * What gees and gges share. JavaScript must not run while LAPACK holds its arrays, so the caller's
 * function is called between the decomposition and the reordering.
 */
import { ArgumentError } from "../core/errors.js";
import { describe } from "../core/wording.js";

/** The result of a routine that can sort its Schur form. */
export interface Sorted {
  info: number;
  /** How many eigenvalues were selected. Selecting either of a conjugate pair selects both. */
  sdim: number;
}

interface Stages {
  decompose(): { info: number };
  /** Asks the caller's function about the eigenvalue in row i. */
  isSelected(i: number): boolean;
  reorder(selection: Int32Array): { info: number; m: number };
  /** The routine's `info` for eigenvalues that cannot be swapped. */
  infoIfTooClose: number;
}

/** Checks `sort` and the caller's function, and runs the stages. */
export function decomposeAndSort(
  routine: string,
  sort: unknown,
  [name, select]: [name: string, select: unknown],
  n: number,
  stages: Stages,
): Sorted {
  const sorts = sort === "S" || sort === "s";
  if (!sorts && sort !== "N" && sort !== "n") {
    const got = describe(sort);
    throw new ArgumentError(`${routine}: sort must be one of the letters NS, got ${got}`);
  }
  if (typeof select !== "function" && (sorts || select !== null)) {
    throw new ArgumentError(`${routine}: ${name} must be a function, got ${describe(select)}`);
  }
  const { info } = stages.decompose();
  if (info !== 0 || !sorts) return { info, sdim: 0 };

  const selection = (): Int32Array =>
    Int32Array.from({ length: n }, (_, i) => +stages.isSelected(i));
  const { info: failed, m: sdim } = stages.reorder(selection());
  if (failed !== 0) return { info: stages.infoIfTooClose, sdim };
  // Rounding in the swaps can move an eigenvalue out of the selection.
  return { info: selection().subarray(0, sdim).includes(0) ? n + 2 : 0, sdim };
}
