/** Cholesky with diagonal pivoting, which finds the rank of a semidefinite matrix. */
import { type Handle, numbersOf } from "../core/handle.js";
import { integers, temporary, uninitialized } from "../native/memory.js";
import type { Task } from "../native/task.js";
import { norm } from "../ops/norm.js";
import { multiplyInto } from "../ops/product.js";
import { selected } from "../ops/structure/gather.js";
import { algorithms } from "../seam/algorithms.js";
import { notPositive } from "./cholesky.js";
import { rescale, safeCopy, timesPowerOfTwo } from "./exponents.js";
import { hermitianCopy } from "./square/factorization.js";
import { triangleCopy } from "./working-copy.js";

/** A with its rows and columns in `order` is L Lᴴ. L has a column for each unit of rank. */
export interface PivotedCholesky {
  readonly l: Handle;
  readonly order: number[];
}

function largestOnDiagonal(a: Handle): number {
  let largest = 0;
  for (let i = 0; i < a.nrows; i++) {
    largest = Math.max(largest, numbersOf(a)[a.indexOf(i, i) * a.type.lanes]);
  }
  return largest;
}

/** The largest element of A − L Lᴴ, all of which lies in the rows and columns that L left. */
function* remainder(lower: Handle, { l, order }: PivotedCholesky): Task<number> {
  const rank = l.ncols;
  const rest = order.slice(rank);
  const corner = yield* selected(yield* hermitianCopy(lower, temporary), rest, rest, temporary);
  const below = l.block(rank, 0, rest.length, rank);
  if (rank > 0) yield* multiplyInto(below, below.adjoint(), corner, -1, 1);
  return yield* norm(corner, "max");
}

/** Stops at the first pivot that is at most `tol`. Reads the lower triangle. */
export function* choleskyPivoted(a: Handle, tol: number | undefined): Task<PivotedCholesky> {
  const { nrows: n, type } = a;
  const { matrix: lower, exponent } = yield* safeCopy("choleskyPivoted", a, temporary, "hermitian");
  const largest = largestOnDiagonal(lower);
  const limit = tol === undefined ? n * type.epsilon * largest : timesPowerOfTwo(tol, exponent);
  const factor = yield* triangleCopy(lower, "lower", temporary);
  const pivots = integers(n);
  // pstrf takes its first pivot whatever the tolerance.
  const rank =
    largest > limit ? yield* algorithms().factorCholeskyPivoted(factor, pivots, limit) : 0;
  const result = {
    l: yield* triangleCopy(factor.block(0, 0, n, rank), "lower", uninitialized),
    order: Array.from(pivots, (pivot, i) => (rank > 0 ? pivot - 1 : i)),
  };
  // pstrf also stops, without complaint, at what is indefinite. In a semidefinite remainder no
  // element exceeds the diagonal, but for rounding.
  const allowed = limit + Math.sqrt(type.epsilon) * largest;
  if (rank < n && !((yield* remainder(lower, result)) <= allowed)) {
    throw notPositive("choleskyPivoted", "semidefinite", rank, "ldl for an indefinite one");
  }
  yield* rescale(result.l, -exponent / 2);
  return result;
}
