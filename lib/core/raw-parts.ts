/** Turns a caller's description of its own memory into a handle, trusting none of it. */
import { checkSize } from "./checks.js";
import { type ElementType, type Field, type TypedArrayOf, typeNamed, TYPES } from "./dtype.js";
import { ArgumentError, DTypeError, IndexError, LimitError } from "./errors.js";
import { Handle } from "./handle.js";
import { argumentError } from "./options.js";
import { describe, expected, shapeText } from "./wording.js";

/** A matrix as plain data: element (i, j) is number `offset + i * rowStride + j * colStride`. */
export interface RawParts<T extends Field = Field> {
  /** The storage. A complex or int128 element takes two of its entries. */
  data: TypedArrayOf<T>;
  /** The number of rows. */
  nrows: number;
  /** The number of columns. */
  ncols: number;
  /** The distance from an element to the one below it, in elements. */
  rowStride: number;
  /** The distance from an element to the one on its right, in elements. */
  colStride: number;
  /** Where element (0, 0) is, in elements; 0 by default. */
  offset?: number;
  /** The element type; by default the real one that `data` stores. */
  dtype?: T;
}

/** Raw parts whose dtype follows from their typed array. */
export type PlainParts<A> = Omit<RawParts, "data" | "dtype"> & { data: A; dtype?: undefined };

/** The dtype that a typed array stores unless another is named. */
export type DTypeOf<A extends TypedArrayOf> = {
  Float64Array: "float64";
  Float32Array: "float32";
  Int8Array: "int8";
  Int16Array: "int16";
  Int32Array: "int32";
  BigInt64Array: "int64";
}[A[typeof Symbol.toStringTag]];

/** A view whose elements repeat may not be larger than a typed array could be. */
const MOST_REPEATED_ELEMENTS = 2 ** 32;

const PLAIN_TYPES = Object.values(TYPES).filter((type) => type.lanes === 1);

/** Whether a value is the dtype's typed array, from this realm or another. */
export function isStorageOf(type: ElementType, value: unknown): value is TypedArrayOf {
  const kind = ArrayBuffer.isView(value) && (value as TypedArrayOf)[Symbol.toStringTag];
  return kind === type.Storage.name;
}

/** The real type that a typed array stores, if there is one. */
export function plainTypeOf(data: unknown): ElementType | undefined {
  return PLAIN_TYPES.find((type) => isStorageOf(type, data));
}

/** The type that a caller's typed array stores: `dtype`, if that is given. */
export function typeOfStorage(operation: string, data: unknown, dtype: unknown): ElementType {
  const candidates = dtype === undefined ? PLAIN_TYPES : [typeNamed(operation, dtype)];
  const type = candidates.find((candidate) => isStorageOf(candidate, data));
  if (type !== undefined) return type;
  const wanted = `data to be ${candidates.map(({ Storage }) => Storage.name).join(" or ")}`;
  const Failure = ArrayBuffer.isView(data) ? DTypeError : ArgumentError;
  throw new Failure(expected(operation, wanted, describe(data)));
}

/** A number of rows or columns. Even that of an empty matrix must be exact. */
export function checkExtent(operation: string, name: string, value: unknown): number {
  const size = checkSize(operation, name, value);
  if (size <= Number.MAX_SAFE_INTEGER) return size;
  throw new LimitError(expected(operation, `${name} to be below 2^53`, describe(value)));
}

function checkStride(name: string, value: unknown): number {
  // Twice the sum of two strides, as in the real part of a diagonal, must still be exact.
  if (Number.isInteger(value) && Math.abs(value as number) <= 2 ** 50) return (value as number) + 0;
  throw argumentError("fromRawParts", name, "an integer of at most 50 bits", value);
}

function greatestCommonDivisor(a: number, b: number): number {
  return b === 0 ? a : greatestCommonDivisor(b, a % b);
}

/** Whether two elements lie at one place: some steps down equal some steps across. */
function repeatsElements({ nrows, ncols, rowStride, colStride, size }: Handle): boolean {
  const [down, across] = [Math.abs(rowStride), Math.abs(colStride)];
  const divisor = greatestCommonDivisor(down, across);
  return divisor === 0 ? size > 1 : across / divisor < nrows && down / divisor < ncols;
}

/** Where each element of a matrix is in a list. */
export type Layout = Pick<Handle, "nrows" | "ncols" | "rowStride" | "colStride" | "offset">;

function layoutText(layout: Layout): string {
  const { rowStride, colStride, offset } = layout;
  return `${shapeText(layout)} with strides ${rowStride} and ${colStride} from ${offset}`;
}

/** Throws unless every element is among the first `length`. */
export function checkWithin(operation: string, layout: Layout, length: number): void {
  const { nrows, ncols, rowStride, colStride, offset } = layout;
  if (nrows === 0 || ncols === 0) return;
  const [down, across] = [(nrows - 1) * rowStride, (ncols - 1) * colStride];
  const first = offset + Math.min(0, down) + Math.min(0, across);
  if (first >= 0 && offset + Math.max(0, down) + Math.max(0, across) < length) return;
  const wanted = `a matrix within ${length} elements`;
  throw new IndexError(expected(operation, wanted, layoutText(layout)));
}

function checkLayout(handle: Handle, isWritable: boolean): void {
  checkWithin("fromRawParts", handle, Math.floor(handle.data.length / handle.type.lanes));
  if (!repeatsElements(handle)) return;
  const got = layoutText(handle);
  if (isWritable) {
    throw new ArgumentError(expected("fromRawParts", "writable elements to be distinct", got));
  }
  if (handle.size > MOST_REPEATED_ELEMENTS) {
    throw new LimitError(expected("fromRawParts", "at most 2^32 elements", got));
  }
}

/** The handle that a caller's raw parts describe. */
export function handleOfParts(parts: unknown, isWritable: boolean): Handle {
  if (typeof parts !== "object" || parts === null) {
    throw argumentError("fromRawParts", "parts", "an object", parts);
  }
  const { data, nrows, ncols, rowStride, colStride, offset = 0, dtype } = parts as RawParts;
  const handle = new Handle(
    data,
    typeOfStorage("fromRawParts", data, dtype),
    checkExtent("fromRawParts", "nrows", nrows),
    checkExtent("fromRawParts", "ncols", ncols),
    checkStride("rowStride", rowStride),
    checkStride("colStride", colStride),
    checkExtent("fromRawParts", "offset", offset),
  );
  if (handle.size === 0) return handle.block(0, 0, handle.nrows, handle.ncols);
  checkLayout(handle, isWritable);
  return handle;
}
