/** The singular value decomposition. */
import { realTypeOf } from "../../core/dtype.js";
import { type Handle, numbersOf } from "../../core/handle.js";
import { gesdd, gesvd } from "../../lapack/steps.js";
import { type Allocator, temporary, uninitialized } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import { packed } from "../../ops/copy.js";
import { identity } from "../../ops/structure/fill.js";
import { algorithms } from "../../seam/algorithms.js";
import type { Extremes, ScaledSvd, VectorCounts } from "../../seam/spectral.js";
import { checkConverged } from "./convergence.js";
import { scaledCopy, unscale } from "./scaling.js";
import { valuesIn, vectorsIn } from "./subsets.js";

/** How many vectors of one side are wanted: none, min(m, n), or a whole basis. */
export type Extent = "none" | "thin" | "full";

function countOf(extent: Extent, length: number, k: number): number {
  return extent === "none" ? 0 : extent === "thin" ? k : length;
}

/** The SVD of a matrix that is not empty by one of LAPACK's drivers, with the driver's `info`. */
export function* svdByDriver(
  driver: "gesdd" | "gesvd",
  operation: string,
  a: Handle,
  counts: VectorCounts,
  allocate: Allocator,
): Task<ScaledSvd & { info: number }> {
  const { type, nrows: m, ncols: n } = a;
  const k = Math.min(m, n);
  const most = Math.max(counts.left, counts.right);
  const job = most === 0 ? "N" : most > k ? "A" : "S";
  const extent = ({ N: "none", S: "thin", A: "full" } as const)[job];
  const { matrix, exponent } = yield* scaledCopy(operation, a, temporary);
  const s = allocate(realTypeOf(type), k, 1);
  const u = allocate(type, m, countOf(extent, m, k));
  const vt = temporary(type, countOf(extent, n, k), n);
  const { info } = yield* driver === "gesdd"
    ? gesdd(job, m, n, matrix, s, u, vt)
    : gesvd(job, job, m, n, matrix, s, u, vt);
  // LAPACK leaves −0 as it is.
  for (let i = 0; i < k; i++) numbersOf(s)[i] += 0;
  return { u, s, v: yield* packed(vt.adjoint(), allocate), exponent, info };
}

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
  const counts = { left: countOf(left, m, k), right: countOf(right, n, k) };
  if (k === 0) {
    const u = yield* identity(type, m, counts.left, allocate);
    const v = yield* identity(type, n, counts.right, allocate);
    return { u, s: allocate(realTypeOf(type), 0, 1), v, exponent: 0 };
  }
  const most = Math.max(counts.left, counts.right);
  const factors =
    (most <= k ? algorithms().svdShortcut(a, most > 0) : undefined) ??
    (yield* algorithms().svd(operation, a, counts, allocate));
  if (factors) return factors;
  // QR iteration is several times slower, but converges on what divide and conquer may not.
  const retried = yield* svdByDriver("gesvd", operation, a, counts, allocate);
  checkConverged(operation, "gesvd", retried.info);
  return retried;
}

/** A = U diag(s) Vᴴ, with s descending. */
export function* svd(a: Handle, mode: "thin" | "full"): Task<Omit<ScaledSvd, "exponent">> {
  const factors = yield* scaledSvd("svd", a, mode, mode, uninitialized);
  yield* unscale("svd", factors.s, factors.exponent);
  return factors;
}

/** The singular values of a floating matrix, as a real column in descending order. */
export function* singularValues(operation: string, a: Handle, allocate: Allocator): Task<Handle> {
  const { s, exponent } = yield* scaledSvd(operation, a, "none", "none", allocate);
  yield* unscale(operation, s, exponent);
  return s;
}

/** The largest singular values of a floating matrix. U and V mean nothing unless they are wanted. */
export function* largestSvd(
  operation: string,
  a: Handle,
  wanted: Extremes,
): Task<Omit<ScaledSvd, "exponent">> {
  const few = wanted.count > 0 ? yield* algorithms().largestTriplets(a, wanted) : undefined;
  if (few) return few;
  const extent = wanted.wantsVectors ? "thin" : "none";
  const all = yield* scaledSvd(operation, a, extent, extent, temporary);
  const span = { first: 0, count: wanted.count };
  const s = yield* valuesIn(all.s, span);
  yield* unscale(operation, s, all.exponent);
  if (!wanted.wantsVectors) return { u: s, s, v: s };
  return { u: yield* vectorsIn(all.u, span), s, v: yield* vectorsIn(all.v, span) };
}
