/**
 * Solves, inverses and determinants of real matrices up to 4×4, without the cost of a task. Each
 * gives undefined for whatever needs care (a wrong argument, an extreme element, poor condition),
 * and leaves that to the general path, so the rules and errors are written once.
 */
import { type Handle, numbersOf } from "../../core/handle.js";
import { uninitialized } from "../../native/memory.js";
import { LARGEST_SMALL_OPERAND } from "../working-copy.js";
import { eliminate, LARGEST_SMALL_ORDER, pivotRow, solveEliminated, swapRows } from "./kernels.js";

/** Sizes from 1 / RANGE to RANGE are far from overflow and underflow, in float32 too. */
const RANGE = 2 ** 50;

const packed = new Float64Array(LARGEST_SMALL_ORDER ** 2);
const inverse = new Float64Array(LARGEST_SMALL_ORDER ** 2);
const pivots = new Int32Array(LARGEST_SMALL_ORDER);

function isSmallRealSquare({ nrows, ncols, type }: Handle): boolean {
  return nrows === ncols && nrows <= LARGEST_SMALL_ORDER && type.isFloat && !type.isComplex;
}

function isModerate(size: number): boolean {
  return size <= RANGE && size * RANGE >= 1;
}

/** Copies A, and returns its 1-norm. */
function load(a: Handle, to: Float64Array): number {
  const { nrows, ncols, rowStride, colStride, offset } = a;
  const from = numbersOf(a);
  let norm = 0;
  for (let j = 0, next = 0; j < ncols; j++) {
    let sum = 0;
    for (let i = 0, at = offset + j * colStride; i < nrows; i++, at += rowStride) {
      sum += Math.abs((to[next++] = from[at]));
    }
    norm = Math.max(norm, sum);
  }
  return norm;
}

function invertPacked(n: number, to: Float64Array): void {
  for (let at = 0; at < n * n; at++) to[at] = 0;
  for (let i = 0; i < n; i++) to[i + i * n] = 1;
  solveEliminated(packed, n, pivots, false, to, n, 0);
}

/** Factors A into `packed`, and says whether it is so well conditioned that nothing can go wrong. */
function factorsSafely(a: Handle): boolean {
  const n = a.nrows;
  const norm = load(a, packed);
  if (!isModerate(norm)) return false;
  eliminate(packed, n, n, pivots, 0);
  const enough = Math.sqrt(a.type.epsilon);
  // By Cramer's rule, rcond is at least |det A| / (n ‖A‖ⁿ).
  let determinant = 1;
  let bound = n * enough;
  for (let i = 0; i < n; i++) {
    determinant *= packed[i + i * n];
    bound *= norm;
  }
  if (Math.abs(determinant) >= bound) return true;
  invertPacked(n, inverse);
  let total = 0;
  for (let at = 0; at < n * n; at++) total += Math.abs(inverse[at]);
  return total * norm * enough <= 1;
}

/** The solution X of A X = B. */
export function solveShortcut(a: Handle, b: Handle): Handle | undefined {
  const fits = b.type === a.type && b.nrows === a.nrows && b.size <= LARGEST_SMALL_OPERAND;
  if (!fits || !isSmallRealSquare(a) || !factorsSafely(a)) return undefined;
  const x = uninitialized(b.type, b.nrows, b.ncols);
  if (!isModerate(load(b, numbersOf(x)))) return undefined;
  solveEliminated(packed, a.nrows, pivots, false, numbersOf(x), b.ncols, 0);
  return x;
}

/** A⁻¹. */
export function inverseShortcut(a: Handle): Handle | undefined {
  if (!isSmallRealSquare(a) || !factorsSafely(a)) return undefined;
  const x = uninitialized(a.type, a.nrows, a.ncols);
  invertPacked(a.nrows, numbersOf(x));
  return x;
}

/** Whether no row of `packed` is so much smaller than `norm` that pivoting would be misled. */
function hasEvenRows(n: number, norm: number): boolean {
  for (let i = 0; i < n; i++) {
    let sum = 0;
    for (let j = 0; j < n; j++) {
      const size = Math.abs(packed[i + j * n]);
      if (size !== 0 && !isModerate(size)) return false;
      sum += size;
    }
    if (!(sum * 2 ** 16 >= norm)) return false;
  }
  return true;
}

/** det A in float64, by Bareiss's elimination: as stable as LU, and exact on small integers. */
export function determinantShortcut(a: Handle): number | undefined {
  const n = a.nrows;
  if (!isSmallRealSquare(a) || !hasEvenRows(n, load(a, packed))) return undefined;
  let sign = 1;
  let previous = 1;
  for (let k = 0; k < n; k++) {
    const row = pivotRow(packed, n, k, 0);
    if (row !== k) sign = -sign;
    swapRows(packed, n, n, k, row, 1);
    const pivot = packed[k + k * n];
    if (pivot === 0) return 0;
    for (let j = k + 1; j < n; j++) {
      for (let i = k + 1; i < n; i++) {
        const minor = pivot * packed[i + j * n] - packed[i + k * n] * packed[k + j * n];
        packed[i + j * n] = minor / previous;
      }
    }
    previous = pivot;
  }
  return sign * previous;
}
