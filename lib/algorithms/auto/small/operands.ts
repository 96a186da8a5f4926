/** How the shortcuts read and write real matrices. */
import { TYPES } from "../../../core/dtype.js";
import { type Handle, numbersOf } from "../../../core/handle.js";
import { uninitialized, zeros } from "../../../native/memory.js";

/** Sizes from 1 / RANGE to RANGE are far from overflow and underflow, in float32 too. */
const RANGE = 2 ** 50;

/** Whether the dtype is float64. */
export function isDouble(a: Handle): boolean {
  return a.type === TYPES.float64;
}

/** Whether a size needs no care. False for 0 and NaN. */
export function isModerate(size: number): boolean {
  return size <= RANGE && size * RANGE >= 1;
}

/** Copies A column by column, and returns its 1-norm. */
export function load(a: Handle, to: Float64Array): number {
  const { nrows, ncols, rowStride, colStride, offset } = a;
  const from = numbersOf(a);
  let norm = 0;
  for (let j = 0; j < ncols; j++) {
    let sum = 0;
    for (let i = 0, at = offset + j * colStride; i < nrows; i++, at += rowStride) {
      sum += Math.abs((to[i + j * nrows] = from[at]));
    }
    norm = Math.max(norm, sum);
  }
  return norm;
}

/** The first `count` values, in a plain array: the cheapest storage that no user can reach. */
export function snapshot(values: Float64Array, count: number): number[] {
  const kept = new Array<number>(count);
  for (let i = 0; i < count; i++) kept[i] = values[i];
  return kept;
}

/** The float64 matrix of a snapshot. */
export function restored(values: number[], nrows: number, ncols: number): Handle {
  const a = uninitialized(TYPES.float64, nrows, ncols);
  numbersOf(a).set(values);
  return a;
}

/** The upper trapezoid of an m×n array, as a float64 matrix. */
export function upperPart(values: Float64Array, m: number, n: number): Handle {
  const k = Math.min(m, n);
  const upper = zeros(TYPES.float64, k, n);
  const to = numbersOf(upper);
  for (let j = 0; j < n; j++) {
    for (let i = 0; i <= j && i < k; i++) to[i + j * k] = values[i + j * m];
  }
  return upper;
}
