/** The passes over columns that solvers need besides their factorizations. */
import { axpy } from "../blas/steps.js";
import { realTypeOf } from "../core/dtype.js";
import { type Handle, numbersOf } from "../core/handle.js";
import * as kernels from "../native/kernels.js";
import type { Allocator } from "../native/memory.js";
import type { Task } from "../native/task.js";
import { LARGEST_SMALL_OPERAND } from "../tuning/factorizations.js";

/** Scales the columns of a column-major matrix to unit length, and returns their old lengths. */
export function* normalizeColumns(a: Handle, allocate: Allocator): Task<Handle> {
  const lengths = allocate(realTypeOf(a.type), a.ncols, 1);
  yield* kernels.normalizeColumns({ a, lengths });
  return lengths;
}

function addSmallMultiple(y: Handle, factor: number, x: Handle): void {
  const { lanes } = y.type;
  for (let j = 0; j < y.ncols; j++) {
    const [to, from] = [y.indexOf(0, j) * lanes, x.indexOf(0, j) * lanes];
    for (let i = 0; i < y.nrows * lanes; i++)
      numbersOf(y)[to + i] += factor * numbersOf(x)[from + i];
  }
}

/** Y ← Y + factor · X, for column-major matrices. */
export function* addMultiple(y: Handle, factor: number, x: Handle): Task<void> {
  if (y.size <= LARGEST_SMALL_OPERAND) return addSmallMultiple(y, factor, x);
  const column = (a: Handle, j: number): Handle => a.block(0, j, a.nrows, 1);
  for (let j = 0; j < y.ncols; j++) yield* axpy(y.nrows, factor, column(x, j), column(y, j));
}
