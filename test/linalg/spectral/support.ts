// Matrices with known spectra, and LAPACK's test ratios for each decomposition.
import { DMatrix, type Float } from "householder";
import { expect } from "vitest";
import {
  Dense,
  isComplexType,
  randomMatrix,
  residualRatio,
  roundoff,
  seeded,
} from "../../support/dense.js";

/** The unit of LAPACK's ratios for eigenvalues and singular values: the gap above 1. */
export const ulp = (dtype: string) => 2 * roundoff(dtype);

/**
 * LAPACK's bound on those ratios for the nonsymmetric problem. It allows the Hermitian problem and
 * the SVD more, which no matrix here needs.
 */
export const BOUND = 20;

/** The reductions to condensed form do not iterate, and are held to less. */
const REDUCTION_BOUND = 15;

/** LAPACK's ratio ‖A − rebuilt‖ / (n ‖A‖ ulp). */
export const rebuildRatio = (a: Dense, rebuilt: Dense, dtype: string) =>
  residualRatio(a, rebuilt, dtype) / 2;

export const isSingle = (dtype: string) => roundoff(dtype) > 1e-10;
export const complexOf = (dtype: string) => (isSingle(dtype) ? "complex64" : "complex128");
export const realOf = (dtype: string) => (isSingle(dtype) ? "float32" : "float64");

/** Powers of two that bring elements near overflow and underflow. */
export const extremeScales = (dtype: string) =>
  isSingle(dtype) ? [2 ** 118, 2 ** -110] : [2 ** 1014, 2 ** -1000];

export const randomDense = (dtype: Float, m: number, n: number, seed = 1) =>
  Dense.of(randomMatrix(dtype, m, n, seed));

export function hermitian(dtype: Float, n: number, seed = 1) {
  const a = randomDense(dtype, n, n, seed);
  return a.plus(a.adjoint());
}

/** H A, where H is a product of random reflections that depends only on the seed. */
function mixRows(a: Dense, dtype: Float, seed: number) {
  for (let step = 0; step < 3; step++) {
    const v = randomDense(dtype, a.nrows, 1, 10 * seed + step);
    a = a.plus(v.times(v.adjoint().times(a)), -2 / v.adjoint().times(v).re[0]);
  }
  return a;
}

/** A dense matrix with these singular values; or, if `similar`, Hermitian with these eigenvalues. */
export function withSpectrum(
  dtype: Float,
  m: number,
  n: number,
  values: number[],
  similar = false,
) {
  const core = new Dense(n, m, (i, j) => (i === j ? (values[i] ?? 0) : 0));
  return mixRows(mixRows(core, dtype, 1).adjoint(), dtype, similar ? 1 : 2);
}

/** Spectra that take divide and conquer through each kind of deflation. All descend from 1. */
export function spectra(dtype: string, n: number): Record<string, number[]> {
  const list = (value: (i: number) => number) => Array.from({ length: n }, (_, i) => value(i));
  const epsilon = ulp(dtype);
  return {
    even: list((i) => 1 - i / n),
    geometric: list((i) => epsilon ** (i / n)),
    "one large": list((i) => (i === 0 ? 1 : epsilon)),
    "one small": list((i) => (i === n - 1 ? epsilon : 1)),
    clustered: list((i) => 1 - 8 * i * epsilon),
    "low rank": list((i) => (i < n / 3 ? 1 - i / n : 0)),
  };
}

/** A matrix with `diagonals` bands from the `lowest`, whose elements span most of the range. */
export function wildBands(
  dtype: string,
  n: number,
  lowest: number,
  diagonals: number,
  seed: number,
) {
  const uniform = seeded(seed);
  const wild = () => (uniform() - 0.5) * 10 ** ((2 * uniform() - 1) * (isSingle(dtype) ? 15 : 150));
  return new Dense(n, n, (i, j) => (j - i >= lowest && j - i < lowest + diagonals ? wild() : 0));
}

export const columnOf = (vector) => Array.from(Dense.of(vector).re);

/** M diag(d), for a column d. */
export function timesDiagonal(m: Dense, d: Dense) {
  return new Dense(m.nrows, m.ncols, (i, j) => {
    const { re, im } = m.get(i, j);
    return { re: re * d.re[j] - im * d.im[j], im: re * d.im[j] + im * d.re[j] };
  });
}

