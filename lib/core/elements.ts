/** Reads and writes single elements of any dtype. */
import { type Complex, isComplex } from "./complex.js";
import { type ElementType, type Scalar, TYPES } from "./dtype.js";
import { DTypeError } from "./errors.js";
import { type Handle, numbersOf } from "./handle.js";
import { describe, expected } from "./wording.js";

/** Element (i, j), unchecked. */
export function readElement(handle: Handle, i: number, j: number): Scalar {
  const index = handle.indexOf(i, j);
  if (handle.type.lanes === 1) return handle.data[index];
  if (handle.type.isComplex) {
    const data = numbersOf(handle);
    const im = data[2 * index + 1];
    return { re: data[2 * index], im: handle.conjugated ? -im : im };
  }
  const words = handle.data as BigInt64Array;
  return (words[2 * index + 1] << 64n) | BigInt.asUintN(64, words[2 * index]);
}

/** Sets element (i, j), unchecked. The value must be of the dtype's own kind: see `toScalar`. */
export function writeElement(handle: Handle, i: number, j: number, value: Scalar): void {
  const index = handle.indexOf(i, j);
  if (handle.type.lanes === 1) {
    numbersOf(handle)[index] = value as number;
  } else if (handle.type.isComplex) {
    const { re, im } = value as Complex;
    numbersOf(handle)[2 * index] = re;
    numbersOf(handle)[2 * index + 1] = handle.conjugated ? -im : im;
  } else {
    const words = handle.data as BigInt64Array;
    words[2 * index] = value as bigint;
    words[2 * index + 1] = (value as bigint) >> 64n;
  }
}

/** A caller's value as the dtype's own kind of scalar. Throws if the dtype cannot hold it. */
export function toScalar(operation: string, type: ElementType, value: unknown): Scalar {
  if (type.isFloat) {
    if (typeof value === "number") return type.isComplex ? { re: value, im: 0 } : value;
    if (type.isComplex && isComplex(value)) return { re: value.re, im: value.im };
  } else {
    const isWide = type === TYPES.int64 || type === TYPES.int128;
    if (Number.isInteger(value) || (isWide && typeof value === "bigint")) {
      const integer = value as number | bigint;
      const limit = 2 ** (8 * type.bytes - 1);
      if (integer >= -limit && integer < limit) return isWide ? BigInt(integer) : integer;
    }
  }
  throw new DTypeError(expected(operation, `a value that ${type.name} can hold`, describe(value)));
}
