/** Reads NumPy's .npy format. */
import type { Handle } from "../../core/handle.js";
import { dispose, uninitialized } from "../../native/memory.js";
import { CONVERTED_AT_ONCE, TRANSPOSED_BYTES } from "../../tuning/files.js";
import { convert } from "../convert.js";
import { bytesOf, mapPages, place } from "../pieces.js";
import type { Reading } from "../reading.js";
import { readDirectly } from "../stream/direct.js";
import type { Job } from "../stream/job.js";
import type { Source } from "../stream/source.js";
import { type Header, readHeader } from "./header.js";

/** A Buffer may be too short for a whole matrix. */
const MOST_BYTES_IN_PLACE = 2 ** 30;

function swapBytes(bytes: Buffer, width: number): void {
  if (width === 2) bytes.swap16();
  if (width === 4) bytes.swap32();
  if (width === 8) bytes.swap64();
}

/** The data of one array. */
class Body {
  private readonly length: number;
  private done = 0;

  constructor(
    private readonly reading: Reading,
    private readonly source: Source,
    private readonly header: Header,
  ) {
    this.length = header.nrows * header.ncols * header.stored.bytes;
    if (source.size !== undefined && source.size - header.length < this.length) {
      throw this.truncated(source.size - header.length);
    }
  }

  /** Reads straight into the matrix, whose dtype and order must be the file's. */
  *readInPlace(matrix: Handle): Job<void> {
    const step = MOST_BYTES_IN_PLACE / matrix.type.bytes;
    for (let start = 0; start < matrix.size; start += step) {
      yield* this.read(bytesOf(matrix, start, Math.min(step, matrix.size - start)));
    }
  }

  /** Reads through a buffer, in the column-major order of `target`. */
  *readInPieces(target: Handle): Job<void> {
    const { type, bytes, widen } = this.header.stored;
    const most = type === target.type && !widen ? TRANSPOSED_BYTES / type.bytes : CONVERTED_AT_ONCE;
    const step = Math.min(target.size, most - (most > target.nrows ? most % target.nrows : 0));
    const stored = uninitialized(type, step, 1);
    const raw = widen ? Buffer.allocUnsafeSlow(step * bytes) : bytesOf(stored, 0, step);
    const converted = type === target.type ? stored : uninitialized(target.type, step, 1);
    for (let start = 0; start < target.size; start += step) {
      const count = Math.min(step, target.size - start);
      const [from, to] = [stored.block(0, 0, count, 1), converted.block(0, 0, count, 1)];
      yield* this.read(raw.subarray(0, count * bytes));
      widen?.(raw, from);
      if (converted !== stored) convert(this.reading, from, to);
      place(to, target, start);
    }
    dispose(stored);
  }

  private *read(bytes: Buffer): Job<void> {
    const count = yield* this.source.read(bytes);
    this.done += count;
    if (count < bytes.length) throw this.truncated(this.done);
    const { stored, isBigEndian } = this.header;
    if (isBigEndian) swapBytes(bytes, stored.bytes / (stored.type.isComplex ? 2 : 1));
  }

  private truncated(found: number): Error {
    return this.reading.malformed(`${this.length} bytes of data`, `a truncated file with ${found}`);
  }
}

/** The matrix of a .npy file. `taken` is the part of `maxBytes` that other matrices have used. */
export function* readNpy(reading: Reading, source: Source, taken = 0): Job<Handle> {
  const header = yield* readHeader(reading, source);
  const { stored, nrows, ncols } = header;
  const type = reading.type ?? stored.type;
  reading.checkFits(type, nrows, ncols, taken);
  const body = new Body(reading, source, header);
  const matrix = uninitialized(type, nrows, ncols);

  const isColumnMajor = header.isFortranOrder || nrows === 1 || ncols === 1;
  const isNative = type === stored.type && !stored.widen && !header.isBigEndian;
  const inFileOrder = isColumnMajor ? matrix : matrix.transposed();
  if (isNative && (yield* readDirectly(source, header.length, inFileOrder))) return matrix;

  if (!isColumnMajor) yield* mapPages(matrix);
  if (isColumnMajor && isNative) yield* body.readInPlace(matrix);
  else if (matrix.size > 0) yield* body.readInPieces(inFileOrder);

  // Reaching the end also makes a compressed stream compare its checksum.
  if ((yield* source.peek(1)).length === 0) return matrix;
  throw reading.malformed(`the end of the file after ${matrix.size} elements`, "more data");
}
