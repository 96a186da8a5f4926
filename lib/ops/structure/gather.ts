/** Selects and permutes rows and columns, in any dtype and layout. */
import { copyElement } from "../../core/elements.js";
import { type Handle, numbersOf } from "../../core/handle.js";
import { TYPES } from "../../core/dtype.js";
import { gatherMatrix, type GatherMatrixArgs, gatherMatrixNow } from "../../native/kernels.js";
import { type Allocator, temporary, uninitialized } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import { LARGEST_PACKED_GATHER, LARGEST_SMALL_COPY } from "../../tuning/ops.js";

/** Valid indices from 0, or undefined for all in their order. */
export type Selection = ArrayLike<number> | undefined;

/** An empty array stands for all. Doubles hold any index that a matrix can have. */
function indexArray(selection: Selection = []): Float64Array {
  const array = numbersOf(temporary(TYPES.float64, selection.length, 1));
  for (let k = 0; k < selection.length; k++) array[k] = selection[k];
  return array;
}

/** The small gather between packed float64 matrices. */
function gatherPacked(from: Handle, rows: Selection, cols: Selection, to: Handle): void {
  const source = numbersOf(from);
  const target = numbersOf(to);
  const { nrows, size } = to;
  for (let j = 0, at = 0; at < size; j++) {
    const start = (cols ? cols[j] : j) * from.nrows;
    for (let i = 0; i < nrows; i++) target[at++] = source[start + (rows ? rows[i] : i)];
  }
}

/** Gathers, or for a large result returns the call that does. */
function startGather(
  from: Handle,
  rows: Selection,
  cols: Selection,
  to: Handle,
): GatherMatrixArgs | undefined {
  if (to.size === 0) return undefined;
  if (to.size <= LARGEST_SMALL_COPY) {
    for (let j = 0; j < to.ncols; j++) {
      const col = cols ? cols[j] : j;
      for (let i = 0; i < to.nrows; i++) copyElement(from, rows ? rows[i] : i, col, to, i, j);
    }
    return undefined;
  }
  const conjugates = from.conjugated !== to.conjugated;
  return { from, to, rows: indexArray(rows), cols: indexArray(cols), conjugates };
}

/** to(i, j) ← from(rows[i], cols[j]). The two must not overlap. */
export function* gather(from: Handle, rows: Selection, cols: Selection, to: Handle): Task<void> {
  const call = startGather(from, rows, cols, to);
  if (call) yield* gatherMatrix(call);
}

/** The new matrix of the elements a(rows[i], cols[j]), made on this thread. */
export function selectedNow(a: Handle, rows: Selection, cols: Selection): Handle {
  const to = uninitialized(a.type, rows?.length ?? a.nrows, cols?.length ?? a.ncols);
  if (a.packedSize > 0 && to.size <= LARGEST_PACKED_GATHER) {
    gatherPacked(a, rows, cols, to);
  } else {
    const call = startGather(a, rows, cols, to);
    if (call) gatherMatrixNow(call);
  }
  return to;
}

/** The new matrix of the elements a(rows[i], cols[j]). A permutation's `indices` permute it. */
export function* selected(
  a: Handle,
  rows: Selection,
  cols: Selection,
  allocate: Allocator = uninitialized,
): Task<Handle> {
  const to = allocate(a.type, rows?.length ?? a.nrows, cols?.length ?? a.ncols);
  yield* gather(a, rows, cols, to);
  return to;
}
