/** QR with column pivoting, which reveals the rank. */
import { imagPart, realPart } from "../core/complex.js";
import { readElement } from "../core/elements.js";
import type { Handle } from "../core/handle.js";
import { geqp3 } from "../lapack/steps.js";
import { type Allocator, integers, temporary, uninitialized } from "../native/memory.js";
import type { Task } from "../native/task.js";
import { rescale, safeCopy, timesPowerOfTwo } from "./exponents.js";
import { factorQr, formQ, formR, type QrFactors, singleBlock, thinQTimes } from "./qr.js";
import { blockReflectors } from "./reflectors.js";

/** From this many rows for each column, it pays to pivot only the R of a plain QR. */
const LEAST_ASPECT = 2;
const LEAST_SIZE_TO_REDUCE = 4096;

/** A with its columns in `order` is Q R. */
export interface PivotedFactors {
  readonly factors: QrFactors;
  readonly order: Int32Array;
}

/** A with its columns in `order` is Q R, and `rank` of R's pivots exceed the tolerance. */
export interface PivotedQr {
  readonly q: Handle;
  readonly r: Handle;
  readonly order: Int32Array;
  readonly rank: number;
}

/** Factors a copy of A. */
export function* factorPivoted(
  operation: string,
  a: Handle,
  allocate: Allocator,
): Task<PivotedFactors> {
  const { nrows, ncols, type } = a;
  const k = Math.min(nrows, ncols);
  const { matrix, exponent } = yield* safeCopy(operation, a, allocate);
  const pivots = integers(ncols);
  const tau = temporary(type, k, 1);
  if (k > 0) yield* geqp3(nrows, ncols, matrix, pivots, tau);
  return {
    factors: singleBlock(yield* blockReflectors(matrix, tau, allocate), exponent),
    order: pivots.map((pivot, j) => (k > 0 ? pivot - 1 : j)),
  };
}

function countPivots(r: Handle, longerSide: number, tol: number | undefined): number {
  const pivot = (i: number): number => {
    const value = readElement(r, i, i) as number;
    return Math.hypot(realPart(value), imagPart(value));
  };
  let rank = 0;
  while (rank < r.nrows && pivot(rank) > (tol ?? longerSide * r.type.epsilon * pivot(0))) rank++;
  return rank;
}

/** The thin factors, and the number of pivots above `tol`. */
export function* qrPivoted(a: Handle, tol: number | undefined): Task<PivotedQr> {
  const isTall = a.nrows >= LEAST_ASPECT * a.ncols && a.size >= LEAST_SIZE_TO_REDUCE;
  const outer = isTall ? yield* factorQr("qrPivoted", a, temporary) : undefined;
  const reduced = outer ? yield* formR({ ...outer, exponent: 0 }, temporary) : a;
  const { factors, order } = yield* factorPivoted("qrPivoted", reduced, temporary);
  const inner = yield* formQ(factors, outer ? temporary : uninitialized);
  const q = outer ? yield* thinQTimes(outer, inner) : inner;
  // The rank is found before scaling back, which may overflow.
  const exponent = factors.exponent + (outer?.exponent ?? 0);
  const r = yield* formR({ ...factors, exponent: 0 });
  const limit = tol === undefined ? tol : timesPowerOfTwo(tol, exponent);
  const rank = countPivots(r, Math.max(a.nrows, a.ncols), limit);
  yield* rescale(r, -exponent);
  return { q, r, order, rank };
}
