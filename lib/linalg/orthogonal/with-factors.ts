/** What a user does with kept QR factors. Those of LQ are the QR factors of Aᴴ. */
import type { Handle } from "../../core/handle.js";
import { temporary, uninitialized } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import { packed } from "../../ops/copy.js";
import { rescale, safeCopy } from "../exponents.js";
import {
  atSomeScale,
  isAllFinite,
  largestPart,
  leastRightSide,
  overflowError,
} from "../overflow.js";
import { applyQ, factorQr, formR, type QrFactors, thinQTimes, withExponent } from "../qr.js";
import { singularError } from "../square/system.js";
import { workingCopy } from "../working-copy.js";
import { TallQr } from "./full-rank.js";

/** A new matrix: Q C, or C Q on the right side, with Qᴴ for `adjoint`. */
export function* timesQ(
  factors: QrFactors,
  c: Handle,
  onRight: boolean,
  adjoint: boolean,
): Task<Handle> {
  const { matrix, exponent } = yield* safeCopy("applyQ", c, onRight ? temporary : uninitialized);
  // C Q = (Qᴴ Cᴴ)ᴴ
  const work = onRight ? yield* packed(matrix.adjoint(), temporary) : matrix;
  yield* applyQ(factors, work, adjoint !== onRight);
  yield* rescale(work, -exponent);
  return onRight ? yield* packed(work.adjoint()) : work;
}

function* fullRank(factors: QrFactors, mayScaleColumns: boolean): Task<TallQr> {
  const least = factors.upper.type.epsilon * Math.sqrt(factors.nrows);
  const qr = yield* TallQr.of("solve", factors, mayScaleColumns ? least : 0);
  if (qr.rcond >= least) return qr;
  throw singularError("solve", qr.rcond, "rank deficient", "lstsq");
}

/** Solves with the matrix that the factors are of, or with its adjoint. Overwrites B. */
function* solveUnscaled(factors: QrFactors, b: Handle, adjoint: boolean): Task<Handle> {
  if (factors.nrows >= factors.upper.ncols) {
    const qr = yield* fullRank(factors, true);
    return yield* adjoint ? qr.leastNorm(b, uninitialized) : qr.leastSquares(b, uninitialized);
  }
  // Q is square and R is wide, so Rᴴ needs a factorization of its own. A small column of Rᴴ is the
  // very sign of a low rank, and must not be scaled up.
  const r = yield* formR(factors, temporary);
  const qr = yield* fullRank(yield* factorQr("solve", r, temporary, true), false);
  if (adjoint) return yield* thinQTimes(factors, yield* qr.leastSquares(b, temporary));
  yield* applyQ(factors, b, true);
  return yield* qr.leastNorm(b, uninitialized);
}

/** The least-squares or least-norm solution of A X = B, or of Aᴴ X = B, for an A of full rank. */
export function* solveWithQr(factors: QrFactors, b: Handle, adjoint: boolean): Task<Handle> {
  const { matrix: work } = yield* workingCopy("solve", b, temporary);
  const least = leastRightSide(b, yield* largestPart(factors.upper, true));
  const found = yield* atSomeScale(b, work, undefined, [Math.max(0, least), least], function* () {
    const x = yield* solveUnscaled(withExponent(factors, 0), work, adjoint);
    return (yield* isAllFinite(x)) ? x : undefined;
  });
  if (!found) throw overflowError("solve", b);
  yield* rescale(found.result, factors.exponent, undefined, found.undo);
  return found.result;
}
