/** Tests on all elements. Each is a comparison of two matrices, which stops at a difference. */
import type { Complex } from "../../core/complex.js";
import type { Scalar } from "../../core/dtype.js";
import { readElement } from "../../core/elements.js";
import type { Handle } from "../../core/handle.js";
import { compareMatricesNow } from "../../native/kernels.js";
import { zeros } from "../../native/memory.js";
import { LARGEST_SMALL_COPY } from "../../tuning/ops.js";
import { laneView } from "./convert.js";

function isWithin(distance: number, size: number, rtol: number, atol: number): boolean {
  return distance < Infinity && (distance <= atol || distance <= atol + rtol * size);
}

function areCloseComplex(x: Complex, y: Complex, rtol: number, atol: number): boolean {
  if (x.re === y.re && x.im === y.im) return true;
  // Halved, so that the magnitude of a finite number is finite.
  const halfSize = Math.max(Math.hypot(x.re / 2, x.im / 2), Math.hypot(y.re / 2, y.im / 2));
  return isWithin(Math.hypot(x.re - y.re, x.im - y.im), halfSize, 2 * rtol, atol);
}

function areClose(x: Scalar, y: Scalar, rtol: number, atol: number): boolean {
  if (typeof x === "object") return areCloseComplex(x, y as Complex, rtol, atol);
  if (x === y) return true;
  // Both are numbers or both bigints, whose difference is exact.
  const distance = Math.abs(Number((x as number) - (y as number)));
  return isWithin(distance, Math.max(Math.abs(Number(x)), Math.abs(Number(y))), rtol, atol);
}

/**
 * Whether each pair is equal, or finite with |x − y| ≤ atol + rtol · max(|x|, |y|). The handles
 * have one dtype and shape.
 */
export function allClose(a: Handle, b: Handle, rtol = 0, atol = 0, skipsDiagonal = false): boolean {
  if (a.size === 0) return true;
  if (a.size > LARGEST_SMALL_COPY && (a.type.isFloat || (rtol === 0 && atol === 0))) {
    const conjugates = a.conjugated !== b.conjugated;
    return compareMatricesNow({ a, b, conjugates, rtol, atol, skipsDiagonal }).areClose;
  }
  for (let j = 0; j < a.ncols; j++) {
    for (let i = 0; i < a.nrows; i++) {
      if (skipsDiagonal && i === j) continue;
      if (!areClose(readElement(a, i, j), readElement(b, i, j), rtol, atol)) return false;
    }
  }
  return true;
}

function zerosLike({ type, nrows, ncols }: Handle): Handle {
  return zeros(type, 1, 1).relaid(nrows, ncols, 0, 0, 0);
}

/** Whether an element, or a part of one, is NaN. */
export function hasNaN(a: Handle): boolean {
  return a.type.isFloat && !allClose(a, a);
}

/** Whether no element has a part that is NaN or infinite. */
export function isAllFinite(a: Handle): boolean {
  if (a.type.isComplex) return isAllFinite(laneView(a, 0)) && isAllFinite(laneView(a, 1));
  return !a.type.isFloat || allClose(a, zerosLike(a), 0, Infinity);
}

/** Whether every element off the main diagonal is zero. */
export function isDiagonal(a: Handle): boolean {
  return allClose(a, zerosLike(a), 0, 0, true);
}
