/** Small problems, in one call on this thread and without the cost of a task. */
import { complexTypeOf, realTypeOf } from "../../../core/dtype.js";
import type { Handle } from "../../../core/handle.js";
import {
  smallEigNow,
  smallSchurNow,
  smallSvdNow,
  smallSymeigNow,
} from "../../../native/kernels.js";
import { uninitialized } from "../../../native/memory.js";
import type {
  Eigensystem,
  HermitianEigensystem,
  ScaledSvd,
  SchurFactors,
  Sides,
} from "../../../seam/spectral.js";
import { LARGEST_UNBLOCKED_ORDER, MOST_UNBLOCKED_ELEMENTS } from "../../../tuning/spectral.js";
import { eigOfTwo, svdOfTwo, symeigOfTwo } from "./two-by-two.js";

function isSmall({ type, nrows, ncols, size }: Handle): boolean {
  const order = Math.min(nrows, ncols);
  const fits = order <= LARGEST_UNBLOCKED_ORDER && size <= MOST_UNBLOCKED_ELEMENTS;
  return type.isFloat && order > 0 && fits;
}

function isSmallSquare(a: Handle): boolean {
  return a.nrows === a.ncols && isSmall(a);
}

function isRealOfTwo(a: Handle): boolean {
  return a.nrows === 2 && a.ncols === 2 && !a.type.isComplex;
}

/** See `SpectralShortcuts`. */
export function symeigShortcut(a: Handle, wantsVectors: boolean): HermitianEigensystem | undefined {
  if (!isSmallSquare(a)) return undefined;
  if (isRealOfTwo(a)) return symeigOfTwo(a, wantsVectors);
  const values = uninitialized(realTypeOf(a.type), a.nrows, 1);
  const vectors = wantsVectors ? uninitialized(a.type, a.nrows, a.nrows) : undefined;
  const { isSolved } = smallSymeigNow({ a, values, vectors });
  return isSolved ? { values, vectors: vectors ?? values } : undefined;
}

/** See `SpectralShortcuts`. */
export function svdShortcut(a: Handle, wantsVectors: boolean): ScaledSvd | undefined {
  if (!isSmall(a)) return undefined;
  if (isRealOfTwo(a)) return svdOfTwo(a, wantsVectors);
  const { type, nrows: m, ncols: n } = a;
  const k = Math.min(m, n);
  const s = uninitialized(realTypeOf(type), k, 1);
  const u = wantsVectors ? uninitialized(type, m, k) : undefined;
  const v = wantsVectors ? uninitialized(type, n, k) : undefined;
  const { isSolved } = smallSvdNow(m < n ? { a: a.adjoint(), s, u: v, v: u } : { a, s, u, v });
  return isSolved ? { u: u ?? s, s, v: v ?? s, exponent: 0 } : undefined;
}

/** See `SpectralShortcuts`. */
export function eigShortcut(a: Handle, { wantsLeft, wantsRight }: Sides): Eigensystem | undefined {
  if (!isSmallSquare(a)) return undefined;
  if (isRealOfTwo(a)) return eigOfTwo(a, wantsLeft, wantsRight);
  const n = a.nrows;
  const values = uninitialized(complexTypeOf(a.type), n, 1);
  const left = wantsLeft ? uninitialized(values.type, n, n) : undefined;
  const right = wantsRight ? uninitialized(values.type, n, n) : undefined;
  return smallEigNow({ a, values, left, right }).isSolved ? { values, left, right } : undefined;
}

/** See `SpectralShortcuts`. */
export function schurShortcut(a: Handle): SchurFactors | undefined {
  if (!isSmallSquare(a)) return undefined;
  const n = a.nrows;
  const eigvals = uninitialized(complexTypeOf(a.type), n, 1);
  const t = uninitialized(a.type, n, n);
  const q = uninitialized(a.type, n, n);
  return smallSchurNow({ a, eigvals, t, q }).isSolved ? { q, t, eigvals } : undefined;
}
