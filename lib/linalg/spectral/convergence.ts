import { ConvergenceError } from "../../core/errors.js";

/** The error for an iteration that gave up. */
export function convergenceError(operation: string, routine: string, info: number): Error {
  const finding = `the iteration did not converge (${routine}, info ${info})`;
  const remedy = "scale the rows and columns to like sizes, or set the tiniest elements to 0";
  return new ConvergenceError(`${operation}: ${finding}; ${remedy}`, routine, info);
}

/** Throws if an iteration's `info` says that it gave up. */
export function checkConverged(operation: string, routine: string, info: number): void {
  if (info !== 0) throw convergenceError(operation, routine, info);
}
