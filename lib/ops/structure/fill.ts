/** Constant matrices, identities and triangles, in any dtype and layout. */
import type { ElementType, Scalar } from "../../core/dtype.js";
import { oneOf, writeElement, zeroOf } from "../../core/elements.js";
import { Handle } from "../../core/handle.js";
import { stridedArgs } from "../../native/layout.js";
import { type Allocator, uninitialized } from "../../native/memory.js";
import { Routine } from "../../native/routine.js";
import type { Step, Task } from "../../native/task.js";
import { finish, finishNow, LARGEST_SMALL } from "./step.js";

/** The lower or the upper triangle. */
export type Triangle = "L" | "U";

const fillBandRoutine = new Routine("fillBand");

/** Sets diagonals `first` to `last`, where diagonal k holds the elements (i, i + k). */
function startFill(a: Handle, value: Scalar, first = -a.nrows, last = a.ncols): Step | undefined {
  if (a.size === 0) return undefined;
  if (a.size <= LARGEST_SMALL) {
    for (let j = 0; j < a.ncols; j++) {
      const end = Math.min(a.nrows, j - first + 1);
      for (let i = Math.max(0, j - last); i < end; i++) writeElement(a, i, j, value);
    }
    return undefined;
  }
  const { type, conjugated } = a;
  const stored = new Handle(new type.Storage(type.lanes), type, 1, 1, 1, 1, 0, conjugated);
  writeElement(stored, 0, 0, value);
  const args = [type.code, ...stridedArgs(a), stored.data, first, last];
  return { routine: fillBandRoutine, args };
}

function startTriangle(a: Handle, triangle: Triangle, k: number): Step | undefined {
  const edge = Math.max(-a.nrows, Math.min(a.ncols, k));
  return triangle === "L"
    ? startFill(a, zeroOf(a.type), edge + 1, a.ncols)
    : startFill(a, zeroOf(a.type), -a.nrows, edge - 1);
}

/** Sets every element, on this thread. The value is of the dtype's own kind: see `toScalar`. */
export function fillNow(a: Handle, value: Scalar): void {
  finishNow(startFill(a, value));
}

/** Sets every element; to zero by default. */
export function* fill(a: Handle, value: Scalar = zeroOf(a.type)): Task<void> {
  yield* finish(startFill(a, value));
}

/** Zeroes what lies beyond diagonal k, on this thread. */
export function keepTriangleNow(a: Handle, triangle: Triangle, k = 0): void {
  finishNow(startTriangle(a, triangle, k));
}

/** Zeroes what lies beyond diagonal k: above it for "L", below it for "U". */
export function* keepTriangle(a: Handle, triangle: Triangle, k = 0): Task<void> {
  yield* finish(startTriangle(a, triangle, k));
}

/** Sets the main diagonal, on this thread; to one by default. */
export function setDiagonal(a: Handle, value: Scalar = oneOf(a.type)): void {
  const length = Math.min(a.nrows, a.ncols);
  for (let i = 0; i < length; i++) writeElement(a, i, i, value);
}

/** A new matrix with ones on its diagonal and zeros elsewhere. */
export function* identity(
  type: ElementType,
  nrows: number,
  ncols = nrows,
  allocate: Allocator = uninitialized,
): Task<Handle> {
  const a = allocate(type, nrows, ncols);
  yield* fill(a);
  setDiagonal(a);
  return a;
}
