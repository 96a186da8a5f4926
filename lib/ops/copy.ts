/** Copies between handles of one dtype and shape, in any two layouts. */
import { checkShared } from "../core/checks.js";
import { type Handle, numbersOf } from "../core/handle.js";
import { copyMatrix, copyMatrixNow, mirrorTriangle } from "../native/kernels.js";
import { type Allocator, temporary, uninitialized } from "../native/memory.js";
import { currentScope, isAsync } from "../native/scope.js";
import type { Task } from "../native/task.js";
import { LARGEST_ARRAY_COPY, LARGEST_LOOPED_COPY, LARGEST_SMALL_COPY } from "../tuning/ops.js";

function copySmall(from: Handle, to: Handle): void {
  const source = numbersOf(from);
  const target = numbersOf(to);
  const flip = from.conjugated !== to.conjugated;
  for (let j = 0; j < to.ncols; j++) {
    for (let i = 0; i < to.nrows; i++) {
      const read = from.indexOf(i, j);
      const write = to.indexOf(i, j);
      if (to.type.lanes === 1) {
        target[write] = source[read];
      } else {
        target[2 * write] = source[2 * read];
        target[2 * write + 1] = flip ? -source[2 * read + 1] : source[2 * read + 1];
      }
    }
  }
}

/** Whether a column-major matrix is the whole of its typed array. */
function fillsArray({ data, type, nrows, size, rowStride, colStride }: Handle): boolean {
  return rowStride === 1 && colStride === nrows && data.length === size * type.lanes;
}

/** Whether the arrays can be copied as they are, and are too short to share between threads. */
function areAlike(from: Handle, to: Handle): boolean {
  if (to.size <= LARGEST_LOOPED_COPY || to.size > LARGEST_ARRAY_COPY) return false;
  return from.conjugated === to.conjugated && fillsArray(from) && fillsArray(to);
}

/** Copies on this thread. The two must not overlap. */
export function copyNow(from: Handle, to: Handle): void {
  if (to.size === 0) return;
  if (areAlike(from, to)) numbersOf(to).set(numbersOf(from));
  else if (to.size <= LARGEST_SMALL_COPY) copySmall(from, to);
  else copyMatrixNow({ from, to, conjugates: from.conjugated !== to.conjugated });
}

/** Copies as a step of a task. The two must not overlap. */
export function* copy(from: Handle, to: Handle): Task<void> {
  if (to.size <= LARGEST_SMALL_COPY) copyNow(from, to);
  else yield* copyMatrix({ from, to, conjugates: from.conjugated !== to.conjugated });
}

/** A column-major copy, made on this thread. */
export function packedNow(from: Handle, allocate: Allocator = uninitialized): Handle {
  const to = allocate(from.type, from.nrows, from.ncols);
  copyNow(from, to);
  return to;
}

/** A column-major copy. */
export function* packed(from: Handle, allocate: Allocator = uninitialized): Task<Handle> {
  const to = allocate(from.type, from.nrows, from.ncols);
  yield* copy(from, to);
  return to;
}

/**
 * An operand that stays as it is for the rest of the running task: in an asynchronous run a private
 * copy, laid out the same way round, unless the caller forbade that. Call it before the task's
 * first step.
 */
export function captured(operation: string, operand: Handle): Handle {
  if (!isAsync()) return operand;
  if (currentScope()?.readsInPlace) {
    checkShared(operation, operand);
    return operand;
  }
  const isRowMajor = operand.colStride === 1 && operand.rowStride !== 1;
  if (!isRowMajor) return packedNow(operand, temporary);
  return operand.conjugated
    ? packedNow(operand.adjoint(), temporary).adjoint()
    : packedNow(operand.transposed(), temporary).transposed();
}

/** Fills the strict upper triangle from the lower: conjugated for a Hermitian matrix. */
export function* mirrorLower(a: Handle, hermitian: boolean): Task<void> {
  yield* mirrorTriangle({ a, conjugates: hermitian });
}
