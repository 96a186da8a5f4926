/** Selects and permutes rows and columns, in any dtype and layout. */
import { copyElement } from "../../core/elements.js";
import { type Handle, numbersOf } from "../../core/handle.js";
import { TYPES } from "../../core/dtype.js";
import { stridedArgs } from "../../native/layout.js";
import { type Allocator, temporary, uninitialized } from "../../native/memory.js";
import { Routine } from "../../native/routine.js";
import type { Step, Task } from "../../native/task.js";
import { finish, finishNow, LARGEST_SMALL } from "./step.js";

/** Valid indices from 0, or undefined for all in their order. */
export type Selection = ArrayLike<number> | undefined;

/** Up to this many elements `gatherPacked` beats a call to the addon. */
const LARGEST_PACKED = 256;

const gatherRoutine = new Routine("gather");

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

function startGather(from: Handle, rows: Selection, cols: Selection, to: Handle): Step | undefined {
  if (to.size === 0) return undefined;
  if (to.size <= LARGEST_SMALL) {
    for (let j = 0; j < to.ncols; j++) {
      const col = cols ? cols[j] : j;
      for (let i = 0; i < to.nrows; i++) copyElement(from, rows ? rows[i] : i, col, to, i, j);
    }
    return undefined;
  }
  const flip = from.conjugated !== to.conjugated;
  const indices = [indexArray(rows), indexArray(cols)];
  const args = [to.type.code, ...stridedArgs(from), ...stridedArgs(to), ...indices, flip];
  return { routine: gatherRoutine, args };
}

/** to(i, j) ← from(rows[i], cols[j]). The two must not overlap. */
export function* gather(from: Handle, rows: Selection, cols: Selection, to: Handle): Task<void> {
  yield* finish(startGather(from, rows, cols, to));
}

/** The new matrix of the elements a(rows[i], cols[j]), made on this thread. */
export function selectedNow(a: Handle, rows: Selection, cols: Selection): Handle {
  const to = uninitialized(a.type, rows?.length ?? a.nrows, cols?.length ?? a.ncols);
  if (a.packedSize > 0 && to.size <= LARGEST_PACKED) gatherPacked(a, rows, cols, to);
  else finishNow(startGather(a, rows, cols, to));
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
