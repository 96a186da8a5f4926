/** Matrix products of any dtype and layout. */
import type { Complex } from "../core/complex.js";
import type { Handle } from "../core/handle.js";
import { mayOverlap } from "../core/overlap.js";
import { isColumnMajor } from "../native/layout.js";
import { type Allocator, release, temporary, uninitialized, zeros } from "../native/memory.js";
import { runSync, type Task } from "../native/task.js";
import { algorithms } from "../seam/algorithms.js";
import { copy } from "./copy.js";
import { type Factor, isExactly } from "./products/factors.js";
import { multiplyIntegers } from "./products/integers.js";
import { isSmallProduct, multiplySmall } from "./products/small.js";

/** `multiplyInto` for matrices with elements and a column-major C that overlaps neither other. */
function multiplyDirect(a: Handle, b: Handle, c: Handle, alpha: Factor, beta: Factor): Task<void> {
  return c.type.isFloat
    ? algorithms().multiply(a, b, c, alpha as Complex, beta as Complex)
    : multiplyIntegers(a, b, c, alpha, beta);
}

/** `multiplyInto` for matrices with elements, if they are too few for the addon. Says if so. */
function multiplyAtOnce(a: Handle, b: Handle, c: Handle, alpha: Factor, beta: Factor): boolean {
  if (c.type.isFloat)
    return algorithms().multiplyAtOnce(a, b, c, alpha as Complex, beta as Complex);
  if (!isSmallProduct(a, b)) return false;
  multiplySmall(a, b, c, alpha, beta);
  return true;
}

/** Whether the result is beta C, whatever A and B hold. */
function hasNoTerms(a: Handle, alpha: Factor): boolean {
  return a.ncols === 0 || isExactly(alpha, 0);
}

/**
 * C ← alpha A B + beta C, where C may overlap A and B. As in BLAS, C is not read when beta is 0,
 * nor A and B when alpha is.
 */
export function* multiplyInto(
  a: Handle,
  b: Handle,
  c: Handle,
  alpha: Factor = 1,
  beta: Factor = 0,
): Task<void> {
  if (c.size === 0) return;
  // Kernels differ on what they skip, so they are given a product of zeros instead.
  if (hasNoTerms(a, alpha)) {
    return yield* multiplyInto(zeros(c.type, c.nrows, 1), zeros(c.type, 1, c.ncols), c, 1, beta);
  }
  if (multiplyAtOnce(a, b, c, alpha, beta)) return;
  if (!mayOverlap(c, a) && !mayOverlap(c, b)) {
    if (isColumnMajor(c)) return yield* multiplyDirect(a, b, c, alpha, beta);
    if (isColumnMajor(c.transposed())) {
      return yield* multiplyDirect(b.transposed(), a.transposed(), c.transposed(), alpha, beta);
    }
  }
  const result = temporary(c.type, c.nrows, c.ncols);
  if (!isExactly(beta, 0)) yield* copy(c, result);
  yield* multiplyDirect(a, b, result, alpha, beta);
  yield* copy(result, c);
  release(result);
}

/** The product A B, as a new column-major matrix. */
export function* multiply(a: Handle, b: Handle, allocate: Allocator = uninitialized): Task<Handle> {
  const c = allocate(a.type, a.nrows, b.ncols);
  yield* multiplyInto(a, b, c);
  return c;
}

/**
 * `multiplyInto` on this thread, without the cost of a task where none is needed. `isFresh`
 * promises that C overlaps nothing.
 */
export function multiplyNow(
  a: Handle,
  b: Handle,
  c: Handle,
  alpha: Factor,
  beta: Factor,
  isFresh: boolean,
): void {
  if (c.size > 0 && !hasNoTerms(a, alpha)) {
    if (multiplyAtOnce(a, b, c, alpha, beta)) return;
    if (
      c.type.isFloat &&
      (isFresh || (isColumnMajor(c) && !mayOverlap(c, a) && !mayOverlap(c, b)))
    ) {
      return algorithms().multiplyNow(a, b, c, alpha as Complex, beta as Complex);
    }
  }
  runSync(multiplyInto(a, b, c, alpha, beta));
}
