/** NumPy's numeric dtypes, and the dtype here that holds each without loss. */
import { type ElementType, TYPES } from "../../core/dtype.js";
import { type Handle, numbersOf } from "../../core/handle.js";

/** How a binary file stores an element. */
export interface StoredType {
  type: ElementType;
  bytes: number;
  /** Fills a packed column from aligned little-endian bytes. Absent where the bits are the same. */
  widen?: (bytes: Buffer, column: Handle) => void;
}

function halfToNumber(bits: number): number {
  const [exponent, fraction] = [(bits >> 10) & 31, bits & 1023];
  const sign = bits >> 15 ? -1 : 1;
  if (exponent === 31) return fraction === 0 ? sign * Infinity : NaN;
  return sign * (exponent === 0 ? fraction : (1024 + fraction) * (1 << (exponent - 1))) * 2 ** -24;
}

function widenBool(bytes: Buffer, column: Handle): void {
  const data = numbersOf(column);
  for (let i = 0; i < column.nrows; i++) data[i] = bytes[i] === 0 ? 0 : 1;
}

function widenHalf(bytes: Buffer, column: Handle): void {
  const data = numbersOf(column);
  for (let i = 0; i < column.nrows; i++) data[i] = halfToNumber(bytes.readUInt16LE(2 * i));
}

/** An unsigned integer is the low half of a signed one of twice its width. */
function unsigned(type: ElementType): StoredType {
  const bytes = type.bytes / 2;
  const Word = [Uint8Array, Uint16Array, Uint32Array][Math.min(2, Math.log2(bytes))];
  const words = bytes / Word.BYTES_PER_ELEMENT;
  const widen = (source: Buffer, { data, nrows }: Handle): void => {
    const from = new Word(source.buffer as ArrayBuffer, source.byteOffset, nrows * words);
    const to = new Word(data.buffer as ArrayBuffer, data.byteOffset, 2 * from.length).fill(0);
    for (let i = 0; i < from.length; i++) to[2 * i - (i % words)] = from[i];
  };
  return { type, bytes, widen };
}

const native = (type: ElementType): StoredType => ({ type, bytes: type.bytes });

/** By NumPy's code, without the byte order. */
export const STORED_TYPES: Readonly<Record<string, StoredType>> = {
  f4: native(TYPES.float32),
  f8: native(TYPES.float64),
  c8: native(TYPES.complex64),
  c16: native(TYPES.complex128),
  i1: native(TYPES.int8),
  i2: native(TYPES.int16),
  i4: native(TYPES.int32),
  i8: native(TYPES.int64),
  b1: { type: TYPES.int8, bytes: 1, widen: widenBool },
  f2: { type: TYPES.float32, bytes: 2, widen: widenHalf },
  u1: unsigned(TYPES.int16),
  u2: unsigned(TYPES.int32),
  u4: unsigned(TYPES.int64),
  u8: unsigned(TYPES.int128),
};

/** NumPy's code for a dtype; undefined if it has none. */
export function codeOf(type: ElementType): string | undefined {
  return Object.keys(STORED_TYPES).find(
    (code) => STORED_TYPES[code].type === type && !STORED_TYPES[code].widen,
  );
}
