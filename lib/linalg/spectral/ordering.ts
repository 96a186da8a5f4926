/** Chooses the eigenvalues that are to lead a Schur form. */
import type { Complex } from "../../core/complex.js";
import { ConvergenceError } from "../../core/errors.js";
import { integers } from "../../native/memory.js";
import { enterScope } from "../../native/scope.js";

/** Whether an eigenvalue is chosen. It may be a caller's function. */
export type Chooser = (eigenvalue: Complex) => unknown;

/** The open half planes, and the two sides of the unit circle. Infinity is only outside. */
export const REGIONS = {
  left: ({ re }) => re < 0 && re > -Infinity,
  right: ({ re }) => re > 0 && re < Infinity,
  inside: ({ re, im }) => Math.hypot(re, im) < 1,
  outside: ({ re, im }) => Math.hypot(re, im) > 1,
} satisfies Record<string, Chooser>;

/** The `select` of LAPACK's reordering routines. It asks about each eigenvalue once. */
export function selectionOf(chooser: Chooser, eigenvalues: Complex[]): Int32Array {
  const selection = integers(eigenvalues.length);
  // What a caller's function computes is no part of the running task.
  const scope = enterScope(undefined);
  try {
    eigenvalues.forEach((eigenvalue, i) => (selection[i] = chooser(eigenvalue) ? 1 : 0));
  } finally {
    enterScope(scope);
  }
  return selection;
}

/** Throws if a reordering routine's `info` says that it refused a swap. */
export function checkReordered(operation: string, routine: string, info: number): void {
  if (info === 0) return;
  const finding = "a chosen eigenvalue is too close to another to be moved past it";
  const remedy = 'choose both or neither, or use output: "complex"';
  throw new ConvergenceError(`${operation}: ${finding}; ${remedy}`, routine, info);
}
