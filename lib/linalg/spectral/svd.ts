/** The singular value decomposition, in the stages of LAPACK's gesdd. */
import { realTypeOf } from "../../core/dtype.js";
import type { Handle } from "../../core/handle.js";
import { bdsqr, gesvd } from "../../lapack/steps.js";
import { type Allocator, temporary, uninitialized } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import { packed } from "../../ops/copy.js";
import { identity } from "../../ops/structure/fill.js";
import { rescale } from "../exponents.js";
import { applyQ, type QrFactors, thinQTimes } from "../qr.js";
import { applyBasis, type Basis, embedded } from "./basis.js";
import { bidiagonalInPlace, coreOf } from "./bidiagonal.js";
import { checkConverged } from "./convergence.js";
import { divideAndConquer } from "./kernels.js";
import type { ScaledSvd } from "./results.js";
import { svdShortcut } from "./small/shortcuts.js";

type SvdFactors = Omit<ScaledSvd, "exponent">;

/** How many vectors of one side are wanted: none, min(m, n), or a whole basis. */
export type Extent = "none" | "thin" | "full";

/** One side of a core's SVD: how many vectors, and where they go. */
interface Side {
  readonly count: number;
  readonly allocate: Allocator;
}

function countOf(extent: Extent, length: number, k: number): number {
  return extent === "none" ? 0 : extent === "thin" ? k : length;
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

/** Undefined if it does not converge. */
function* byDivideAndConquer(
  core: Handle,
  long: Side,
  short: Side,
  allocate: Allocator,
): Task<SvdFactors | undefined> {
  const { nrows: m, ncols: n } = core;
  const { d: s, e, left, right } = yield* bidiagonalInPlace(core, allocate);
  if (long.count === 0 && short.count === 0) {
    const { info } = yield* bdsqr("U", n, 0, 0, 0, s, e, undefined, undefined, undefined);
    return info === 0 ? { u: s, s, v: s } : undefined;
  }
  const smallU = roomForVectors(core, m, long);
  const smallV = roomForVectors(core, n, short);
  if ((yield divideAndConquer([n], s, e, smallV, smallU)) !== 0) return undefined;
  const u = yield* backTransformed(left, smallU, m, long);
  return { u, s, v: yield* backTransformed(right, smallV, n, short) };
}

/** Several times slower, but it converges on what divide and conquer may not. */
function* byQrIteration(
  operation: string,
  core: Handle,
  long: Side,
  allocate: Allocator,
): Task<SvdFactors> {
  const { type, nrows: m, ncols: n } = core;
  const s = allocate(realTypeOf(type), n, 1);
  const u = long.allocate(type, m, Math.max(n, long.count));
  const vt = temporary(type, n, n);
  const { info } = yield* gesvd(u.ncols > n ? "A" : "S", "S", m, n, core, s, u, vt);
  checkConverged(operation, "gesvd", info);
  return { u, s, v: yield* packed(vt.adjoint(), allocate) };
}

/** The left vectors of Q R, from those of R. */
function* throughQr(qr: QrFactors, ofR: Handle, { count, allocate }: Side): Task<Handle> {
  if (count === ofR.ncols) return yield* thinQTimes(qr, ofR, allocate);
  const u = yield* embedded(ofR, ofR.type, qr.nrows, count, allocate);
  yield* applyQ(qr, u);
  return u;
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
  const leftSide = { count: countOf(left, m, k), allocate };
  const rightSide = { count: countOf(right, n, k), allocate };
  const most = Math.max(leftSide.count, rightSide.count);
  const quick = most <= k ? svdShortcut(a, most > 0) : undefined;
  if (quick) return quick;
  if (k === 0) {
    const u = yield* identity(type, m, leftSide.count, allocate);
    const v = yield* identity(type, n, rightSide.count, allocate);
    return { u, s: allocate(realTypeOf(type), 0, 1), v, exponent: 0 };
  }
  const long = m < n ? rightSide : leftSide;
  const short = m < n ? leftSide : rightSide;
  const { matrix, exponent, qr } = yield* coreOf(operation, a);
  const ofCore = qr ? { count: Math.min(k, long.count), allocate: temporary } : long;
  const { u, s, v } =
    (yield* byDivideAndConquer(matrix, ofCore, short, allocate)) ??
    (yield* byQrIteration(operation, (yield* coreOf(operation, a)).matrix, ofCore, allocate));
  const whole = qr && long.count > 0 ? yield* throughQr(qr, u, long) : u;
  return m < n ? { u: v, s, v: whole, exponent } : { u: whole, s, v, exponent };
}

/** A = U diag(s) Vᴴ, with s descending. */
export function* svd(a: Handle, mode: "thin" | "full"): Task<SvdFactors> {
  const factors = yield* scaledSvd("svd", a, mode, mode, uninitialized);
  yield* rescale(factors.s, -factors.exponent);
  return factors;
}

/** The singular values of a floating matrix, as a real column in descending order. */
export function* singularValues(operation: string, a: Handle, allocate: Allocator): Task<Handle> {
  const { s, exponent } = yield* scaledSvd(operation, a, "none", "none", allocate);
  yield* rescale(s, -exponent);
  return s;
}
