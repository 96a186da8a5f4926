// Matrices of chosen structure, rank, condition and scale, made without the library's solvers.
import { complex, DMatrix, type Float } from "householder";
import { expect } from "vitest";
import { Dense, isComplexType, randomMatrix, roundoff } from "./dense.js";

export const isSingle = (dtype: string) => roundoff(dtype) > 1e-10;

export const randomDense = (dtype: Float, m: number, n: number, seed = 1) =>
  Dense.of(randomMatrix(dtype, m, n, seed));

/** Element (i, j) times `factor(i, j)`. */
export function weighted(a: Dense, factor: (i: number, j: number) => number) {
  return new Dense(a.nrows, a.ncols, (i, j) => {
    const { re, im } = a.get(i, j);
    return { re: re * factor(i, j), im: im * factor(i, j) };
  });
}

/** The elements a(rows[i], cols[j]). */
export function reordered(a: Dense, rows?: readonly number[], cols?: readonly number[]) {
  return new Dense(rows?.length ?? a.nrows, cols?.length ?? a.ncols, (i, j) =>
    a.get(rows ? rows[i] : i, cols ? cols[j] : j),
  );
}

/** A after three random reflections from the left. */
function stirred(dtype: Float, a: Dense, seed: number) {
  for (let k = 0; k < 3; k++) {
    const v = randomDense(dtype, a.nrows, 1, seed + k);
    a = a.plus(v.times(v.adjoint().times(a)), -2 / v.adjoint().times(v).re[0]);
  }
  return a;
}

/** An m×n matrix whose singular value i is `value(i)`. */
export function withSingularValues(dtype: Float, m: number, n: number, value) {
  const diagonal = new Dense(n, m, (i, j) => (i === j ? value(i) : 0));
  return stirred(dtype, stirred(dtype, diagonal, 10).adjoint(), 20);
}

/** Singular values that fall geometrically from 1 to 1 / condition. */
export const withCondition = (dtype: Float, m: number, n: number, condition: number) =>
  withSingularValues(dtype, m, n, (i) => condition ** (-i / Math.max(1, Math.min(m, n) - 1)));

export const withRank = (dtype: Float, m: number, n: number, rank: number) =>
  withSingularValues(dtype, m, n, (i) => (i < rank ? 1 + i / rank : 0));

/** Random and Hermitian, plus `shift` on the diagonal. A shift of n makes it positive definite. */
export function hermitian(dtype: Float, n: number, shift = 0) {
  const a = randomDense(dtype, n, n);
  return a.plus(a.adjoint()).scaled(0.5).plus(Dense.identity(n), shift);
}

/** A Hermitian matrix whose eigenvalue i is `value(i)`. */
export function withEigenvalues(dtype: Float, n: number, value) {
  const diagonal = new Dense(n, n, (i, j) => (i === j ? value(i) : 0));
  const a = stirred(dtype, stirred(dtype, diagonal, 10).adjoint(), 10);
  return a.plus(a.adjoint()).scaled(0.5);
}

/** Powers of two that put elements of size 1 near the ends of the dtype's range. */
export const extremeScales = (dtype: string) =>
  isSingle(dtype) ? [2 ** 126, 2 ** 100, 2 ** -100] : [2 ** 1022, 2 ** 960, 2 ** -990];

/** Equal matrices in every layout: transposed, conjugated, reversed and with gaps. */
export function layoutsOf(a) {
  const { nrows, ncols, dtype } = a;
  const padded = DMatrix.fromValue(NaN, nrows + 2, ncols + 3, { dtype });
  padded.submatrixMut(1, 2, nrows, ncols).copyFrom(a);
  return [
    a.transpose().t(),
    a.adjoint().h(),
    a.conjugate().conj(),
    a.reverseRows().reverseCols().clone().reverseRows().reverseCols(),
    padded.submatrix(1, 2, nrows, ncols),
  ];
}

/** A with NaN wherever `isHidden(i, j)`. */
export function poisoned(a: Dense, dtype: Float, isHidden: (i: number, j: number) => boolean) {
  const nan = isComplexType(dtype) ? complex(NaN, NaN) : NaN;
  return new Dense(a.nrows, a.ncols, (i, j) => (isHidden(i, j) ? nan : a.get(i, j))).toMatrix(
    dtype,
  );
}

/** Expects zeros wherever `isZero(i, j)`. */
export function expectZeros(matrix, isZero: (i: number, j: number) => boolean) {
  expect(weighted(Dense.of(matrix), (i, j) => (isZero(i, j) ? 1 : 0)).norm()).toBe(0);
}

/** ‖X − exact‖ / ‖exact‖ in units of the roundoff. */
export const forwardError = (x, exact: Dense, dtype: string) =>
  Dense.of(x).minus(exact).norm() / exact.norm() / roundoff(dtype);

/** What `call` throws. */
export function thrownBy(call: () => unknown) {
  try {
    call();
  } catch (error) {
    return error;
  }
  throw new Error("nothing was thrown");
}
