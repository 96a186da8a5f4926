/** Matrix products of any dtype and layout. */
import type { Complex } from "../core/complex.js";
import type { Handle } from "../core/handle.js";
import { mayOverlap } from "../core/overlap.js";
import { isColumnMajor } from "../native/layout.js";
import { type Allocator, release, temporary, uninitialized, zeros } from "../native/memory.js";
import { runSync, type Task } from "../native/task.js";
import { copy } from "./copy.js";
import { multiplyFloats, tryGemm } from "./products/blas.js";
import { type Factor, isExactly } from "./products/factors.js";
import { isSmallProduct, multiplySmall } from "./products/small.js";
import { multiplyTiled } from "./products/tiled.js";
import { fitsUnrolled, isUnrolled, multiplyUnrolled } from "./products/unrolled.js";

/** `multiplyInto` for matrices with elements and a column-major C that overlaps neither other. */
function multiplyDirect(a: Handle, b: Handle, c: Handle, alpha: Factor, beta: Factor): Task<void> {
  return c.type.isFloat
    ? multiplyFloats(a, b, c, alpha as Complex, beta as Complex)
    : multiplyTiled(a, b, c, alpha, beta);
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
  if (isSmallProduct(a, b)) return multiplySmall(a, b, c, alpha, beta);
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
  if (isUnrolled(a, b) && fitsUnrolled(a, c)) multiplyUnrolled(a, b, c);
  else yield* multiplyInto(a, b, c);
  return c;
}

/**
 * `multiplyInto` on this thread, without the cost of a task where the product is modest. `isFresh`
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
  if (isSmallProduct(a, b)) {
    if (!hasNoTerms(a, alpha)) return multiplySmall(a, b, c, alpha, beta);
    return multiplySmall(a.block(0, 0, a.nrows, 0), b, c, 1, beta);
  }
  const isPlain =
    c.type.isFloat &&
    c.size > 0 &&
    !hasNoTerms(a, alpha) &&
    (isFresh || (isColumnMajor(c) && !mayOverlap(c, a) && !mayOverlap(c, b)));
  if (isPlain && tryGemm(a, b, c, alpha as Complex, beta as Complex)) return;
  runSync(multiplyInto(a, b, c, alpha, beta));
}