/** The largest difference, in units of `length` · ulp · the largest expected value. */
export function valueRatio(got: number[], wanted: number[], dtype: string) {
  expect(got.length).toBe(wanted.length);
  const error = Math.max(0, ...got.map((value, i) => Math.abs(value - wanted[i])));
  return error && error / Math.max(...wanted.map(Math.abs)) / got.length / ulp(dtype);
}

/** The largest magnitude outside the diagonals `lowest` to `highest`. */
export function outsideBand(m: Dense, lowest: number, highest: number) {
  const isOutside = (i, j) => j - i < lowest || j - i > highest;
  return new Dense(m.nrows, m.ncols, (i, j) => (isOutside(i, j) ? m.get(i, j) : 0)).norm();
}

/** A matrix with the reference that it is checked against, which `scale` keeps in range. */
export function problem(dense: Dense, dtype: Float, scale = 1) {
  const matrix = dense.scaled(scale).toMatrix(dtype);
  const unscaled = (result) => Dense.of(result).scaled(1 / scale);
  return { matrix, a: unscaled(matrix), dtype, unscaled };
}
type Problem = ReturnType<typeof problem>;

/** The product in float64: by `matmul` where the naive one would take too long. */
function times(a: Dense, b: Dense) {
  if (a.re.length * b.ncols < 60 ** 3) return a.times(b);
  const wrapped = (m: Dense, part: "re" | "im") => DMatrix.wrap(m[part], m.nrows, m.ncols);
  const product = new Dense(a.nrows, b.ncols);
  const terms = [
    ["re", "re", "re", 1],
    ["im", "im", "re", -1],
    ["re", "im", "im", 1],
    ["im", "re", "im", 1],
  ] as const;
  for (const [x, y, to, alpha] of terms) {
    if ([a[x], b[y]].some((part) => part.every((value) => value === 0))) continue;
    wrapped(a, x).matmul(wrapped(b, y), { out: wrapped(product, to), alpha, beta: 1 });
  }
  return product;
}

function checkOrthonormal(q: Dense, dtype: string, bound: number) {
  const departure = times(q.adjoint(), q).minus(Dense.identity(q.ncols)).norm();
  expect(departure / Math.max(1, q.nrows) / ulp(dtype)).toBeLessThan(bound);
}

/** Checks A = U M Vᴴ with orthonormal columns in U and V, given U M. */
function checkFactors({ a, dtype }: Problem, u: Dense, um: Dense, v: Dense, bound: number) {
  expect(rebuildRatio(a, times(um, v.adjoint()), dtype)).toBeLessThan(bound);
  for (const q of new Set([u, v])) checkOrthonormal(q, dtype, bound);
}

export function checkSymeig(p: Problem, { eigvals, eigvecs } = p.matrix.symeig()) {
  expect([eigvals.dtype, eigvecs.dtype]).toEqual([realOf(p.dtype), p.dtype]);
  const v = Dense.of(eigvecs);
  const values = columnOf(p.unscaled(eigvals));
  checkFactors(p, v, timesDiagonal(v, p.unscaled(eigvals)), v, BOUND);
  expect(values).toEqual(values.toSorted((x, y) => x - y));
  const alone = columnOf(p.unscaled(p.matrix.symeigvals()));
  expect(valueRatio(alone, values, p.dtype)).toBeLessThan(BOUND);
  return values;
}

export function checkSvd(p: Problem, { u, s, v } = p.matrix.svd()) {
  const k = Math.min(p.a.nrows, p.a.ncols);
  expect([u.dtype, s.dtype, v.dtype]).toEqual([p.dtype, realOf(p.dtype), p.dtype]);
  const leading = (q) => new Dense(q.nrows, k, (i, j) => q.get(i, j));
  const values = columnOf(p.unscaled(s));
  const us = timesDiagonal(leading(u), p.unscaled(s));
  checkFactors(p, Dense.of(u), us, leading(v), BOUND);
  if (v.ncols > k) checkOrthonormal(Dense.of(v), p.dtype, BOUND);
  expect(values).toEqual(values.map(Math.abs).sort((x, y) => y - x));
  const alone = columnOf(p.unscaled(p.matrix.singularValues()));
  expect(valueRatio(alone, values, p.dtype)).toBeLessThan(BOUND);
  return values;
}

