/** LU factorization with partial pivoting, and with complete pivoting where that is unstable. */
import type { Handle } from "../core/handle.js";
import { factorLuCompletely } from "../native/kernels.js";
import { type Allocator, integers, uninitialized } from "../native/memory.js";
import type { Task } from "../native/task.js";
import { algorithms } from "../seam/algorithms.js";
import type { TriangularFactors } from "../seam/factorizations.js";
import { rescale, safeCopy } from "./exponents.js";
import { largestPart } from "./overflow.js";
import { type Factors, factorsOf } from "./square/factors.js";
import { triangleCopy } from "./working-copy.js";

/**
 * A solve's error grows with U's largest element over ‖A‖₁. That is hardly ever above 1, but partial
 * pivoting lets it double at every step.
 */
export const MOST_GROWTH = 8;

/** Overwrites a column-major matrix without gaps with its factors, for `solveInPlace`. */
export function* luInPlace(matrix: Handle, using = algorithms()): Task<TriangularFactors> {
  const pivots = integers(Math.min(matrix.nrows, matrix.ncols));
  if (matrix.size > 0) yield* using.factorLu(matrix, pivots);
  return { kind: "lu", matrix, pivots };
}

/** Factors a copy of A. Factors that are not stable may even hold NaN and Infinity. */
export function* factorLu(
  operation: string,
  a: Handle,
  allocate: Allocator,
  using = algorithms(),
): Task<Factors> {
  const copy = yield* safeCopy(operation, a, allocate);
  const { matrix, pivots } = yield* luInPlace(copy.matrix, using);
  const isStable = (yield* largestPart(matrix, true)) <= MOST_GROWTH * copy.norm;
  return factorsOf("lu", copy, pivots, isStable);
}

/** The factors of a square A if they are stable, and else those from complete pivoting. */
export function* stabilized(factors: Factors, a: Handle, allocate: Allocator): Task<Factors> {
  if (factors.isStable) return factors;
  const copy = yield* safeCopy("solve", a, allocate);
  const [rowPivots, columnPivots] = [integers(a.nrows), integers(a.nrows)];
  yield* factorLuCompletely({ a: copy.matrix, rowPivots, columnPivots });
  return { ...factorsOf("lu", copy, rowPivots), columnPivots };
}

/** The unit lower trapezoidal L of LU or LDL. */
export function unitLowerFactor({ matrix, pivots }: Factors): Task<Handle> {
  return triangleCopy(matrix.block(0, 0, matrix.nrows, pivots.length), "unitLower", uninitialized);
}

/** The upper trapezoidal U. */
export function* upperFactor({ matrix, pivots, exponent }: Factors): Task<Handle> {
  const rows = matrix.block(0, 0, pivots.length, matrix.ncols);
  const u = yield* triangleCopy(rows, "upper", uninitialized);
  yield* rescale(u, -exponent);
  return u;
}

/** How many of the pivots really swap two rows or columns. */
export function swapCount(pivots: Int32Array): number {
  let count = 0;
  for (let i = 0; i < pivots.length; i++) if (pivots[i] !== i + 1) count++;
  return count;
}
