/** Products of Householder reflectors, Q = H₀ H₁ …, in compact WY blocks that run as gemm. */
import type { Handle } from "../core/handle.js";
import * as kernels from "../native/kernels.js";
import { type Allocator, temporary } from "../native/memory.js";
import type { Task } from "../native/task.js";
import {
  MOST_REFLECTORS_IN_DOUBLE_BLOCKS,
  MOST_REFLECTORS_IN_SINGLE_BLOCKS,
  REFLECTORS_PER_BLOCK,
} from "../tuning/factorizations.js";

/** Every handle here is column-major, and may be a block of a larger matrix. */
export interface Reflectors {
  /** The vectors lie below the diagonal, as geqrf leaves them. The rest is not read. */
  readonly v: Handle;
  /** The triangular factors of the blocks, side by side. Its height is the width of a block. */
  readonly t: Handle;
}

function blockWidth(count: number): number {
  if (count > MOST_REFLECTORS_IN_DOUBLE_BLOCKS) return 4 * REFLECTORS_PER_BLOCK;
  if (count > MOST_REFLECTORS_IN_SINGLE_BLOCKS) return 2 * REFLECTORS_PER_BLOCK;
  return Math.max(1, Math.min(REFLECTORS_PER_BLOCK, count));
}

/** Reflectors whose triangular factors are yet to be computed. */
export function withRoomForFactors(v: Handle, allocate: Allocator): Reflectors {
  const count = Math.min(v.nrows, v.ncols);
  return { v, t: allocate(v.type, blockWidth(count), count) };
}

/**
 * Groups the reflectors that geqrf, geqp3, gehrd, sytrd ("L") or gebrd left. `v` is the block whose
 * diagonal holds their implied ones, and the column `tau` starts with their scalars.
 */
export function* blockReflectors(
  v: Handle,
  tau: Handle,
  allocate: Allocator = temporary,
): Task<Reflectors> {
  const { t } = withRoomForFactors(v, allocate);
  if (v.size > 0) yield* kernels.blockReflectors({ v, t, tau: tau.block(0, 0, t.ncols, 1) });
  return { v, t };
}

/** Overwrites C with Q C, or Qᴴ C. */
export function* applyReflectors({ v, t }: Reflectors, c: Handle, adjoint = false): Task<void> {
  if (c.size > 0) yield* kernels.applyReflectors({ v, t, c, adjoint });
}

/** Fills `q` with as many of Q's leading columns as it has room for. It must not overlap V. */
export function* formReflectors({ v, t }: Reflectors, q: Handle): Task<void> {
  if (q.size > 0) yield* kernels.formReflectors({ v, t, q });
}

/** Fills C with Q's leading columns times `top`, which has a row for each reflector. */
export function* expandReflectors({ v, t }: Reflectors, top: Handle, c: Handle): Task<void> {
  if (c.size > 0) yield* kernels.expandReflectors({ v, t, top, c });
}
