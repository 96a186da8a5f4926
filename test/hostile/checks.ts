// What a property asserts. Each check throws if it fails.
import { LinalgError } from "householder";
import { Dense, roundoff } from "../support/dense.js";
import { rangeOf, Wide } from "./wide.js";

/** The bound that LAPACK's tests of linear equations put on their ratios. */
export const LAPACK_BOUND = 30;

export function check(holds: boolean, claim: string): asserts holds {
  if (!holds) throw new Error(`expected that ${claim}`);
}

/**
 * log₂ of the product of the norms. Each counts as at least the smallest normal number, below
 * which the dtype's rounding error is no longer relative.
 */
export function logScale(dtype: string, ...factors: Wide[]) {
  const { normal } = rangeOf(dtype);
  return factors.reduce((sum, factor) => sum + Math.max(factor.logNorm, normal), 0);
}

/**
 * Checks LAPACK's ratio ‖residual‖ / (n ε scale), where n is the residual's longer side. `scale`
 * comes from `logScale`; for a sum of terms, take the largest.
 */
export function checkResidual(
  identity: string,
  dtype: string,
  residual: Wide,
  scale: number,
  bound = LAPACK_BOUND,
) {
  const size = Math.max(1, residual.nrows, residual.ncols);
  const ratio = 2 ** (residual.logNorm - scale) / size / roundoff(dtype);
  check(ratio <= bound, `${identity}, but its ratio is ${ratio.toPrecision(3)}, above ${bound}`);
}

/** Checks ‖A − rebuilt‖ / (n ε ‖A‖). */
export function checkRebuilds(
  identity: string,
  dtype: string,
  a: Wide,
  rebuilt: Wide,
  bound = LAPACK_BOUND,
) {
  checkResidual(identity, dtype, a.minus(rebuilt), logScale(dtype, a), bound);
}

/** Checks ‖I − QᴴQ‖ / (m ε) for an m×n matrix of the library. */
export function checkOrthonormal(name: string, q, bound = LAPACK_BOUND) {
  const wide = Wide.of(q);
  const departure = Wide.identity(q.ncols).minus(wide.adjoint().times(wide));
  const scale = Math.log2(Math.max(1, q.nrows / Math.max(1, q.ncols)));
  checkResidual(`${name} has orthonormal columns`, q.dtype, departure, scale, bound);
}

/** Whether any of the library's matrices holds Infinity. Checks that none holds NaN. */
export function hasInfinity(...matrices) {
  const parts = matrices.map(Dense.of).flatMap(({ re, im }) => [re, im]);
  check(!parts.some((part) => part.some(Number.isNaN)), "no element is NaN");
  return parts.some((part) => !part.every(Number.isFinite));
}

/**
 * What `call` returns, or undefined if it throws an error that is true of the input. `isTrue` has,
 * under the name of each error that is allowed, the test of that.
 */
export function unlessRefused<T>(
  call: () => T,
  isTrue: Record<string, (error) => boolean>,
): T | undefined {
  try {
    return call();
  } catch (error) {
    if (error instanceof LinalgError && isTrue[error.name]?.(error)) return undefined;
    throw error;
  }
}
