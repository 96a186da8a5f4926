/** Keeps the iterations away from overflow and underflow, by exact scaling. */
import { scal } from "../../blas/steps.js";
import { realTypeOf, TYPES } from "../../core/dtype.js";
import { Handle } from "../../core/handle.js";
import type { Allocator } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import { type Part, workingCopy } from "../working-copy.js";

/** A finite column-major copy of `factor` times a matrix. */
export interface ScaledCopy {
  readonly matrix: Handle;
  /** A power of two, and 1 for all but extreme matrices. */
  readonly factor: number;
}

/** The power of two that brings a norm just inside the range where sums of squares are safe. */
function safeFactor(a: Handle, norm: number): number {
  const limit = realTypeOf(a.type) === TYPES.float32 ? 2 ** 36 : 2 ** 450;
  if (norm === 0 || (norm <= limit && norm * limit >= 1)) return 1;
  // A norm that overflowed is still below 2¹⁰²⁵ for each row.
  const exponent = Number.isFinite(norm) ? Math.log2(norm) : 1025 + Math.log2(a.nrows);
  return 2 ** Math.round(Math.sign(exponent) * Math.log2(limit) - exponent);
}

/** Multiplies a column-major matrix with no gaps and no offset by a power of two. */
export function* rescale(a: Handle, factor: number): Task<void> {
  if (factor === 1) return;
  const length = a.size * a.type.lanes;
  yield* scal(length, factor, new Handle(a.data, realTypeOf(a.type), length, 1));
}

/** `workingCopy`, scaled if its norm is extreme. */
export function* scaledCopy(
  operation: string,
  a: Handle,
  allocate: Allocator,
  part: Part = "A",
): Task<ScaledCopy> {
  const { matrix, norm } = yield* workingCopy(operation, a, allocate, part);
  const factor = safeFactor(a, norm);
  if (factor !== 1) yield* rescale(matrix, factor);
  return { matrix, factor };
}
