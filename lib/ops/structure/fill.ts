/** Constant matrices, identities and triangles, in any dtype and layout. */
import type { ElementType, Scalar } from "../../core/dtype.js";
import { oneOf, writeElement, zeroOf } from "../../core/elements.js";
import type { Handle } from "../../core/handle.js";
import { fillBand, type FillBandArgs, fillBandNow } from "../../native/kernels.js";
import { type Allocator, uninitialized } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import { LARGEST_SMALL_COPY } from "../../tuning/ops.js";

/** The lower or the upper triangle. */
export type Triangle = "L" | "U";

/**
 * Sets diagonals `first` to `last`, where diagonal k holds the elements (i, i + k). For a large
 * matrix it only returns the call that does so.
 */
function startFill(
  a: Handle,
  scalar: Scalar,
  first = -a.nrows,
  last = a.ncols,
): FillBandArgs | undefined {
  if (a.size > LARGEST_SMALL_COPY) {
    const value = uninitialized(a.type, 1, 1);
    writeElement(a.conjugated ? value.conjugate() : value, 0, 0, scalar);
    return { a, value, first, last };
  }
  for (let j = 0; j < a.ncols && a.nrows > 0; j++) {
    const end = Math.min(a.nrows, j - first + 1);
    for (let i = Math.max(0, j - last); i < end; i++) writeElement(a, i, j, scalar);
  }
  return undefined;
}

/** Sets every element, on this thread. The value is of the dtype's own kind: see `toScalar`. */
export function fillNow(a: Handle, value: Scalar): void {
  const call = startFill(a, value);
  if (call) fillBandNow(call);
}

/** Sets every element; to zero by default. */
export function* fill(a: Handle, value: Scalar = zeroOf(a.type)): Task<void> {
  const call = startFill(a, value);
  if (call) yield* fillBand(call);
}

/** Zeroes what lies beyond diagonal k, on this thread: above it for "L", below it for "U". */
export function keepTriangleNow(a: Handle, triangle: Triangle, k = 0): void {
  const edge = Math.max(-a.nrows, Math.min(a.ncols, k));
  const call =
    triangle === "L"
      ? startFill(a, zeroOf(a.type), edge + 1, a.ncols)
      : startFill(a, zeroOf(a.type), -a.nrows, edge - 1);
  if (call) fillBandNow(call);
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
