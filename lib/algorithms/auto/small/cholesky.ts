/** Cholesky, for matrices on which a call to the addon costs more than the work. */
import { type Handle, numbersOf } from "../../../core/handle.js";
import { zeros } from "../../../native/memory.js";
import type { FactorShortcuts } from "../../../seam/factorizations.js";
import { LARGEST_SMALL_CHOLESKY } from "../../../tuning/factorizations.js";
import { divide, subtractDot } from "./arithmetic.js";
import { HALF_THE_DIGITS, isDouble, isModerate, restored } from "./operands.js";

/** Factors A = L Lᴴ in the lower triangle. Returns the first pivot that is not positive, or -1. */
export function factorSmallCholesky(a: Float64Array, n: number, sense: 0 | 1): number {
  for (let j = 0; j < n; j++) {
    const corner = j + j * n;
    subtractDot(a, corner, j, j, n, j, sense);
    const square = a[corner * (1 + sense)];
    if (!(square > 0)) return j;
    a[corner * (1 + sense) + sense] = 0;
    a[corner * (1 + sense)] = Math.sqrt(square);
    for (let i = j + 1; i < n; i++) {
      subtractDot(a, i + j * n, i, j, n, j, sense);
      divide(a, i + j * n, a, corner, sense);
    }
  }
  return -1;
}

/** L of a float64 matrix that is so plainly definite that any method would find it so. */
export function choleskyAtOnce(a: Handle): ReturnType<FactorShortcuts["choleskyAtOnce"]> {
  const { nrows: n, rowStride } = a;
  if (!isDouble(a) || n !== a.ncols || n > LARGEST_SMALL_CHOLESKY) return undefined;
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
  for (let at = 0; at < n * n; at += n + 1) {
    const square = to[at] * to[at];
    if (!isModerate(square) || square < HALF_THE_DIGITS * kept[at]) return undefined;
  }
  return { l, original: () => restored(kept, n, n) };
}
