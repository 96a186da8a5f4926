import { ConvergenceError } from "../../core/errors.js";

/** Throws if an iteration's `info` says that it gave up. */
export function checkConverged(operation: string, routine: string, info: number): void {
  if (info === 0) return;
  const finding = `the iteration did not converge (${routine}, info ${info})`;
  const remedy = "scale the rows and columns to like sizes, or set the tiniest elements to 0";
  throw new ConvergenceError(`${operation}: ${finding}; ${remedy}`, routine, info);
}
