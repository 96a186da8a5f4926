/** Keeps the iterations away from overflow and underflow, by exact scaling. */
import { realTypeOf, TYPES } from "../../core/dtype.js";
import { NonFiniteError } from "../../core/errors.js";
import type { Handle } from "../../core/handle.js";
import type { Allocator } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import { rescale } from "../exponents.js";
import { withoutOverflow } from "../overflow.js";
import { checkFinite, type Part, workingCopy } from "../working-copy.js";

/** A finite column-major copy of 2^exponent times a matrix. */
export interface ScaledCopy {
  readonly matrix: Handle;
  /** 0 for all but extreme matrices. */
  readonly exponent: number;
}

const SINGLE_LIMIT = 2 ** 36;
const DOUBLE_LIMIT = 2 ** 450;

/** The exponent that brings a norm into the range where sums of squares are safe. */
function safeExponent(a: Handle, norm: number): number {
  const limit = realTypeOf(a.type) === TYPES.float32 ? SINGLE_LIMIT : DOUBLE_LIMIT;
  if (norm === 0 || (norm <= limit && norm * limit >= 1)) return 0;
  // A norm that overflowed is still below 2¹⁰²⁵ for each row.
  const size = Number.isFinite(norm) ? Math.log2(norm) : 1025 + Math.log2(a.nrows);
  // Scaling down flushes the smallest elements, so it goes no further than it must.
  return Math.round(size < 0 ? -size : Math.log2(limit) - size);
}

/** `workingCopy`, scaled if its norm is extreme. */
export function* scaledCopy(
  operation: string,
  a: Handle,
  allocate: Allocator,
  part: Part = "all",
): Task<ScaledCopy> {
  const { matrix, norm } = yield* workingCopy(operation, a, allocate, part);
  const exponent = safeExponent(a, norm);
  if (exponent !== 0) yield* rescale(matrix, exponent);
  return { matrix, exponent };
}

/** Divides a result by 2^exponent, and refuses one that then overflows. */
export function* unscale(operation: string, result: Handle, exponent: number): Task<void> {
  if (exponent === 0) return;
  yield* rescale(result, -exponent);
  if (exponent < 0) yield* withoutOverflow(operation, result);
}

/** Runs a task on A, or on Aᴴ if A is wide. NaN and Infinity are reported at their place in A. */
export function* onTallForm<Result>(
  operation: string,
  a: Handle,
  task: (tall: Handle) => Task<Result>,
): Task<Result> {
  if (a.nrows >= a.ncols) return yield* task(a);
  try {
    return yield* task(a.adjoint());
  } catch (error) {
    if (error instanceof NonFiniteError) checkFinite(operation, a);
    throw error;
  }
}
