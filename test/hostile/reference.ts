// Tells whether a refusal is true of a matrix, by plain arithmetic in float64.
import { Dense, roundoff } from "../support/dense.js";
import { LAPACK_BOUND } from "./checks.js";
import { Wide } from "./wide.js";

/** Column `to` of A loses column `from` times re + im·i. */
function subtractColumn(a: Dense, to: number, from: number, re: number, im: number) {
  for (let i = to * a.nrows, j = from * a.nrows, end = i + a.nrows; i < end; i++, j++) {
    const [x, y] = [a.re[j], a.im[j]];
    a.re[i] -= x * re - y * im;
    a.im[i] -= x * im + y * re;
  }
}

/**
 * The logarithm of |det A| and log₂ ‖A⁻¹‖, by Gauss–Jordan elimination with complete pivoting.
 * They are -Infinity and Infinity for a matrix that is singular even in this arithmetic.
 */
export function eliminated(a: Wide) {
  const n = a.nrows;
  const work = new Dense(2 * n, n, (i, j) => (i < n ? a.dense.get(i, j) : Number(i - n === j)));
  const [rows, cols] = [new Set(Array(n).keys()), new Set(Array(n).keys())];
  const pivots = new Float64Array(n);
  while (cols.size > 0) {
    let [row, col, largest] = [0, 0, 0];
    for (const j of cols) {
      for (const i of rows) {
        const size = Math.abs(work.re[i + 2 * n * j]) + Math.abs(work.im[i + 2 * n * j]);
        if (size > largest) [row, col, largest] = [i, j, size];
      }
    }
    if (largest < 2 ** -200) return { logAbsDeterminant: -Infinity, logInverseNorm: Infinity };
    const { re, im } = work.get(row, col);
    const square = re * re + im * im;
    pivots[col] = Math.sqrt(square);
    for (let j = 0; j < n; j++) {
      const x = work.get(row, j);
      if (j === col || (x.re === 0 && x.im === 0)) continue;
      subtractColumn(
        work,
        j,
        col,
        (x.re * re + x.im * im) / square,
        (x.im * re - x.re * im) / square,
      );
    }
    rows.delete(row);
    cols.delete(col);
  }
  // A⁻¹, but for the order and the phases of its columns.
  const norm = new Dense(n, n, (i, j) => {
    const { re, im } = work.get(n + i, j);
    return Math.hypot(re, im) / pivots[j];
  }).norm();
  return {
    logAbsDeterminant: pivots.reduce((sum, x) => sum + Math.log(x), 0) + n * a.exponent * Math.LN2,
    logInverseNorm: Number.isFinite(norm) ? Math.log2(norm) - a.exponent : Infinity,
  };
}

/** Whether a change of the size of a stable method's rounding errors can make a square A singular. */
export function isNearlySingular(a: Wide, dtype: string) {
  const rcond = 2 ** -(eliminated(a).logInverseNorm + a.logNorm) || 0;
  return rcond <= LAPACK_BOUND * a.nrows * roundoff(dtype);
}

/** Whether the Hermitian A + shift · ‖A‖ · I is positive definite. */
export function isDefinite(a: Wide, shift: number) {
  const work = a.dense.plus(Dense.identity(a.nrows), shift * a.dense.norm());
  for (let k = 0; k < a.nrows; k++) {
    const pivot = work.get(k, k).re;
    if (!(pivot > 0)) return false;
    for (let j = k + 1; j < a.nrows; j++) {
      const { re, im } = work.get(k, j);
      subtractColumn(work, j, k, re / pivot, im / pivot);
    }
  }
  return true;
}
