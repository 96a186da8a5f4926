/** The copy that LAPACK may overwrite. Making it also refuses NaN and Infinity. */
import { NonFiniteError } from "../core/errors.js";
import { type Handle, numbersOf } from "../core/handle.js";
import { expected } from "../core/wording.js";
import * as kernels from "../native/kernels.js";
import type { Allocator } from "../native/memory.js";
import type { Task } from "../native/task.js";
import { modulus } from "../ops/scalars.js";
import { LARGEST_SMALL_OPERAND } from "../tuning/factorizations.js";

/**
 * What is read: all, or the lower or upper triangle with its diagonal. The unit triangles get ones
 * for a diagonal. "hermitian" is the lower triangle with a real diagonal, measured as the whole.
 */
export type Part = kernels.MeasuredCopyArgs["part"];

/** A finite column-major copy. */
export interface WorkingCopy {
  readonly matrix: Handle;
  /** The 1-norm of the copy, in float64. Infinity if that overflows. */
  readonly norm: number;
  /**
   * How evenly a whole square matrix is scaled: its least sum of magnitudes in a row over the
   * largest, or the same for columns if that is less. 1 for other shapes and for triangles.
   */
  readonly spread: number;
}

const columnSums = new Float64Array(LARGEST_SMALL_OPERAND);
const rowSums = new Float64Array(LARGEST_SMALL_OPERAND);

/**
 * Throws for the first NaN or Infinity of a handle, which is the block at (top, left) of a caller's
 * matrix. A slow scan, for when one is suspected.
 */
export function checkFinite(operation: string, a: Handle, top = 0, left = 0): void {
  const data = numbersOf(a);
  const { lanes } = a.type;
  for (let col = 0; col < a.ncols; col++) {
    for (let row = 0; row < a.nrows; row++) {
      const first = a.indexOf(row, col) * lanes;
      const value = Number.isFinite(data[first]) ? data[first + lanes - 1] : data[first];
      if (Number.isFinite(value)) continue;
      const [i, j] = [top + row, left + col];
      const message = expected(operation, "finite elements", `${value} at (${i}, ${j})`);
      throw new NonFiniteError(message, i, j);
    }
  }
}

function spreadOf(sums: Float64Array, count: number): number {
  let least = Infinity;
  let largest = 0;
  for (let i = 0; i < count; i++) {
    least = Math.min(least, sums[i]);
    largest = Math.max(largest, sums[i]);
  }
  return least / largest || 0;
}

/** What cpp/kernels/load.cc does, for a small matrix that is not empty. */
function loadSmall(a: Handle, matrix: Handle, part: Part): WorkingCopy {
  const { nrows, ncols, rowStride, colStride, offset } = a;
  const { lanes, isComplex } = a.type;
  const from = numbersOf(a);
  const to = numbersOf(matrix);
  const isHermitian = part === "hermitian";
  const isUnit = part === "unitLower" || part === "unitUpper";
  const isUpper = part === "upper" || part === "unitUpper";
  const isLower = part !== "all" && !isUpper;
  for (let i = 0; i < nrows; i++) rowSums[i] = 0;
  let norm = 0;
  for (let j = 0; j < ncols; j++) {
    let sum = isHermitian ? rowSums[j] : 0;
    for (let i = 0; i < nrows; i++) {
      const isRead = i === j ? !isUnit : i > j ? !isUpper : !isLower;
      const at = (offset + i * rowStride + j * colStride) * lanes;
      const re = isRead ? from[at] : i === j ? 1 : 0;
      let size = Math.abs(re);
      to[(i + j * nrows) * lanes] = re;
      if (isComplex) {
        const stored = isRead ? (a.conjugated ? -from[at + 1] : from[at + 1]) : 0;
        const im = isHermitian && i === j && Number.isFinite(stored) ? 0 : stored;
        to[(i + j * nrows) * lanes + 1] = im;
        size = modulus(re, im);
      }
      sum += size;
      rowSums[i] += size;
    }
    columnSums[j] = sum;
    norm = Math.max(norm, sum);
  }
  if (nrows !== ncols || (part !== "all" && !isHermitian)) return { matrix, norm, spread: 1 };
  const byRows = isHermitian ? 1 : spreadOf(rowSums, nrows);
  return { matrix, norm, spread: Math.min(spreadOf(columnSums, ncols), byRows) };
}

/** `workingCopy`, but lets NaN and Infinity through. */
export function* measuredCopy(
  a: Handle,
  allocate: Allocator,
  part: Part = "all",
): Task<WorkingCopy> {
  const matrix = allocate(a.type, a.nrows, a.ncols);
  if (a.size === 0) return { matrix, norm: 0, spread: 1 };
  if (a.size <= LARGEST_SMALL_OPERAND) return loadSmall(a, matrix, part);
  const { norm, spread } = yield* kernels.measuredCopy({ a, copy: matrix, part });
  return { matrix, norm, spread };
}

/** Copies `part` of a floating matrix, with zeros elsewhere. */
export function* workingCopy(
  operation: string,
  a: Handle,
  allocate: Allocator,
  part: Part = "all",
): Task<WorkingCopy> {
  const copy = yield* measuredCopy(a, allocate, part);
  if (!Number.isFinite(copy.norm)) checkFinite(operation, copy.matrix);
  return copy;
}

/** Takes one factor out of a matrix that holds several, in one pass. */
export function* triangleCopy(factors: Handle, part: Part, allocate: Allocator): Task<Handle> {
  return (yield* measuredCopy(factors, allocate, part)).matrix;
}
