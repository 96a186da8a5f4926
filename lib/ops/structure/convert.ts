/** Converts between dtypes, and takes complex matrices apart. */
import { type ElementType, realTypeOf, type Scalar, TYPES } from "../../core/dtype.js";
import { isWide, limitOf, readElement, writeElement } from "../../core/elements.js";
import { DTypeError } from "../../core/errors.js";
import { Handle } from "../../core/handle.js";
import { expected } from "../../core/wording.js";
import { convertMatrix, convertMatrixNow } from "../../native/kernels.js";
import { type Allocator, temporary, uninitialized } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import { LARGEST_SMALL_COPY } from "../../tuning/ops.js";
import { copy, packed } from "../copy.js";
import { fill } from "./fill.js";

/** A double that rounds to float32 as the integer itself would. Number() may land on a tie. */
function roundedToOdd(value: bigint): number {
  const magnitude = value < 0n ? -value : value;
  const shift = BigInt(Math.max(0, magnitude.toString(2).length - 53));
  const kept = magnitude >> shift;
  const odd = Number((kept << shift === magnitude ? kept : kept | 1n) << shift);
  return value < 0n ? -odd : odd;
}

/** What to store for a value in the dtype `to`; undefined if the conversion is refused. */
function convertScalar(value: Scalar, from: ElementType, to: ElementType): Scalar | undefined {
  if (typeof value === "object") {
    if (to.isComplex) return value;
    if (value.im !== 0) return undefined;
    value = value.re;
  }
  if (to.isFloat) {
    const isSingle = realTypeOf(to) === TYPES.float32;
    const re = typeof value === "bigint" && isSingle ? roundedToOdd(value) : Number(value);
    return to.isComplex ? { re, im: 0 } : re;
  }
  if (from.isFloat) {
    value = Math.trunc(value as number);
    if (!(value >= -limitOf(to) && value < limitOf(to))) return undefined;
  }
  if (isWide(to)) return BigInt(value);
  return typeof value === "bigint" ? Number(BigInt.asIntN(32, value)) : value;
}

function refusal(value: Scalar, to: ElementType, i: number, j: number): DTypeError {
  const isComplex = typeof value === "object";
  const got =
    isComplex && value.im !== 0
      ? `the imaginary part ${value.im} at (${i}, ${j}); drop it with real()`
      : `${isComplex ? value.re : value} at (${i}, ${j})`;
  return new DTypeError(expected("astype", `values that ${to.name} can hold`, got));
}

/** Also words the error when the addon has refused an element. */
function convertHere(from: Handle, to: Handle): void {
  for (let j = 0; j < to.ncols && to.nrows > 0; j++) {
    for (let i = 0; i < to.nrows; i++) {
      const value = readElement(from, i, j);
      const stored = convertScalar(value, from.type, to.type);
      if (stored === undefined) throw refusal(value, to.type, i, j);
      writeElement(to, i, j, stored);
    }
  }
}

/** A column-major copy in another dtype, made on this thread. The rules are those of `astype`. */
export function convertedNow(from: Handle, type: ElementType): Handle {
  const to = uninitialized(type, from.nrows, from.ncols);
  const call = { from, to, conjugates: from.conjugated };
  if (to.size <= LARGEST_SMALL_COPY || convertMatrixNow(call).refused > 0) convertHere(from, to);
  return to;
}

/** A floating handle as it is, and an integer one as a float64 copy. */
export function floated(a: Handle): Handle {
  return a.type.isFloat ? a : convertedNow(a, TYPES.float64);
}

/** A column-major copy in any dtype, real to complex included. The rules are those of `astype`. */
export function* converted(
  from: Handle,
  type: ElementType,
  allocate: Allocator = uninitialized,
): Task<Handle> {
  const to = allocate(type, from.nrows, from.ncols);
  const call = { from, to, conjugates: from.conjugated };
  if (type === from.type) yield* copy(from, to);
  else if (to.size <= LARGEST_SMALL_COPY || (yield* convertMatrix(call)).refused > 0)
    convertHere(from, to);
  return to;
}

/** The stored real (0) or imaginary (1) parts of a complex handle, as a real view. */
export function laneView(a: Handle, lane: 0 | 1): Handle {
  const { data, type, nrows, ncols, rowStride, colStride, offset, owner } = a;
  const [down, across, start] = [2 * rowStride, 2 * colStride, 2 * offset + lane];
  return new Handle(data, realTypeOf(type), nrows, ncols, down, across, start, false, owner);
}

/** The real part of any handle, as a view. */
export function realView(a: Handle): Handle {
  return a.type.isComplex ? laneView(a, 0) : a;
}

/** The imaginary part of any handle, as a new real matrix. */
export function* imaginaryPart(a: Handle, allocate: Allocator = uninitialized): Task<Handle> {
  if (a.type.isComplex) {
    return yield* packed(laneView(a.conjugated ? yield* packed(a, temporary) : a, 1), allocate);
  }
  const part = allocate(a.type, a.nrows, a.ncols);
  yield* fill(part);
  return part;
}
