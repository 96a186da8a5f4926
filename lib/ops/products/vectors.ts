/** Products and directions of vectors. Each is given as a column. */
import type { Scalar } from "../../core/dtype.js";
import { readElement, writeElement } from "../../core/elements.js";
import { ArgumentError } from "../../core/errors.js";
import { type Handle, numbersOf } from "../../core/handle.js";
import { expected } from "../../core/wording.js";
import { uninitialized } from "../../native/memory.js";
import { algorithms } from "../../seam/algorithms.js";
import { normNow } from "../norm.js";
import { wideTypeOf } from "../reduce/kinds.js";
import { innerProduct } from "../reduce/totals.js";
import { ringOf } from "../scalars.js";

/** xᴴ y. */
export function dot(x: Handle, y: Handle): Scalar {
  return x.type.isFloat ? algorithms().dot(x, y) : innerProduct(x, y);
}

/** Writes x × y into a column of three. */
export function crossInto(x: Handle, y: Handle, result: Handle): void {
  const ring = ringOf(x.type);
  for (let i = 0; i < 3; i++) {
    const next = (i + 1) % 3;
    const last = (i + 2) % 3;
    const forwards = ring.multiply(readElement(x, next, 0), readElement(y, last, 0));
    const backwards = ring.multiply(readElement(x, last, 0), readElement(y, next, 0));
    writeElement(result, i, 0, ring.subtract(forwards, backwards));
  }
}

/** Writes x · scale / divisor into a packed vector, which may be x. */
function rescale(x: Handle, scale: number, divisor: number, result: Handle): void {
  const source = numbersOf(x);
  const target = numbersOf(result);
  const { isComplex, lanes } = x.type;
  const imaginaryScale = x.conjugated ? -scale : scale;
  const { nrows } = x;
  const step = x.rowStride * lanes;
  for (let i = 0, at = x.offset * lanes; i < nrows; i++, at += step) {
    target[i * lanes] = (source[at] * scale) / divisor;
    if (isComplex) target[2 * i + 1] = (source[at + 1] * imaginaryScale) / divisor;
  }
}

/** Writes the floating x over its length into a packed vector. Throws if x has no direction. */
export function normalizeInto(operation: string, x: Handle, result: Handle): void {
  const length = normNow(x);
  if (length === 0 && x.nrows > 0) {
    throw new ArgumentError(expected(operation, "a vector with a direction", "a zero vector"));
  }
  // A length that overflows, or is too small to have all its digits, is measured at another scale.
  const isExtreme = length === Infinity || length < 2 ** -1000;
  if (!isExtreme || x.type.bytes === 4 * x.type.lanes) return rescale(x, 1, length, result);
  rescale(x, length < 1 ? 2 ** 100 : 2 ** -100, 1, result);
  const scaled = result.relaid(x.nrows, 1, 1, x.nrows, 0);
  rescale(scaled, 1, normNow(scaled), result);
}

/** The angle between floating vectors, as vectors over the reals. */
export function angle(x: Handle, y: Handle): number {
  const type = wideTypeOf(x.type);
  const u = uninitialized(type, x.nrows, 1);
  const v = uninitialized(type, x.nrows, 1);
  normalizeInto("angle", x, u);
  normalizeInto("angle", y, v);
  // The diagonals of the rhombus on u and v give the angle accurately even near 0 and π, where the
  // arc cosine of a dot product loses half its digits.
  const difference = numbersOf(u);
  const sum = numbersOf(v);
  for (let i = 0; i < sum.length; i++) {
    const first = difference[i];
    difference[i] = first - sum[i];
    sum[i] += first;
  }
  return 2 * Math.atan2(normNow(u), normNow(v));
}
