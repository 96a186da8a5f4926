/** Takes vectors from the basis of a reduced matrix back to that of the original. */
import type { ElementType } from "../../../core/dtype.js";
import type { Handle } from "../../../core/handle.js";
import { type Allocator, temporary } from "../../../native/memory.js";
import type { Task } from "../../../native/task.js";
import { copy } from "../../../ops/copy.js";
import { realView } from "../../../ops/structure/convert.js";
import { identity } from "../../../ops/structure/fill.js";
import { applyReflectors, blockReflectors, formReflectors } from "../../../linalg/reflectors.js";

/** The reflectors of a reduction. Where `v` is a row short, they leave the first row alone. */
export interface Basis {
  readonly v: Handle;
  readonly tau: Handle;
}

/** Room for the reflectors that act on all but the first of n rows. */
export function basisWithoutFirstRow(type: ElementType, n: number): Basis {
  return { v: temporary(type, n - 1, n - 1), tau: temporary(type, n - 1, 1) };
}

/** An identity of the given type and shape with `corner`, which may be real, at its top left. */
export function* embedded(
  corner: Handle,
  type: ElementType,
  nrows: number,
  ncols: number,
  allocate: Allocator,
): Task<Handle> {
  const whole = yield* identity(type, nrows, ncols, allocate);
  const target = whole.block(0, 0, corner.nrows, corner.ncols);
  yield* copy(corner, corner.type === type ? target : realView(target));
  return whole;
}

/** Overwrites C with Q C. */
export function* applyBasis({ v, tau }: Basis, c: Handle): Task<void> {
  const rows = c.block(c.nrows - v.nrows, 0, v.nrows, c.ncols);
  yield* applyReflectors(yield* blockReflectors(v, tau), rows);
}

/** The leading columns of Q. */
export function* formBasis(
  { v, tau }: Basis,
  nrows: number,
  ncols: number,
  allocate: Allocator,
): Task<Handle> {
  const q = yield* identity(v.type, nrows, ncols, allocate);
  const skipped = nrows - v.nrows;
  const corner = q.block(skipped, skipped, v.nrows, ncols - skipped);
  yield* formReflectors(yield* blockReflectors(v, tau), corner);
  return q;
}
