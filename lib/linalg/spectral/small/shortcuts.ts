/**
 * Small problems, in one call on this thread and without the cost of a task. Each function gives
 * undefined for whatever is large or needs care, and leaves that to the staged path.
 */
import { complexTypeOf, realTypeOf } from "../../../core/dtype.js";
import type { Handle } from "../../../core/handle.js";
import { uninitialized } from "../../../native/memory.js";
import { Routine } from "../../../native/routine.js";
import type { Eigensystem, HermitianEigensystem, ScaledSvd, SchurFactors } from "../results.js";
import { eigOfTwo, svdOfTwo, symeigOfTwo } from "./two-by-two.js";

/** Up to these sizes the unblocked methods beat the stages. */
const LARGEST_ORDER = 24;
const MOST_ELEMENTS = 1024;

/** The jobs of `smallEig` in the addon. */
const LEFT = 1;
const RIGHT = 2;
const SCHUR = 4;

const symeigRoutine = new Routine("smallSymeig");
const svdRoutine = new Routine("smallSvd");
const eigRoutine = new Routine("smallEig");

function isSmall({ type, nrows, ncols, size }: Handle): boolean {
  const order = Math.min(nrows, ncols);
  return type.isFloat && order > 0 && order <= LARGEST_ORDER && size <= MOST_ELEMENTS;
}

function isSmallSquare(a: Handle): boolean {
  return a.nrows === a.ncols && isSmall(a);
}

function isRealOfTwo(a: Handle): boolean {
  return a.nrows === 2 && a.ncols === 2 && !a.type.isComplex;
}

/** Whether the routine solved the problem. It ignores arguments that it has no use for. */
function solves(
  routine: Routine,
  a: Handle,
  job: number,
  values: Handle,
  first: Handle | undefined,
  second?: Handle,
): boolean {
  const { type, data, offset, nrows, ncols, rowStride, colStride, conjugated } = a;
  // prettier-ignore
  return routine.call(
    type.code, data, offset, nrows, ncols, rowStride, colStride, conjugated,
    job, values.data, first?.data, second?.data,
  ) === 0;
}

/** As `symeig`. `vectors` means nothing unless it is wanted. */
export function symeigShortcut(a: Handle, wantsVectors: boolean): HermitianEigensystem | undefined {
  if (!isSmallSquare(a)) return undefined;
  if (isRealOfTwo(a)) return symeigOfTwo(a, wantsVectors);
  const values = uninitialized(realTypeOf(a.type), a.nrows, 1);
  const vectors = wantsVectors ? uninitialized(a.type, a.nrows, a.nrows) : values;
  return solves(symeigRoutine, a, +wantsVectors, values, vectors) ? { values, vectors } : undefined;
}

/** The thin SVD, with an exponent of 0. U and V mean nothing unless they are wanted. */
export function svdShortcut(a: Handle, wantsVectors: boolean): ScaledSvd | undefined {
  if (!isSmall(a)) return undefined;
  if (isRealOfTwo(a)) return svdOfTwo(a, wantsVectors);
  const { type, nrows: m, ncols: n } = a;
  const k = Math.min(m, n);
  const s = uninitialized(realTypeOf(type), k, 1);
  const u = wantsVectors ? uninitialized(type, m, k) : s;
  const v = wantsVectors ? uninitialized(type, n, k) : s;
  const isSolved =
    m < n
      ? solves(svdRoutine, a.adjoint(), +wantsVectors, s, v, u)
      : solves(svdRoutine, a, +wantsVectors, s, u, v);
  return isSolved ? { u, s, v, exponent: 0 } : undefined;
}

/** As `eig`, for a real matrix. */
export function eigShortcut(
  a: Handle,
  wantsLeft: boolean,
  wantsRight: boolean,
): Eigensystem | undefined {
  if (a.type.isComplex || !isSmallSquare(a)) return undefined;
  if (isRealOfTwo(a)) return eigOfTwo(a, wantsLeft, wantsRight);
  const n = a.nrows;
  const values = uninitialized(complexTypeOf(a.type), n, 1);
  const left = wantsLeft ? uninitialized(values.type, n, n) : undefined;
  const right = wantsRight ? uninitialized(values.type, n, n) : undefined;
  const job = (wantsLeft ? LEFT : 0) + (wantsRight ? RIGHT : 0);
  return solves(eigRoutine, a, job, values, left ?? right, right)
    ? { values, left, right }
    : undefined;
}

/** The real Schur form. */
export function schurShortcut(a: Handle): SchurFactors | undefined {
  if (a.type.isComplex || !isSmallSquare(a)) return undefined;
  const n = a.nrows;
  const eigvals = uninitialized(complexTypeOf(a.type), n, 1);
  const t = uninitialized(a.type, n, n);
  const q = uninitialized(a.type, n, n);
  return solves(eigRoutine, a, SCHUR, eigvals, t, q) ? { q, t, eigvals } : undefined;
}
