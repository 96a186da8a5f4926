/** Reads and writes single elements of any dtype. */
import { type Complex, isComplex } from "./complex.js";
import { type ElementType, type Scalar, TYPES } from "./dtype.js";
import { DTypeError } from "./errors.js";
import { type Handle, numbersOf } from "./handle.js";
import { describe, expected } from "./wording.js";

const { float64, float32, int32, int16, int64, int128 } = TYPES;

/** Whether a dtype's scalars are bigints. */
export function isWide(type: ElementType): boolean {
  return type === int64 || type === int128;
}

/** An integer dtype holds the values from minus this up to, but not including, this. */
export function limitOf({ bytes }: ElementType): number {
  if (bytes <= 4) return (1 << (8 * bytes - 1)) >>> 0;
  return bytes === 8 ? 2 ** 63 : 2 ** 127;
}

/** Zero, as the dtype's own kind of scalar. */
export function zeroOf(type: ElementType): Scalar {
  return type.isComplex ? { re: 0, im: 0 } : isWide(type) ? 0n : 0;
}

/** One, as the dtype's own kind of scalar. */
export function oneOf(type: ElementType): Scalar {
  return type.isComplex ? { re: 1, im: 0 } : isWide(type) ? 1n : 1;
}

// V8 compiles an indexing expression for the kinds of array that it has seen there, and gives up
// beyond four. So the next two functions have one expression for each dtype.

/** The element at `index` of a dtype whose scalars are numbers. */
function loadNumber({ data, type }: Handle, index: number): number {
  if (type === float64) return (data as Float64Array)[index];
  if (type === float32) return (data as Float32Array)[index];
  if (type === int32) return (data as Int32Array)[index];
  return type === int16 ? (data as Int16Array)[index] : (data as Int8Array)[index];
}

/** Sets the element at `index` of a dtype whose scalars are numbers. */
function storeNumber({ data, type }: Handle, index: number, value: number): void {
  if (type === float64) (data as Float64Array)[index] = value;
  else if (type === float32) (data as Float32Array)[index] = value;
  else if (type === int32) (data as Int32Array)[index] = value;
  else if (type === int16) (data as Int16Array)[index] = value;
  else (data as Int8Array)[index] = value;
}

/** Whether a dtype's scalars are numbers. */
export function holdsNumbers(type: ElementType): boolean {
  return type.lanes === 1 && type !== int64;
}

/** The element at `index` of a complex or bigint dtype. */
function loadBoxed(handle: Handle, index: number): Scalar {
  if (handle.type.isComplex) {
    const data = numbersOf(handle);
    const im = data[2 * index + 1];
    return { re: data[2 * index], im: handle.conjugated ? -im : im };
  }
  const words = handle.data as BigInt64Array;
  if (handle.type === int64) return words[index];
  return (words[2 * index + 1] << 64n) | BigInt.asUintN(64, words[2 * index]);
}

/** Sets the element at `index` of a complex or bigint dtype. */
function storeBoxed(handle: Handle, index: number, value: Scalar): void {
  if (handle.type.isComplex) {
    const { re, im } = value as Complex;
    numbersOf(handle)[2 * index] = re;
    numbersOf(handle)[2 * index + 1] = handle.conjugated ? -im : im;
    return;
  }
  const words = handle.data as BigInt64Array;
  words[index * handle.type.lanes] = value as bigint;
  if (handle.type === int128) words[2 * index + 1] = (value as bigint) >> 64n;
}

/** Element (i, j), unchecked. */
export function readElement(handle: Handle, i: number, j: number): Scalar {
  const index = handle.indexOf(i, j);
  return holdsNumbers(handle.type) ? loadNumber(handle, index) : loadBoxed(handle, index);
}

/** Sets element (i, j), unchecked. The value must be of the dtype's own kind: see `toScalar`. */
export function writeElement(handle: Handle, i: number, j: number, value: Scalar): void {
  const index = handle.indexOf(i, j);
  if (holdsNumbers(handle.type)) storeNumber(handle, index, value as number);
  else storeBoxed(handle, index, value);
}

/** to(row, col) ← from(i, j), unchecked, for handles of one dtype. */
export function copyElement(
  from: Handle,
  i: number,
  j: number,
  to: Handle,
  row: number,
  col: number,
): void {
  const source = from.indexOf(i, j);
  const target = to.indexOf(row, col);
  if (holdsNumbers(to.type)) storeNumber(to, target, loadNumber(from, source));
  else storeBoxed(to, target, loadBoxed(from, source));
}

/** A caller's value as the dtype's own kind of scalar. Throws if the dtype cannot hold it. */
export function toScalar(operation: string, type: ElementType, value: unknown): Scalar {
  if (type.isFloat) {
    if (typeof value === "number") return type.isComplex ? { re: value, im: 0 } : value;
    if (type.isComplex && isComplex(value)) return { re: value.re, im: value.im };
  } else if (Number.isInteger(value) || (typeof value === "bigint" && isWide(type))) {
    const integer = value as number | bigint;
    const limit = limitOf(type);
    if (integer >= -limit && integer < limit) return isWide(type) ? BigInt(integer) : integer;
  }
  throw new DTypeError(expected(operation, `a value that ${type.name} can hold`, describe(value)));
}
