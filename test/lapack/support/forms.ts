// Builds and takes apart the matrices that BLAS and LAPACK store in packed forms.
import { Dense } from "../../support/dense.js";

export const mapped = (a: Dense, element) => new Dense(a.nrows, a.ncols, element);

export const block = (a: Dense, nrows: number, ncols: number, top = 0, left = 0) =>
  new Dense(nrows, ncols, (i, j) => a.get(top + i, left + j));

export const transposed = (a: Dense) => new Dense(a.ncols, a.nrows, (i, j) => a.get(j, i));

export const op = (trans, a: Dense) =>
  trans === "N" ? a : trans === "T" ? transposed(a) : a.adjoint();

export const stacked = (a: Dense, b: Dense) =>
  new Dense(a.nrows + b.nrows, a.ncols, (i, j) =>
    i < a.nrows ? a.get(i, j) : b.get(i - a.nrows, j),
  );

/** A multiple, real or complex. */
export const times = (factor, a: Dense) =>
  a.times(new Dense(a.ncols, a.ncols, (i, j) => (i === j ? factor : 0)));

/** One triangle, with `outside` elsewhere. */
export const triangle = (a: Dense, uplo, diag = "N", outside = 0) =>
  mapped(a, (i, j) =>
    i === j && diag === "U" ? 1 : (uplo === "U" ? i <= j : i >= j) ? a.get(i, j) : outside,
  );

/** One triangle, with NaN wherever a routine must not look. */
export const onlyTriangle = (a: Dense, uplo, diag = "N") =>
  mapped(a, (i, j) => ((i === j ? diag === "N" : i < j === (uplo === "U")) ? a.get(i, j) : NaN));

/** The Hermitian (trans C) or symmetric (T) matrix that has a's triangle. */
export function mirrored(a: Dense, uplo, trans = "C") {
  const other = op(trans, a);
  return mapped(a, (i, j) => {
    if (i === j && trans === "C") return a.get(i, i).re;
    return (i < j === (uplo === "U") ? a : other).get(i, j);
  });
}

export const hessenberg = (a: Dense) => mapped(a, (i, j) => (i <= j + 1 ? a.get(i, j) : 0));

/** Well conditioned, and positive definite if `a` is Hermitian. */
export const dominant = (a: Dense) =>
  mapped(a, (i, j) => (i === j ? { ...a.get(i, i), re: 2 * a.nrows } : a.get(i, j)));

/** The square matrix with diagonal d, and `below` and `above` next to it. */
export const banded = (d: Dense, below?: Dense, above?: Dense) =>
  new Dense(
    d.nrows,
    d.nrows,
    (i, j) => ({ 0: d, 1: below, [-1]: above })[i - j]?.get(Math.min(i, j), 0) ?? 0,
  );

/** Row i of the result is row `order[i]` of a, counted from 1. */
export const rowsInOrder = (a: Dense, order) => mapped(a, (i, j) => a.get(order[i] - 1, j));

/** The order of `count` rows after the given [row, other] swaps, counted from 1. */
export function orderAfter(count: number, swaps) {
  const order = Array.from({ length: count }, (_, i) => i + 1);
  for (const [i, j] of swaps) [order[i - 1], order[j - 1]] = [order[j - 1], order[i - 1]];
  return order;
}

/** H₁ H₂ …, where Hᵢ = I − tauᵢ vᵢ vᵢᴴ and vᵢ is a column of v. */
export function reflectorProduct(v: Dense, tau: Dense) {
  let q = Dense.identity(v.nrows);
  for (let k = 0; k < tau.nrows; k++) {
    const column = block(v, v.nrows, 1, 0, k);
    q = q.minus(times(tau.get(k, 0), q.times(column)).times(column.adjoint()));
  }
  return q;
}

/** A with zeros outside `lower` diagonals beneath the main one and `upper` above it. */
export const withinBand = (a: Dense, lower: number, upper: number) =>
  mapped(a, (i, j) => (i - j <= lower && j - i <= upper ? a.get(i, j) : 0));

/** LAPACK's storage of those diagonals. */
export const bandStorage = (a: Dense, lower: number, upper: number) =>
  new Dense(lower + upper + 1, a.ncols, (row, j) => {
    const i = row + j - upper;
    return i >= 0 && i < a.nrows ? a.get(i, j) : 0;
  });
