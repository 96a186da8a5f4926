/** The passes over a matrix that least squares needs besides its factorizations. */
import { axpy } from "../../blas/steps.js";
import { realTypeOf } from "../../core/dtype.js";
import type { Handle } from "../../core/handle.js";
import { stridedArgs } from "../../native/layout.js";
import { type Allocator, temporary } from "../../native/memory.js";
import { Routine } from "../../native/routine.js";
import type { Task } from "../../native/task.js";
import { packed } from "../../ops/copy.js";
import { sourceArgs } from "../working-copy.js";

const normalizeRoutine = new Routine("normalizeColumns");
const residualRoutine = new Routine("preciseResidual");

/** Scales the columns of a column-major matrix to unit length, and returns their old lengths. */
export function* normalizeColumns(a: Handle, allocate: Allocator): Task<Handle> {
  const lengths = allocate(realTypeOf(a.type), a.ncols, 1);
  const args = [a.type.code, ...stridedArgs(a), ...stridedArgs(lengths)];
  yield { routine: normalizeRoutine, args };
  return lengths;
}

/** B − A X − Y in a temporary, computed in twice the working precision. */
export function* preciseResidual(b: Handle, a: Handle, x: Handle, y?: Handle): Task<Handle> {
  const residual = yield* packed(b, temporary);
  const others = [x, y ?? x.block(0, 0, 0, 0), residual].flatMap(stridedArgs);
  yield { routine: residualRoutine, args: [a.type.code, ...sourceArgs(a), ...others] };
  return residual;
}

/** Y ← Y + factor · X, for column-major matrices. */
export function* addMultiple(y: Handle, factor: number, x: Handle): Task<void> {
  const column = (a: Handle, j: number): Handle => a.block(0, j, a.nrows, 1);
  for (let j = 0; j < y.ncols; j++) yield* axpy(y.nrows, factor, column(x, j), column(y, j));
}
