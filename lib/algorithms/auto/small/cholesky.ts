/** Cholesky, for matrices on which a call to the addon costs more than the work. */
import { type Handle, numbersOf } from "../../../core/handle.js";
import { zeros } from "../../../native/memory.js";
import type { FactorShortcuts } from "../../../seam/factorizations.js";
import { LARGEST_SMALL_CHOLESKY } from "../../../tuning/factorizations.js";
import { divide, subtractProduct } from "./arithmetic.js";
import { isDouble, isModerate, restored } from "./operands.js";

/** Finds L(i, j) from the elements to its left, and returns its squared magnitude. */
function realElement(a: Float64Array, n: number, i: number, j: number): number {
  let sum = a[i + j * n];
  for (let at = 0; at < j * n; at += n) sum -= a[i + at] * a[j + at];
  sum /= a[j + j * n];
  a[i + j * n] = sum;
  return sum * sum;
}

function complexElement(a: Float64Array, n: number, i: number, j: number): number {
  const own = i + j * n;
  for (let at = 0; at < j * n; at += n) subtractProduct(a, own, a, j + at, a, i + at, -1);
  divide(a, own, a, j + j * n, 1);
  return a[2 * own] ** 2 + a[2 * own + 1] ** 2;
}

/** Factors A = L Lᴴ in the lower triangle. Returns the first pivot that is not positive, or -1. */
export function factorSmallCholesky(a: Float64Array, n: number, sense: 0 | 1): number {
  for (let i = 0; i < n; i++) {
    const corner = (i + i * n) * (1 + sense);
    let square = a[corner];
    for (let j = 0; j < i; j++) {
      square -= sense === 0 ? realElement(a, n, i, j) : complexElement(a, n, i, j);
    }
    if (!(square > 0)) return i;
    a[corner + sense] = 0;
    a[corner] = Math.sqrt(square);
  }
  return -1;
}

/** Whether A is a square float64 matrix that is factored faster here than by potrf. */
export function isSmallForCholesky(a: Handle): boolean {
  return isDouble(a) && a.nrows === a.ncols && a.nrows <= LARGEST_SMALL_CHOLESKY;
}

/** L of a positive definite float64 matrix. */
export function choleskyAtOnce(a: Handle): ReturnType<FactorShortcuts["choleskyAtOnce"]> {
  const { nrows: n, rowStride } = a;
  if (!isSmallForCholesky(a)) return undefined;
  const from = numbersOf(a);
  const kept = new Array<number>(n * n);
  const l = zeros(a.type, n, n);
  const to = numbersOf(l);
  for (let j = 0; j < n; j++) {
    for (let i = j, at = a.indexOf(j, j); i < n; i++, at += rowStride) {
      to[i + j * n] = kept[i + j * n] = kept[j + i * n] = from[at];
    }
  }
  if (factorSmallCholesky(to, n, 0) >= 0) return undefined;
  for (let at = 0; at < n * n; at += n + 1) if (!isModerate(kept[at])) return undefined;
  return { l, original: () => restored(kept, n, n) };
}
