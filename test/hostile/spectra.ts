// What the properties of the spectral decompositions and of the matrix functions share.
import { Dense, roundoff } from "../support/dense.js";
import { check, checkOrthonormal, checkRebuilds, logScale, unlessRefused } from "./checks.js";
import { rangeOf, Wide } from "./wide.js";

/** The orders at which these calls change their path. */
export const ORDERS = [16, 24, 32, 48, 63, 75, 80, 96, 128, 192];

/** LAPACK's bounds for these problems, whose unit is twice the roundoff. */
export const HERMITIAN_BOUND = 2 * 50;
export const SVD_BOUND = 2 * 35;
export const GENERAL_BOUND = 2 * 20;

/** Whether an eigenvalue, a singular value or an element of a condensed form of A can overflow. */
export function isNearOverflow(a) {
  const wide = Wide.of(a);
  return Math.max(wide.logNorm, wide.adjoint().logNorm) >= rangeOf(a.dtype).overflow - 0.01;
}

/** What `call` returns, or undefined if it rightly says that a decomposition of A overflows. */
export const unlessOverflowing = <T>(a, call: () => T) =>
  unlessRefused(call, { LimitError: () => isNearOverflow(a) });

/** The multiple of the identity of order n by a real or complex number. */
export const scalarMatrix = (n: number, value) =>
  new Wide(new Dense(n, n, (i, j) => (i === j ? value : 0)));

/** log₂ of the least singular value, which the svd's own property vouches for. */
export function logLeastSingularValue({ dense, exponent }: Wide) {
  const isReal = dense.im.every((part) => part === 0);
  const values = dense.toMatrix(isReal ? "float64" : "complex128").singularValues();
  return Math.log2(values.get(values.nrows - 1)) + exponent;
}

/** The least change to A that makes `value` an eigenvalue, in units of n ε ‖A‖. */
export function eigenvalueRatio(a, value) {
  const wide = Wide.of(a);
  const distance = logLeastSingularValue(wide.minus(scalarMatrix(a.nrows, value)));
  return 2 ** (distance - logScale(a.dtype, wide)) / a.nrows / roundoff(a.dtype);
}

export function checkSimilar(a, q, middle: Wide, bound: number) {
  checkOrthonormal("Q", q, bound);
  const rebuilt = Wide.of(q).times(middle).times(Wide.of(q).adjoint());
  checkRebuilds("A = Q M Qᴴ", a.dtype, Wide.of(a), rebuilt, bound);
}

export function checkZeroBelow(m, diagonal: number) {
  const dense = Dense.of(m);
  const below = new Dense(m.nrows, m.ncols, (i, j) => (i - j > diagonal ? dense.get(i, j) : 0));
  check(below.norm() === 0, `all is zero below subdiagonal ${diagonal}`);
}

export function checkStandardBlocks(t) {
  for (let k = 1; k < t.nrows; k++) {
    if (t.get(k, k - 1) === 0) continue;
    const isPair =
      Math.sign(t.get(k, k - 1)) === -Math.sign(t.get(k - 1, k)) &&
      t.get(k, k) === t.get(k - 1, k - 1);
    check(isPair && (k < 2 || t.get(k - 1, k - 2) === 0), "each block holds a conjugate pair");
  }
}
