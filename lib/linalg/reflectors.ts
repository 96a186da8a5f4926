/** Products of Householder reflectors, Q = H₀ H₁ …, in compact WY blocks that run as gemm. */
import type { Handle } from "../core/handle.js";
import { stridedArgs } from "../native/layout.js";
import { type Allocator, temporary } from "../native/memory.js";
import { Routine } from "../native/routine.js";
import type { Step, Task } from "../native/task.js";

/** Every handle here is column-major, and may be a block of a larger matrix. */
export interface Reflectors {
  /** The vectors lie below the diagonal, as geqrf leaves them. The rest is not read. */
  readonly v: Handle;
  /** The triangular factors of the blocks, side by side. Its height is the width of a block. */
  readonly t: Handle;
}

const blockRoutine = new Routine("blockReflectors");
const applyRoutine = new Routine("applyReflectors");
const formRoutine = new Routine("formReflectors");
const expandRoutine = new Routine("expandReflectors");

/** The arguments that `readReflectors` in the addon reads. */
export function reflectorArgs({ v, t }: Reflectors): unknown[] {
  return [...stridedArgs(v), ...stridedArgs(t)];
}

function stepOn(routine: Routine, reflectors: Reflectors, ...rest: unknown[]): Step {
  return { routine, args: [reflectors.v.type.code, ...reflectorArgs(reflectors), ...rest] };
}

/** Wide blocks make gemm efficient, but the work on their triangles grows with the width. */
function blockWidth(count: number): number {
  return count > 1500 ? 128 : count > 400 ? 64 : Math.max(1, Math.min(32, count));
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
  const reflectors = withRoomForFactors(v, allocate);
  const scalars = tau.block(0, 0, reflectors.t.ncols, 1);
  if (v.size > 0) yield stepOn(blockRoutine, reflectors, ...stridedArgs(scalars));
  return reflectors;
}

/** Overwrites C with Q C, or Qᴴ C. */
export function* applyReflectors(reflectors: Reflectors, c: Handle, adjoint = false): Task<void> {
  if (c.size > 0) yield stepOn(applyRoutine, reflectors, ...stridedArgs(c), adjoint);
}

/** Fills `q` with as many of Q's leading columns as it has room for. It must not overlap V. */
export function* formReflectors(reflectors: Reflectors, q: Handle): Task<void> {
  if (q.size > 0) yield stepOn(formRoutine, reflectors, ...stridedArgs(q));
}

/** Fills C with Q's leading columns times `top`, which has a row for each reflector. */
export function* expandReflectors(reflectors: Reflectors, top: Handle, c: Handle): Task<void> {
  if (c.size > 0) yield stepOn(expandRoutine, reflectors, ...stridedArgs(top), ...stridedArgs(c));
}
