/** The bidiagonal form, and the SVD in the stages of LAPACK's gesdd. */
import { realTypeOf } from "../../../core/dtype.js";
import type { Handle } from "../../../core/handle.js";
import { bdsqr } from "../../../lapack/steps.js";
import { applyQ, factorQr, type QrFactors, thinQTimes } from "../../../linalg/qr.js";
import { onTallForm, type ScaledCopy, scaledCopy } from "../../../linalg/spectral/scaling.js";
import * as kernels from "../../../native/kernels.js";
import { type Allocator, temporary, uninitialized } from "../../../native/memory.js";
import type { Task } from "../../../native/task.js";
import type { ScaledBidiagonal, ScaledSvd, VectorCounts } from "../../../seam/spectral.js";
import { LEAST_ASPECT_PERCENT_FOR_QR, LEAST_ROWS_FOR_QR } from "../../../tuning/spectral.js";
import { applyBasis, type Basis, basisWithoutFirstRow, embedded, formBasis } from "./basis.js";

/** A scaled copy that has the singular values of a tall A: of A, or of its R. */
interface Core extends ScaledCopy {
  readonly qr: QrFactors | undefined;
}

function* coreOf(operation: string, tall: Handle): Task<Core> {
  if (tall.nrows < Math.max(LEAST_ROWS_FOR_QR, (LEAST_ASPECT_PERCENT_FOR_QR * tall.ncols) / 100)) {
    const { matrix, exponent } = yield* scaledCopy(operation, tall, temporary);
    return { matrix, exponent, qr: undefined };
  }
  const qr = yield* factorQr(operation, tall, temporary);
  const { matrix, exponent } = yield* scaledCopy(operation, qr.upper, temporary, "upper");
  return { matrix, exponent: exponent + qr.exponent, qr };
}

/** core = left · B · rightᴴ. The core then holds the left reflectors. */
function* bidiagonalInPlace(
  core: Handle,
  allocateD: Allocator,
): Task<{ d: Handle; e: Handle; left: Basis; right: Basis }> {
  const { type, ncols: n } = core;
  const d = allocateD(realTypeOf(type), n, 1);
  const e = temporary(d.type, n - 1, 1);
  const left = { v: core, tau: temporary(type, n, 1) };
  const right = basisWithoutFirstRow(type, n);
  yield* kernels.bidiagonalize({
    a: core,
    d,
    e,
    leftTau: left.tau,
    right: right.v,
    rightTau: right.tau,
  });
  return { d, e, left, right };
}

/** See `Spectral`. */
export function* bidiagonalize(operation: string, tall: Handle): Task<ScaledBidiagonal> {
  const n = tall.ncols;
  const { matrix, exponent, qr } = yield* coreOf(operation, tall);
  const { d, e, left, right } = yield* bidiagonalInPlace(matrix, temporary);
  const ofCore = yield* formBasis(left, matrix.nrows, n, qr ? temporary : uninitialized);
  const u = qr ? yield* thinQTimes(qr, ofCore) : ofCore;
  return { u, d, e, v: yield* formBasis(right, n, n, uninitialized), exponent };
}

/** One side of a core's SVD: how many vectors, and where they go. */
interface Side {
  readonly count: number;
  readonly allocate: Allocator;
}

/** Room for the bidiagonal matrix's vectors. If they can, they become the core's in place. */
function roomForVectors(core: Handle, nrows: number, { count, allocate }: Side): Handle {
  const n = core.ncols;
  const isFinal = !core.type.isComplex && nrows === n && count === n;
  return (isFinal ? allocate : temporary)(realTypeOf(core.type), n, n);
}

function* backTransformed(basis: Basis, small: Handle, nrows: number, side: Side): Task<Handle> {
  if (side.count === 0) return small;
  const { type } = basis.v;
  const isFinal = small.type === type && small.nrows === nrows;
  const vectors = isFinal ? small : yield* embedded(small, type, nrows, side.count, side.allocate);
  yield* applyBasis(basis, vectors);
  return vectors;
}

/** The left vectors of Q R, from those of R. */
function* throughQr(qr: QrFactors, ofR: Handle, { count, allocate }: Side): Task<Handle> {
  if (count === ofR.ncols) return yield* thinQTimes(qr, ofR, allocate);
  const u = yield* embedded(ofR, ofR.type, qr.nrows, count, allocate);
  yield* applyQ(qr, u);
  return u;
}

/** See `Spectral`. */
export function* svd(
  operation: string,
  a: Handle,
  counts: VectorCounts,
  allocate: Allocator,
): Task<ScaledSvd | undefined> {
  const { matrix, exponent, qr } = yield* onTallForm(operation, a, (tall) =>
    coreOf(operation, tall),
  );
  const { nrows: m, ncols: n } = matrix;
  const { d: s, e, left, right } = yield* bidiagonalInPlace(matrix, allocate);
  if (counts.left === 0 && counts.right === 0) {
    const { info } = yield* bdsqr("U", n, 0, 0, 0, s, e, undefined, undefined, undefined);
    return info === 0 ? { u: s, s, v: s, exponent } : undefined;
  }
  const isWide = a.nrows < a.ncols;
  const long = { count: isWide ? counts.right : counts.left, allocate };
  const short = { count: isWide ? counts.left : counts.right, allocate };
  const ofCore = qr ? { count: Math.min(n, long.count), allocate: temporary } : long;
  const smallU = roomForVectors(matrix, m, ofCore);
  const smallV = roomForVectors(matrix, n, short);
  const { converged } = yield* kernels.divideAndConquer({ right: smallV, left: smallU, d: s, e });
  if (!converged) return undefined;
  const coreU = yield* backTransformed(left, smallU, m, ofCore);
  const v = yield* backTransformed(right, smallV, n, short);
  const u = qr && long.count > 0 ? yield* throughQr(qr, coreU, long) : coreU;
  return isWide ? { u: v, s, v: u, exponent } : { u, s, v, exponent };
}
