/** Takes bands apart and puts them together. */
import type { ElementType } from "../../core/dtype.js";
import type { Handle } from "../../core/handle.js";
import { type Allocator, temporary, uninitialized, zeros } from "../../native/memory.js";
import { isColumnMajor } from "../../native/layout.js";
import type { Task } from "../../native/task.js";
import { copy, copyNow, packed } from "../../ops/copy.js";
import { realView } from "../../ops/structure/convert.js";
import { fill } from "../../ops/structure/fill.js";
import { algorithms } from "../../seam/algorithms.js";
import type { Band } from "../../seam/band.js";

/** A band of zeros, with no more diagonals than a matrix of order n has. */
export function zeroBand(type: ElementType, n: number, below: number, above: number): Band {
  const [lower, upper] = [below, above].map((width) => Math.max(0, Math.min(width, n - 1)));
  return { diagonals: zeros(type, n, lower + upper + 1), lower, upper };
}

/** The elements (i, i + offset) of a band that holds them, as a column. */
export function bandDiagonal({ diagonals, upper }: Band, offset: number): Handle {
  const length = diagonals.nrows - Math.abs(offset);
  return diagonals.block(Math.max(0, offset), upper - offset, length, 1);
}

/** The offsets of a band's diagonals, from the lowest up. */
export function offsetsOf({ lower, upper }: Band): number[] {
  return Array.from({ length: lower + upper + 1 }, (_, d) => d - lower);
}

function denseDiagonal(a: Handle, offset: number): Handle {
  const length = a.nrows - Math.abs(offset);
  return a.block(Math.max(0, -offset), Math.max(0, offset), length, length).diagonal();
}

/** A copy of a band of a square matrix, which is read nowhere else. */
export function bandOf(a: Handle, lower: number, upper: number): Band {
  const band = zeroBand(a.type, a.nrows, lower, upper);
  for (const k of offsetsOf(band)) copyNow(denseDiagonal(a, k), bandDiagonal(band, k));
  return band;
}

/** The whole matrix. */
export function denseOf(band: Band): Handle {
  const { type, nrows: n } = band.diagonals;
  const a = zeros(type, n, n);
  for (const k of offsetsOf(band)) copyNow(bandDiagonal(band, k), denseDiagonal(a, k));
  return a;
}

/** The main diagonal and those beneath it, as a view. */
export function lowerHalf({ diagonals, lower, upper }: Band): Band {
  return { diagonals: diagonals.block(0, upper, diagonals.nrows, lower + 1), lower, upper: 0 };
}

/** The Hermitian matrix that has this lower half, and the real part of its diagonal. */
export function* mirrored(half: Band, allocate: Allocator): Task<Band> {
  const { type, nrows: n } = half.diagonals;
  const { lower } = half;
  const whole = { diagonals: allocate(type, n, 2 * lower + 1), lower, upper: lower };
  yield* fill(whole.diagonals);
  yield* copy(realView(bandDiagonal(half, 0)), realView(bandDiagonal(whole, 0)));
  for (let k = 1; k <= lower; k++) {
    yield* copy(bandDiagonal(half, -k), bandDiagonal(whole, -k));
    yield* copy(bandDiagonal(half, -k).conjugate(), bandDiagonal(whole, k));
  }
  return whole;
}

/** A X, for any view X. */
export function* bandTimes(a: Band, x: Handle): Task<Handle> {
  const y = uninitialized(x.type, x.nrows, x.ncols);
  if (y.size === 0) return y;
  yield* algorithms().multiplyBand(a, isColumnMajor(x) ? x : yield* packed(x, temporary), y);
  return y;
}
