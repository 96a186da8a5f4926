/** The bidiagonal decomposition, which is also the first stage of the SVD. */
import { realTypeOf } from "../../core/dtype.js";
import { NonFiniteError } from "../../core/errors.js";
import type { Handle } from "../../core/handle.js";
import { type Allocator, temporary, uninitialized } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import { copy } from "../../ops/copy.js";
import { realView } from "../../ops/structure/convert.js";
import { fill } from "../../ops/structure/fill.js";
import { rescale } from "../exponents.js";
import { factorQr, type QrFactors, thinQTimes } from "../qr.js";
import { checkFinite } from "../working-copy.js";
import { type Basis, basisWithoutFirstRow, formBasis } from "./basis.js";
import { bidiagonalize } from "./kernels.js";
import { type ScaledCopy, scaledCopy } from "./scaling.js";

/** A scaled copy that has A's singular values: of A, or of Aᴴ if A is wide, or of the R of that. */
export interface Core extends ScaledCopy {
  readonly qr: QrFactors | undefined;
}

/** core = left · B · rightᴴ, for the real B with diagonal d and superdiagonal e. */
export interface Bidiagonalization {
  readonly d: Handle;
  readonly e: Handle;
  readonly left: Basis;
  readonly right: Basis;
}

/** From this ratio of rows to columns, a QR factorization first saves more than it costs. */
const LEAST_ASPECT_FOR_QR = 1.6;
const LEAST_ROWS_FOR_QR = 64;

/** Makes the core of a matrix that is not empty. */
export function* coreOf(operation: string, a: Handle): Task<Core> {
  const tall = a.nrows < a.ncols ? a.adjoint() : a;
  try {
    if (tall.nrows < Math.max(LEAST_ROWS_FOR_QR, LEAST_ASPECT_FOR_QR * tall.ncols)) {
      const { matrix, exponent } = yield* scaledCopy(operation, tall, temporary);
      return { matrix, exponent, qr: undefined };
    }
    const qr = yield* factorQr(operation, tall, temporary);
    const { matrix, exponent } = yield* scaledCopy(operation, qr.upper, temporary, "upper");
    return { matrix, exponent: exponent + qr.exponent, qr };
  } catch (error) {
    // The position must be that in A, not in its adjoint.
    if (error instanceof NonFiniteError && tall !== a) checkFinite(operation, a);
    throw error;
  }
}

/** Reduces a core's matrix, which then holds the left reflectors. */
export function* bidiagonalInPlace(a: Handle, allocateD: Allocator): Task<Bidiagonalization> {
  const { type, nrows: m, ncols: n } = a;
  const d = allocateD(realTypeOf(type), n, 1);
  const e = temporary(d.type, n - 1, 1);
  const left = { v: a, tau: temporary(type, n, 1) };
  const right = basisWithoutFirstRow(type, n);
  yield bidiagonalize([m, n], a, d, e, left.tau, right.v, right.tau);
  return { d, e, left, right };
}

/** A = U B Vᴴ, for a floating matrix. B is upper bidiagonal, or lower if A is wide. */
export function* bidiagonal(a: Handle): Task<{ u: Handle; b: Handle; v: Handle }> {
  const { type, nrows: m, ncols: n } = a;
  const k = Math.min(m, n);
  const b = uninitialized(type, k, k);
  if (k === 0) return { u: uninitialized(type, m, 0), b, v: uninitialized(type, n, 0) };

  const { matrix, exponent, qr } = yield* coreOf("bidiagonal", a);
  const { d, e, left, right } = yield* bidiagonalInPlace(matrix, temporary);
  const ofCore = yield* formBasis(left, matrix.nrows, k, qr ? temporary : uninitialized);
  const long = qr ? yield* thinQTimes(qr, ofCore) : ofCore;
  const short = yield* formBasis(right, k, k, uninitialized);

  const upper = realView(m < n ? b.transposed() : b);
  yield* fill(b);
  yield* copy(d, upper.diagonal());
  yield* copy(e, upper.block(0, 1, k - 1, k - 1).diagonal());
  yield* rescale(b, -exponent);
  return m < n ? { u: short, b, v: long } : { u: long, b, v: short };
}
