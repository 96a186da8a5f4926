/** Numerical rank, and what depends on it. */
import { type Handle, numbersOf } from "../../core/handle.js";
import { temporary, uninitialized } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import { packed } from "../../ops/copy.js";
import { evaluate, Op, Term } from "../../ops/elementwise/index.js";
import { multiply } from "../../ops/product.js";
import type { ScaledSvd } from "../../seam/spectral.js";
import { rescale, timesPowerOfTwo } from "../exponents.js";
import { withoutOverflow } from "../overflow.js";
import { scaledSvd } from "./svd.js";

/** Relative to the largest singular value, what rounding errors alone can produce. */
function noiseLevel(a: Handle): number {
  return Math.max(a.nrows, a.ncols) * a.type.epsilon;
}

/** How many of the descending values in a column are above the threshold. */
export function countAbove(s: Handle, threshold: number): number {
  const values = numbersOf(s);
  let count = 0;
  while (count < s.nrows && values[count] > threshold) count++;
  return count;
}

/** The number of singular values above `tol`. */
export function rankOf(a: Handle, { s, exponent }: ScaledSvd, tol: number | undefined): number {
  return countAbove(
    s,
    tol === undefined ? noiseLevel(a) * numbersOf(s)[0] : timesPowerOfTwo(tol, exponent),
  );
}

function columns(a: Handle, begin: number, end: number): Handle {
  return a.block(0, begin, a.nrows, end - begin);
}

/** `rankOf` a floating matrix. */
export function* rank(a: Handle, tol: number | undefined): Task<number> {
  return rankOf(a, yield* scaledSvd("rank", a, "none", "none", temporary), tol);
}

/** The right singular vectors beyond the rank. */
export function* nullSpace(a: Handle, tol: number | undefined): Task<Handle> {
  const factors = yield* scaledSvd("nullSpace", a, "none", "full", temporary);
  return yield* packed(columns(factors.v, rankOf(a, factors, tol), a.ncols));
}

/** The left singular vectors up to the rank. */
export function* orth(a: Handle, tol: number | undefined): Task<Handle> {
  const factors = yield* scaledSvd("orth", a, "thin", "none", temporary);
  return yield* packed(columns(factors.u, 0, rankOf(a, factors, tol)));
}

/** V diag(1 / s) Uᴴ, over the singular values above `rcond` times the largest. */
export function* pinv(a: Handle, rcond = noiseLevel(a)): Task<Handle> {
  const { u, s, v, exponent } = yield* scaledSvd("pinv", a, "thin", "thin", temporary);
  const count = countAbove(s, rcond * numbersOf(s)[0]);
  const [left, right] = [columns(v, 0, count), columns(u, 0, count)];
  const smaller = left.nrows <= right.nrows ? left : right;
  const divisors = s.block(0, 0, count, 1).transposed();
  if (count > 0) yield* evaluate(new Term(Op.divReal, smaller, divisors), smaller);
  const inverse = yield* multiply(left, right.adjoint(), uninitialized);
  yield* rescale(inverse, exponent);
  const mayOverflow =
    count > 0 && timesPowerOfTwo(numbersOf(s)[count - 1], -Math.max(0, exponent)) < 2 ** -120;
  return mayOverflow ? yield* withoutOverflow("pinv", inverse) : inverse;
}
