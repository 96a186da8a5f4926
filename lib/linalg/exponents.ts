/** Scaling by powers of two. They are held as exponents, so they neither round nor overflow. */
import type { ElementType } from "../core/dtype.js";
import { type Handle, numbersOf } from "../core/handle.js";
import * as kernels from "../native/kernels.js";
import { type Allocator, integers } from "../native/memory.js";
import type { Task } from "../native/task.js";
import { LARGEST_SMALL_OPERAND } from "../tuning/factorizations.js";
import { type Part, workingCopy, type WorkingCopy } from "./working-copy.js";

/** An exponent for each row or column; undefined for zeros. */
export type Exponents = Int32Array | undefined;

/** The 1-norms at which a precision can be used as it is. */
export interface SafeRange {
  /** Above this, neither the matrix nor its inverse loses digits to underflow. */
  readonly least: number;
  /** Leaves room for the growth in a factorization. */
  readonly mostForMatrix: number;
  /** The smallest element whose rounding errors are normal numbers. */
  readonly leastForRightSide: number;
  /** Leaves room for the cancellation in a solve. */
  readonly mostForRightSide: number;
}

const SINGLE: SafeRange = {
  least: 2 ** -55,
  mostForMatrix: 2 ** 117,
  leastForRightSide: 2 ** -102,
  mostForRightSide: 2 ** 79,
};
const DOUBLE: SafeRange = {
  least: 2 ** -864,
  mostForMatrix: 2 ** 1013,
  leastForRightSide: 2 ** -969,
  mostForRightSide: 2 ** 917,
};

/** The safe range of a floating dtype. */
export function safeRange(type: ElementType): SafeRange {
  return type.epsilon > 1e-10 ? SINGLE : DOUBLE;
}

/** Whether a matrix of this 1-norm can be factored as it is. */
export function isSafeNorm(type: ElementType, norm: number): boolean {
  const { least, mostForMatrix } = safeRange(type);
  return norm === 0 || (norm >= least && norm <= mostForMatrix);
}

/** Whether a right side of this 1-norm can be solved for as it is. */
export function isSafeRightSide(type: ElementType, norm: number): boolean {
  return isSafeNorm(type, norm) && norm <= safeRange(type).mostForRightSide;
}

/** The e for which 2^e is about `size`; 0 for 0. */
export function exponentOf(size: number): number {
  return size === 0 ? 0 : Math.floor(Math.log2(size));
}

/** value · 2^exponent, for any integer exponent. */
export function timesPowerOfTwo(value: number, exponent: number): number {
  for (; exponent > 1000; exponent -= 1000) value *= 2 ** 1000;
  for (; exponent < -1000; exponent += 1000) value *= 2 ** -1000;
  return exponent === 0 ? value : value * 2 ** exponent;
}

/** Multiplies element (i, j) by 2^(rows[i] + cols[j] + shift). */
export function* rescale(a: Handle, shift: number, rows?: Exponents, cols?: Exponents): Task<void> {
  if (a.size === 0 || (shift === 0 && !rows && !cols)) return;
  if (a.size > LARGEST_SMALL_OPERAND) return yield* kernels.rescale({ a, rows, cols, shift });
  const data = numbersOf(a);
  const { lanes } = a.type;
  for (let j = 0; j < a.ncols; j++) {
    for (let i = 0; i < a.nrows; i++) {
      const exponent = (rows?.[i] ?? 0) + (cols?.[j] ?? 0) + shift;
      const first = a.indexOf(i, j) * lanes;
      for (let at = first; at < first + lanes; at++) data[at] = timesPowerOfTwo(data[at], exponent);
    }
  }
}

/** The exponents that, after `rows`, bring each finite column's largest element to about 1. */
export function* columnExponents(a: Handle, rows?: Exponents): Task<Int32Array> {
  const cols = integers(a.ncols);
  if (a.size === 0) return cols;
  if (a.size > LARGEST_SMALL_OPERAND) {
    yield* kernels.columnExponents({ a, rows, cols });
    return cols;
  }
  const data = numbersOf(a);
  const { lanes } = a.type;
  for (let j = 0; j < a.ncols; j++) {
    let largest = -Infinity;
    for (let i = 0; i < a.nrows; i++) {
      const at = a.indexOf(i, j) * lanes;
      const size = Math.max(Math.abs(data[at]), Math.abs(data[at + lanes - 1]));
      if (size > 0) largest = Math.max(largest, exponentOf(size) + (rows?.[i] ?? 0));
    }
    cols[j] = largest === -Infinity ? 0 : -largest;
  }
  return cols;
}

/** A working copy of 2^exponent times a matrix. */
export interface SafeCopy extends WorkingCopy {
  /** Even, and 0 unless the matrix is near overflow or underflow. */
  readonly exponent: number;
}

/** Scaling down flushes the smallest elements, so it goes no further than it must. */
export function safeExponent({ matrix, norm }: Omit<WorkingCopy, "spread">): number {
  if (norm < 1) return -2 * Math.round(Math.log2(norm) / 2);
  const size = Number.isFinite(norm) ? Math.log2(norm) : 1025 + Math.log2(matrix.nrows);
  return -2 * Math.ceil((size - Math.log2(safeRange(matrix.type).mostForMatrix)) / 2);
}

/** `workingCopy`, scaled into the safe range. */
export function* safeCopy(
  operation: string,
  a: Handle,
  allocate: Allocator,
  part: Part = "all",
): Task<SafeCopy> {
  const copy = yield* workingCopy(operation, a, allocate, part);
  const { matrix, norm, spread } = copy;
  if (isSafeNorm(a.type, norm)) return { matrix, norm, spread, exponent: 0 };
  const exponent = safeExponent(copy);
  yield* rescale(matrix, exponent);
  // The copy holds its unit diagonal, which has been scaled with the rest.
  const stored = part === "unitLower" ? "lower" : part === "unitUpper" ? "upper" : part;
  return { ...(yield* workingCopy(operation, matrix, allocate, stored)), exponent };
}
