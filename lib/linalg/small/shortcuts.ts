/**
 * Solves, inverses and determinants of real matrices up to 4×4, without the cost of a task. Each
 * gives undefined for whatever needs care (a wrong argument, an extreme element, poor condition),
 * and leaves that to the general path, so the rules and errors are written once.
 */
import { type Handle, numbersOf } from "../../core/handle.js";
import { uninitialized } from "../../native/memory.js";
import { LARGEST_SMALL_OPERAND } from "../working-copy.js";
import { LARGEST_SMALL_ORDER } from "./kernels.js";
import { isModerate, load } from "./operands.js";

/** Always 4×4, with columns of zeros after a smaller matrix. */
const packed = new Float64Array(16);
const inverse = new Float64Array(16);
/** Row i of `packed` is this row of A. */
const order = new Int32Array(4);

function isSmallRealSquare({ nrows, ncols, type }: Handle): boolean {
  return nrows === ncols && nrows <= LARGEST_SMALL_ORDER && type.isFloat && !type.isComplex;
}

/** Copies A to `packed`, and returns its 1-norm. */
function loadPacked(a: Handle): number {
  if (a.nrows < 4) for (let at = 4 * a.nrows; at < 16; at++) packed[at] = 0;
  return load(a, packed, 4);
}

/** Moves the largest element from row k down in column k to row k, and returns its old row. */
function raisePivot(n: number, k: number): number {
  let row = k;
  for (let i = k + 1; i < n; i++) {
    if (Math.abs(packed[i + 4 * k]) > Math.abs(packed[row + 4 * k])) row = i;
  }
  for (let top = 0; row !== k && top < 4 * n; top += 4) {
    const kept = packed[top + k];
    packed[top + k] = packed[top + row];
    packed[top + row] = kept;
  }
  return row;
}

/** Factors `packed`, and returns the product of its pivots. */
function factorPacked(n: number): number {
  let product = 1;
  for (let i = 0; i < 4; i++) order[i] = i;
  for (let k = 0; k < n; k++) {
    const row = raisePivot(n, k);
    const raised = order[row];
    order[row] = order[k];
    order[k] = raised;
    const pivot = packed[5 * k];
    product *= pivot;
    for (let i = k + 1; i < n; i++) {
      const factor = (packed[i + 4 * k] /= pivot);
      for (let top = 4 * k + 4; top < 4 * n; top += 4) packed[top + i] -= factor * packed[top + k];
    }
  }
  return product;
}

/** Overwrites the first k columns of the n-row X with A⁻¹ X. Written out, it is twice as fast. */
function solvePacked(n: number, x: Float64Array, k: number): void {
  const f = packed;
  for (let top = 0; top < n * k; top += n) {
    const y0 = x[top + order[0]];
    const y1 = n > 1 ? x[top + order[1]] - f[1] * y0 : 0;
    const y2 = n > 2 ? x[top + order[2]] - f[2] * y0 - f[6] * y1 : 0;
    const y3 = n > 3 ? x[top + order[3]] - f[3] * y0 - f[7] * y1 - f[11] * y2 : 0;
    const x3 = n > 3 ? (x[top + 3] = y3 / f[15]) : 0;
    const x2 = n > 2 ? (x[top + 2] = (y2 - f[14] * x3) / f[10]) : 0;
    const x1 = n > 1 ? (x[top + 1] = (y1 - f[13] * x3 - f[9] * x2) / f[5]) : 0;
    x[top] = (y0 - f[12] * x3 - f[8] * x2 - f[4] * x1) / f[0];
  }
}

function invertPacked(n: number, to: Float64Array): void {
  for (let at = 0; at < n * n; at++) to[at] = 0;
  for (let i = 0; i < n; i++) to[i + i * n] = 1;
  solvePacked(n, to, n);
}

/** Factors A, and says whether it is so well conditioned that nothing can go wrong. */
function factorsSafely(a: Handle): boolean {
  const n = a.nrows;
  const norm = loadPacked(a);
  if (!isModerate(norm)) return false;
  const enough = Math.sqrt(a.type.epsilon);
  // By Cramer's rule, rcond is at least |det A| / (n ‖A‖ⁿ).
  let bound = n * enough;
  for (let i = 0; i < n; i++) bound *= norm;
  if (Math.abs(factorPacked(n)) >= bound) return true;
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
  solvePacked(a.nrows, numbersOf(x), b.ncols);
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
      const size = Math.abs(packed[i + 4 * j]);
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

/** det A in float64, by Bareiss's elimination: as stable as LU, and exact on small integers. */
export function determinantShortcut(a: Handle): number | undefined {
  if (!isSmallRealSquare(a)) return undefined;
  return (a.nrows === 2 ? crossDifference(a) : undefined) ?? eliminatedDeterminant(a);
}

function eliminatedDeterminant(a: Handle): number | undefined {
  const n = a.nrows;
  if (!hasEvenRows(n, loadPacked(a))) return undefined;
  let sign = 1;
  let previous = 1;
  for (let k = 0; k < n; k++) {
    if (raisePivot(n, k) !== k) sign = -sign;
    const pivot = packed[k + 4 * k];
    if (pivot === 0) return 0;
    for (let j = k + 1; j < n; j++) {
      for (let i = k + 1; i < n; i++) {
        const minor = pivot * packed[i + 4 * j] - packed[i + 4 * k] * packed[k + 4 * j];
        packed[i + 4 * j] = minor / previous;
      }
    }
    previous = pivot;
  }
  return sign * previous;
}
