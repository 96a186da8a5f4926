import { ConvergenceError } from "../../core/errors.js";

/** Throws if an iteration's `info` says that it gave up. */
export function checkConverged(operation: string, routine: string, info: number): void {
  if (info === 0) return;
  const finding = `the iteration did not converge (${routine}, info ${info})`;
  const remedy = "try float64 or complex128, or scale the rows and columns to like sizes";
  throw new ConvergenceError(`${operation}: ${finding}; ${remedy}`, routine, info);
}