export function checkBidiagonal(p: Problem) {
  const { nrows: m, ncols: n } = p.a;
  const k = Math.min(m, n);
  const factors = p.matrix.bidiagonal();
  const [u, b, v] = [Dense.of(factors.u), p.unscaled(factors.b), Dense.of(factors.v)];
  expect([u.nrows, u.ncols, b.nrows, b.ncols, v.nrows, v.ncols]).toEqual([m, k, k, k, n, k]);
  expect(m < n ? outsideBand(b, -1, 0) : outsideBand(b, 0, 1)).toBe(0);
  expect(b.im.every((x) => x === 0)).toBe(true);
  checkFactors(p, u, times(u, b), v, REDUCTION_BOUND);
}

export function checkHessenberg(p: Problem) {
  const factors = p.matrix.hessenberg();
  const [q, h] = [Dense.of(factors.q), p.unscaled(factors.h)];
  expect(outsideBand(h, -1, Infinity)).toBe(0);
  checkFactors(p, q, times(q, h), q, REDUCTION_BOUND);
}

export function checkSchur(p: Problem, output: "real" | "complex" = "real", given?) {
  const factors = given ?? p.matrix.schur({ output });
  const [q, t, values] = [Dense.of(factors.q), p.unscaled(factors.t), p.unscaled(factors.eigvals)];
  const type = output === "complex" ? complexOf(p.dtype) : p.dtype;
  expect([factors.q.dtype, factors.t.dtype]).toEqual([type, type]);
  expect(factors.eigvals.dtype).toBe(complexOf(p.dtype));
  checkFactors(p, q, times(q, t), q, BOUND);

  // Each eigenvalue is that of its diagonal block, and no two blocks of order 2 touch.
  expect(outsideBand(t, isComplexType(type) ? 0 : -1, Infinity)).toBe(0);
  const ofBlocks = new Dense(t.nrows, 1, (i) => t.get(i, i));
  for (let k = 0; k + 1 < t.nrows; k++) {
    const product = t.get(k + 1, k).re * t.get(k, k + 1).re;
    if (t.get(k + 1, k).re === 0) continue;
    expect([t.get(k, k).re, ofBlocks.im[k]]).toEqual([t.get(k + 1, k + 1).re, 0]);
    [ofBlocks.im[k], ofBlocks.im[k + 1]] = [Math.sqrt(-product), -Math.sqrt(-product)];
  }
  expect(rebuildRatio(ofBlocks, values, p.dtype)).toBeLessThan(BOUND);
}

/** Checks A V = V Λ, for vectors of length 1 whose largest elements are real. */
function checkVectors(a: Dense, vectors, values: Dense, dtype: string, bound: number) {
  expect([vectors.dtype, ...vectors.size()]).toEqual([complexOf(dtype), a.nrows, a.nrows]);
  const v = Dense.of(vectors);
  const residual = times(a, v).minus(timesDiagonal(v, values)).norm();
  // LAPACK's ratio for eigenvectors has no factor of n.
  const ratio = residual && residual / a.norm() / v.norm() / ulp(dtype);
  expect(ratio).toBeLessThan(bound);
  let departure = 0;
  for (let j = 0; j < v.ncols; j++) {
    const column = Array.from({ length: v.nrows }, (_, i) => v.get(i, j));
    const sizes = column.map(({ re, im }) => Math.hypot(re, im));
    const largestReal = Math.max(...column.map(({ re, im }) => (im === 0 ? re : 0)));
    departure = Math.max(departure, Math.abs(Math.hypot(...sizes) - 1));
    departure = Math.max(departure, Math.max(...sizes) - largestReal);
  }
  expect(departure / ulp(dtype)).toBeLessThan(BOUND);
}

export function checkEig(
  p: Problem,
  { eigvals, leftEigvecs, rightEigvecs } = p.matrix.eig(),
  bound = BOUND,
) {
  const values = p.unscaled(eigvals);
  const conjugates = new Dense(values.nrows, 1, (i) => ({ re: values.re[i], im: -values.im[i] }));
  checkVectors(p.a, rightEigvecs, values, p.dtype, bound);
  checkVectors(p.a.adjoint(), leftEigvecs, conjugates, p.dtype, bound);
  return values;
}

/** The furthest that a value of either list is from the nearest of the other. */
export function setDistance(x: Dense, y: Dense) {
  expect(x.nrows).toBe(y.nrows);
  const gaps = (from: Dense, to: Dense) =>
    from.re.map((re, i) =>
      Math.min(...to.re.map((_, j) => Math.hypot(re - to.re[j], from.im[i] - to.im[j]))),
    );
  return Math.max(0, ...gaps(x, y), ...gaps(y, x));
}

export const fromRows = (rows: number[][]) => Dense.of(DMatrix.fromRows(rows));
