/** QR with column pivoting, which reveals the rank. */
import { imagPart, realPart } from "../core/complex.js";
import { readElement } from "../core/elements.js";
import type { Handle } from "../core/handle.js";
import { geqp3 } from "../lapack/steps.js";
import { integers, temporary, uninitialized } from "../native/memory.js";
import type { Task } from "../native/task.js";
import { algorithms } from "../seam/algorithms.js";
import { LEAST_SIZE_TO_REDUCE } from "../tuning/factorizations.js";
import { rescale, safeCopy, timesPowerOfTwo } from "./exponents.js";
import {
  factorQr,
  factorsInPlace,
  formQ,
  formR,
  type QrFactors,
  thinQTimes,
  withExponent,
} from "./qr.js";

/** A with its columns in `order` is Q R. */
export interface PivotedQrFactors {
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

/** Factors a copy of A with LAPACK's geqp3, for the length of the running task. */
export function* factorPivoted(operation: string, a: Handle): Task<PivotedQrFactors> {
  const { nrows, ncols, type } = a;
  const k = Math.min(nrows, ncols);
  const { matrix, exponent } = yield* safeCopy(operation, a, temporary);
  const pivots = integers(ncols);
  const tau = temporary(type, k, 1);
  if (k > 0) yield* geqp3(nrows, ncols, matrix, pivots, tau);
  const q = yield* algorithms().reflectorProduct(matrix, tau);
  return {
    factors: withExponent(factorsInPlace(matrix, q), exponent),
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
  // Pivoting is slow, so a tall matrix leaves it to the R of a plain QR.
  const isTall = a.nrows >= 2 * a.ncols && a.size >= LEAST_SIZE_TO_REDUCE;
  const outer = isTall ? yield* factorQr("qrPivoted", a, temporary) : undefined;
  const reduced = outer ? yield* formR({ ...outer, exponent: 0 }, temporary) : a;
  const { factors, order } = yield* factorPivoted("qrPivoted", reduced);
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
