/** Reads runs of binary numbers, as NumPy and MATLAB store them. */
import type { ElementType } from "../../core/dtype.js";
import type { Handle } from "../../core/handle.js";
import { dispose, uninitialized } from "../../native/memory.js";
import { CONVERTED_AT_ONCE, TRANSPOSED_BYTES } from "../../tuning/files.js";
import { convert } from "../convert.js";
import { bytesOf, place } from "../pieces.js";
import type { Reading } from "../reading.js";
import type { Job } from "../stream/job.js";
import type { Source } from "../stream/source.js";
import type { StoredType } from "./stored-types.js";

/** A Buffer may be too short for a whole matrix. */
const MOST_BYTES_IN_PLACE = 2 ** 30;

/** How the numbers of a run are stored. */
export interface Storage {
  stored: StoredType;
  isBigEndian: boolean;
}

function swapBytes(bytes: Buffer, width: number): void {
  if (width === 2) bytes.swap16();
  if (width === 4) bytes.swap32();
  if (width === 8) bytes.swap64();
}

/** The `count` elements that come next in a source. */
export class Elements {
  private done = 0;

  constructor(
    private readonly reading: Reading,
    private readonly source: Source,
    private readonly storage: Storage,
    readonly count: number,
  ) {}

  /** A matrix for the next elements, made only once there is reason to think that they follow. */
  *allocate(type: ElementType, nrows: number, ncols: number, room?: number): Job<Handle> {
    this.reading.checkFits(type, nrows, ncols, room);
    const found = yield* this.source.shortOf(nrows * ncols * this.storage.stored.bytes);
    if (found !== undefined) throw this.truncated(this.done + found);
    return uninitialized(type, nrows, ncols);
  }

  /** Reads them all, as a column that serves to build the result. */
  *column(type: ElementType): Job<Handle> {
    const column = yield* this.allocate(type, this.count, 1, this.reading.workRoom);
    yield* this.fill(column);
    return column;
  }

  /** Reads the next elements into `target`, in its column-major order. */
  *fill(target: Handle): Job<void> {
    if (target.size === 0) return;
    const { type, widen } = this.storage.stored;
    const { nrows, ncols, rowStride, colStride } = target;
    const isPacked = (rowStride === 1 || nrows === 1) && (colStride === nrows || ncols === 1);
    if (!isPacked || type !== target.type || widen) return yield* this.fillInPieces(target);
    const step = MOST_BYTES_IN_PLACE / type.bytes;
    for (let start = 0; start < target.size; start += step) {
      yield* this.read(bytesOf(target, start, Math.min(step, target.size - start)));
    }
  }

  private *fillInPieces(target: Handle): Job<void> {
    const { type, bytes, widen } = this.storage.stored;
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
    const { stored, isBigEndian } = this.storage;
    if (isBigEndian) swapBytes(bytes, stored.bytes / (stored.type.isComplex ? 2 : 1));
  }

  private truncated(found: number): Error {
    const length = this.count * this.storage.stored.bytes;
    return this.reading.malformed(`${length} bytes of data`, `a truncated file with ${found}`);
  }
}
