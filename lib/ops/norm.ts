/** The norms of a floating matrix that need no decomposition, in float64. NaN wins in each. */
import type { Handle } from "../core/handle.js";
import { runSync, type Task } from "../native/task.js";
import { Reduction } from "./reduce/kinds.js";
import { smallTotal } from "./reduce/small.js";
import { columnTotals, isSmall, squares, squaresNow, total } from "./reduce/totals.js";

/** Frobenius, or the largest magnitude, column sum or row sum. */
export type DirectNorm = "fro" | "max" | "one" | "inf";

/** 1 if a sum of squares can be trusted; else a scale at which it can, whatever the elements. */
export function safeScale(sumOfSquares: number): number {
  if (sumOfSquares === Infinity) return 2 ** -600;
  return sumOfSquares < 2 ** -900 ? 2 ** 600 : 1;
}

function frobeniusNow(a: Handle): number {
  const plain = squaresNow(a, 1);
  const scale = safeScale(plain);
  return scale === 1 ? Math.sqrt(plain) : Math.sqrt(squaresNow(a, scale)) / scale;
}

function smallNorm(a: Handle, kind: DirectNorm): number {
  if (kind === "max") return smallTotal(Reduction.AbsMax, a, 0, a.ncols) as number;
  const lines = kind === "one" ? a : a.transposed();
  let largest = 0;
  for (let j = 0; j < lines.ncols; j++) {
    largest = Math.max(largest, smallTotal(Reduction.AbsSum, lines, j, j + 1) as number);
  }
  return largest;
}

/** A norm, with no spurious overflow or underflow. 0 for an empty matrix. */
export function* norm(a: Handle, kind: DirectNorm = "fro"): Task<number> {
  if (isSmall(a)) return normNow(a, kind);
  if (kind === "fro") {
    const plain = yield* squares(a, 1);
    const scale = safeScale(plain);
    return Math.sqrt(scale === 1 ? plain : yield* squares(a, scale)) / scale;
  }
  if (kind === "max") return (yield* total(Reduction.AbsMax, a)) as number;
  const sums = yield* columnTotals(Reduction.AbsSum, kind === "one" ? a : a.transposed());
  return (yield* total(Reduction.Max, sums)) as number;
}

/** `norm` on this thread. */
export function normNow(a: Handle, kind: DirectNorm = "fro"): number {
  if (a.size === 0) return 0;
  if (kind === "fro") return frobeniusNow(a);
  return isSmall(a) ? smallNorm(a, kind) : runSync(norm(a, kind));
}
