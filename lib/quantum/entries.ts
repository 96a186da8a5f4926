/** The work on a unitary's entries. Stored unitaries are complex, column-major and without gaps. */
import { keysOf } from "../core/calls.js";
import { type ComplexFloat, type ElementType, typeNamed } from "../core/dtype.js";
import { DTypeError } from "../core/errors.js";
import { type Handle, numbersOf } from "../core/handle.js";
import { expected } from "../core/wording.js";
import { temporary } from "../native/memory.js";
import type { Task } from "../native/task.js";
import { norm } from "../ops/norm.js";
import { multiply } from "../ops/product.js";

/** The precision of a new unitary. */
export interface UnitaryOptions<T extends ComplexFloat> {
  /** "complex128" by default. */
  dtype?: T;
}

/** The keys of the options that choose a precision. */
export const PRECISION_OPTIONS = keysOf<UnitaryOptions<ComplexFloat>>({ dtype: true });

/** The complex type that a caller's `dtype` names; complex128 for undefined. */
export function complexTypeNamed(operation: string, dtype: unknown = "complex128"): ElementType {
  const type = typeNamed(operation, dtype);
  if (type.isComplex) return type;
  throw new DTypeError(expected(operation, "complex128 or complex64", type.name));
}

/** The largest magnitude in MᴴM − I, for a square floating M; NaN or Infinity if an element is. */
export function* departureFromUnitary(m: Handle): Task<number> {
  const gram = yield* multiply(m.adjoint(), m, temporary);
  const data = numbersOf(gram);
  for (let i = 0; i < gram.nrows; i++) data[gram.indexOf(i, i) * gram.type.lanes] -= 1;
  return yield* norm(gram, "max");
}

/** tr(A Bᴴ), summed by columns so that its error grows with the order and not with its square. */
function overlap(a: Float64Array, b: Float64Array, order: number): [re: number, im: number] {
  let [re, im] = [0, 0];
  for (let start = 0; start < 2 * order * order; start += 2 * order) {
    let [columnRe, columnIm] = [0, 0];
    for (let k = start; k < start + 2 * order; k += 2) {
      columnRe += a[k] * b[k] + a[k + 1] * b[k + 1];
      columnIm += a[k + 1] * b[k] - a[k] * b[k + 1];
    }
    re += columnRe;
    im += columnIm;
  }
  return [re, im];
}

/**
 * √(1 − (|tr(A Bᴴ)| / n)²). With φ the phase of the trace, 1 − |tr(A Bᴴ)| / n is ‖A − φB‖² / 2n for
 * unitaries, and that form does not cancel.
 */
export function distanceUpToPhase(left: Handle, right: Handle): number {
  const [a, b, order] = [numbersOf(left), numbersOf(right), left.nrows];
  const [re, im] = overlap(a, b, order);
  const size = Math.hypot(re, im);
  const [cos, sin] = [re / size, im / size];
  let squares = 0;
  for (let k = 0; k < 2 * left.size; k += 2) {
    const x = a[k] - (cos * b[k] - sin * b[k + 1]);
    const y = a[k + 1] - (cos * b[k + 1] + sin * b[k]);
    squares += x * x + y * y;
  }
  const shortfall = squares / (2 * order);
  // A trace of 0 has no phase and makes this NaN. Such unitaries are as far apart as any can be.
  return shortfall < 1 ? Math.sqrt(shortfall * (2 - shortfall)) : 1;
}

/** The same for any finite B, and 0 where the root is not real. */
export function distanceByTrace(left: Handle, right: Handle): number {
  const ratio = Math.hypot(...overlap(numbersOf(left), numbersOf(right), left.nrows)) / left.nrows;
  return ratio < 1 ? Math.sqrt((1 - ratio) * (1 + ratio)) : 0;
}
