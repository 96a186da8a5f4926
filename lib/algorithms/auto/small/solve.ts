/** Solves, inverses and determinants of real matrices up to 4×4, in float64 and without a task. */
import { type Handle, numbersOf } from "../../../core/handle.js";
import { uninitialized } from "../../../native/memory.js";
import type { Assumption } from "../../../seam/factorizations.js";
import { LARGEST_SMALL_OPERAND, LARGEST_SMALL_ORDER } from "../../../tuning/factorizations.js";
import { pivotRow, swapRows } from "./arithmetic.js";
import { factorSmallCholesky } from "./cholesky.js";
import { factorSmallLu } from "./lu.js";
import { isModerate, load } from "./operands.js";

/** The factors, and zeros after those of a smaller matrix. */
const work = new Float64Array(16);
const inverse = new Float64Array(16);
const pivots = new Int32Array(4);
/** Row i of the factors is this row of A. */
const order = new Int32Array(4);

function isSmallRealSquare({ nrows, ncols, type }: Handle): boolean {
  return nrows === ncols && nrows <= LARGEST_SMALL_ORDER && type.isFloat && !type.isComplex;
}

/** Factors `work`, and returns the product of its pivots. */
function factorWork(n: number): number {
  factorSmallLu(work, n, n, pivots, 0);
  for (let at = n * n; at <= 4 * n && at < 16; at++) work[at] = 0;
  for (let i = 0; i < 4; i++) order[i] = i;
  let product = 1;
  for (let k = 0; k < n; k++) {
    const raised = order[pivots[k] - 1];
    order[pivots[k] - 1] = order[k];
    order[k] = raised;
    product *= work[k + k * n];
  }
  return product;
}

/** Overwrites the first k columns of the n-row X with A⁻¹ X. Written out, it is twice as fast. */
function solveWithWork(n: number, x: Float64Array, k: number): void {
  const f = work;
  const second = n;
  const third = 2 * n;
  const fourth = 3 * n;
  for (let top = 0; top < n * k; top += n) {
    const y0 = x[top + order[0]];
    const y1 = n > 1 ? x[top + order[1]] - f[1] * y0 : 0;
    const y2 = n > 2 ? x[top + order[2]] - f[2] * y0 - f[second + 2] * y1 : 0;
    const y3 = n > 3 ? x[top + order[3]] - f[3] * y0 - f[second + 3] * y1 - f[third + 3] * y2 : 0;
    const x3 = n > 3 ? (x[top + 3] = y3 / f[fourth + 3]) : 0;
    const x2 = n > 2 ? (x[top + 2] = (y2 - f[fourth + 2] * x3) / f[third + 2]) : 0;
    const x1 =
      n > 1 ? (x[top + 1] = (y1 - f[fourth + 1] * x3 - f[third + 1] * x2) / f[second + 1]) : 0;
    x[top] = (y0 - f[fourth] * x3 - f[third] * x2 - f[second] * x1) / f[0];
  }
}

function invertWork(n: number, to: Float64Array): void {
  for (let at = 0; at < n * n; at++) to[at] = 0;
  for (let i = 0; i < n; i++) to[i + i * n] = 1;
  solveWithWork(n, to, n);
}

/** Factors A, and says whether it is so well conditioned that nothing can go wrong. */
function factorsSafely(a: Handle): boolean {
  const n = a.nrows;
  const norm = load(a, work);
  if (!isModerate(norm)) return false;
  const enough = Math.sqrt(a.type.epsilon);
  // By Cramer's rule, rcond is at least |det A| / (n ‖A‖ⁿ).
  let bound = n * enough;
  for (let i = 0; i < n; i++) bound *= norm;
  if (Math.abs(factorWork(n)) >= bound) return true;
  invertWork(n, inverse);
  let total = 0;
  for (let at = 0; at < n * n; at++) total += Math.abs(inverse[at]);
  return total * norm * enough <= 1;
}

/** The solution X of A X = B. */
export function solveSmall(a: Handle, b: Handle): Handle | undefined {
  const fits = b.type === a.type && b.nrows === a.nrows && b.size <= LARGEST_SMALL_OPERAND;
  if (!fits || !isSmallRealSquare(a) || !factorsSafely(a)) return undefined;
  const x = uninitialized(b.type, b.nrows, b.ncols);
  if (!isModerate(load(b, numbersOf(x)))) return undefined;
  solveWithWork(a.nrows, numbersOf(x), b.ncols);
  return x;
}

/** Likewise from A's lower triangle. Cholesky only shows that A is definite, where it should be. */
export function solveSmallHermitian(a: Handle, b: Handle, assume: Assumption): Handle | undefined {
  if (!isSmallRealSquare(a)) return undefined;
  const n = a.nrows;
  const whole = uninitialized(a.type, n, n);
  const [from, to] = [numbersOf(a), numbersOf(whole)];
  for (let j = 0; j < n; j++) {
    for (let i = j; i < n; i++)
      work[i + j * n] = to[i + j * n] = to[j + i * n] = from[a.indexOf(i, j)];
  }
  if (assume === "positive-definite" && factorSmallCholesky(work, n, 0) >= 0) return undefined;
  return solveSmall(whole, b);
}

/** A⁻¹. */
export function invertSmall(a: Handle): Handle | undefined {
  if (!isSmallRealSquare(a) || !factorsSafely(a)) return undefined;
  const x = uninitialized(a.type, a.nrows, a.ncols);
  invertWork(a.nrows, numbersOf(x));
  return x;
}

/** Whether no row of `work` is so much smaller than `norm` that pivoting would be misled. */
function hasEvenRows(n: number, norm: number): boolean {
  for (let i = 0; i < n; i++) {
    let sum = 0;
    for (let j = 0; j < n; j++) {
      const size = Math.abs(work[i + j * n]);
      if (size !== 0 && !isModerate(size)) return false;
      sum += size;
    }
    if (!(sum * 2 ** 16 >= norm)) return false;
  }
  return true;
}

/** What elimination comes to for 2×2, whichever row is the pivot's. */
function crossDifference(a: Handle): number | undefined {
  const { offset, rowStride, colStride } = a;
  const data = numbersOf(a);
  const falling = data[offset] * data[offset + rowStride + colStride];
  const rising = data[offset + rowStride] * data[offset + colStride];
  return isModerate(Math.abs(falling) + Math.abs(rising)) ? falling - rising : undefined;
}

/** Bareiss's elimination is as stable as LU, and unlike LU it is exact on small integers. */
function bareiss(a: Handle): number | undefined {
  const n = a.nrows;
  if (!hasEvenRows(n, load(a, work))) return undefined;
  let sign = 1;
  let previous = 1;
  for (let k = 0; k < n; k++) {
    const row = pivotRow(work, n, k, 0);
    swapRows(work, n, n, k, row, 1);
    if (row !== k) sign = -sign;
    const pivot = work[k + k * n];
    if (pivot === 0) return 0;
    for (let j = k + 1; j < n; j++) {
      for (let i = k + 1; i < n; i++) {
        const minor = pivot * work[i + j * n] - work[i + k * n] * work[k + j * n];
        work[i + j * n] = minor / previous;
      }
    }
    previous = pivot;
  }
  return sign * previous;
}

/** det A. */
export function determinantSmall(a: Handle): number | undefined {
  if (!isSmallRealSquare(a)) return undefined;
  return (a.nrows === 2 ? crossDifference(a) : undefined) ?? bareiss(a);
}
