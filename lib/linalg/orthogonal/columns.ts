/** The passes over columns that least squares needs besides its factorizations. */
import { axpy } from "../../blas/steps.js";
import { realTypeOf } from "../../core/dtype.js";
import type { Handle } from "../../core/handle.js";
import * as kernels from "../../native/kernels.js";
import type { Allocator } from "../../native/memory.js";
import type { Task } from "../../native/task.js";

/** Scales the columns of a column-major matrix to unit length, and returns their old lengths. */
export function* normalizeColumns(a: Handle, allocate: Allocator): Task<Handle> {
  const lengths = allocate(realTypeOf(a.type), a.ncols, 1);
  yield* kernels.normalizeColumns({ a, lengths });
  return lengths;
}

/** Y ← Y + factor · X, for column-major matrices. */
export function* addMultiple(y: Handle, factor: number, x: Handle): Task<void> {
  const column = (a: Handle, j: number): Handle => a.block(0, j, a.nrows, 1);
  for (let j = 0; j < y.ncols; j++) yield* axpy(y.nrows, factor, column(x, j), column(y, j));
}
