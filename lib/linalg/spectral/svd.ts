/** The singular value decomposition. */
import { realTypeOf } from "../../core/dtype.js";
import type { Handle } from "../../core/handle.js";
import { gesdd, gesvd } from "../../lapack/steps.js";
import { type Allocator, temporary, uninitialized } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import { packed } from "../../ops/copy.js";
import { identity } from "../../ops/structure/fill.js";
import { checkConverged } from "./convergence.js";
import { rescale, scaledCopy } from "./scaling.js";

/** `factor` A = U diag(s) Vᴴ. A side that was not asked for has no columns. */
export interface ScaledSvd {
  readonly u: Handle;
  readonly s: Handle;
  readonly v: Handle;
  /** A power of two, which keeps s from overflow and underflow. */
  readonly factor: number;
}

/** How many vectors of one side are wanted: none, min(m, n), or a whole basis. */
export type Extent = "none" | "thin" | "full";

/** The SVD of a floating matrix, short of undoing the scaling. */
export function* scaledSvd(
  operation: string,
  a: Handle,
  left: Extent,
  right: Extent,
  allocate: Allocator,
): Task<ScaledSvd> {
  const { type, nrows: m, ncols: n } = a;
  const k = Math.min(m, n);
  const job =
    left === "full" || right === "full" ? "A" : left === right && left === "none" ? "N" : "S";
  const [uCount, vCount] = { A: [m, n], S: [k, k], N: [0, 0] }[job];
  const s = allocate(realTypeOf(type), k, 1);
  if (k === 0) {
    const u = yield* identity(type, m, uCount, allocate);
    return { u, s, v: yield* identity(type, n, vCount, allocate), factor: 1 };
  }
  const u = allocate(type, m, uCount);
  const vt = temporary(type, vCount, n);
  const { matrix, factor } = yield* scaledCopy(operation, a, temporary);
  if ((yield* gesdd(job, m, n, matrix, s, u, vt)).info !== 0) {
    const again = yield* scaledCopy(operation, a, temporary);
    checkConverged(operation, "gesvd", (yield* gesvd(job, job, m, n, again.matrix, s, u, vt)).info);
  }
  return { u, s, v: yield* packed(vt.adjoint(), allocate), factor };
}

/** A = U diag(s) Vᴴ, with s descending. */
export function* svd(a: Handle, mode: "thin" | "full"): Task<Omit<ScaledSvd, "factor">> {
  const factors = yield* scaledSvd("svd", a, mode, mode, uninitialized);
  yield* rescale(factors.s, 1 / factors.factor);
  return factors;
}

/** The singular values of a floating matrix, as a real column in descending order. */
export function* singularValues(operation: string, a: Handle, allocate: Allocator): Task<Handle> {
  const { s, factor } = yield* scaledSvd(operation, a, "none", "none", allocate);
  yield* rescale(s, 1 / factor);
  return s;
}
