import { complex, type Float } from "householder";
import { Dense, randomMatrix, roundoff } from "../../support/dense.js";

export const rowsOf = (rows) => new Dense(rows.length, rows[0].length, (i, j) => rows[i][j]);

export const random = (dtype: Float, nrows: number, ncols = nrows, seed = 1) =>
  Dense.of(randomMatrix(dtype, nrows, ncols, seed));

/** ‖got − want‖ / ‖want‖, in units of the dtype's roundoff. */
export const ulps = (got, want: Dense) =>
  Dense.of(got).minus(want).norm() / want.norm() / roundoff(got.dtype);

/** The largest error of an element relative to that element, in units of roundoff. */
export function elementUlps(got, want: Dense) {
  const error = Dense.of(got).minus(want);
  const ratios = error.re.map((re, k) => {
    const size = Math.hypot(re, error.im[k]);
    return size === 0 ? 0 : size / Math.hypot(want.re[k], want.im[k]);
  });
  return Math.max(...ratios) / roundoff(got.dtype);
}

/** The upper triangular matrix with `band(k)` on superdiagonal k. */
export const toeplitz = (n: number, band: (k: number) => number) =>
  new Dense(n, n, (i, j) => (j < i ? 0 : band(j - i)));

export const jordan = (n: number, eigenvalue: number) =>
  toeplitz(n, (k) => [eigenvalue, 1][k] ?? 0);

export const rotation = (angle: number, size = 1) =>
  rowsOf([
    [Math.cos(angle), -Math.sin(angle)],
    [Math.sin(angle), Math.cos(angle)],
  ]).scaled(size);

export const diagonal = (...values) =>
  new Dense(values.length, values.length, (i, j) => (i === j ? values[i] : 0));

export const imaginary = (im: number) => complex(0, im);

/** H M H for a dense reflector H: hides M's structure, and commutes with every matrix function. */
export function disguised(m: Dense, seed = 1) {
  const v = random("float64", m.nrows, 1, seed);
  const h = Dense.identity(m.nrows).plus(v.times(v.adjoint()), -2 / v.adjoint().times(v).re[0]);
  return h.times(m).times(h);
}

export const factorial = (k: number) => (k < 2 ? 1 : k * factorial(k - 1));

/** A random matrix with its eigenvalues in a disc of radius about 1 around `centre`. */
export const around = (dtype: Float, n: number, centre: number, seed = 1) =>
  Dense.identity(n)
    .scaled(centre)
    .plus(random(dtype, n, n, seed), 1 / Math.sqrt(n))
    .toMatrix(dtype);
