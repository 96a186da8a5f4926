/** Bytes that are read once, from first to last. */
import { type Job, pause } from "./job.js";

/** How much is read, parsed or written between two turns of the event loop. */
export const PIECE_BYTES = 2 ** 20;

/** A file may declare this many bytes and be believed. */
const MOST_BYTES_ON_TRUST = 4 * PIECE_BYTES;

/** Writes the next bytes to the start of `target`, and says how many: 0 only at the end. */
export type Pull = (target: Uint8Array) => Job<number>;

/** The bytes from `start` on, at most `length` of them, as a stream of their own. */
export type Slice = (start: number, length: number) => Source;

/** What is known of a stream beforehand. */
interface Extent {
  /** The number of bytes in all. */
  size?: number;
  slice?: Slice;
  /** The open file that holds exactly these bytes. */
  file?: { descriptor: number; inode: number };
}

/** A stream of bytes that can look ahead. */
export class Source implements Extent {
  readonly size: Extent["size"];
  readonly slice: Extent["slice"];
  readonly file: Extent["file"];
  /** How many bytes have been read or skipped. */
  position = 0;
  /** Bytes that have been pulled and not yet read. */
  private readonly ahead: Uint8Array[] = [];

  constructor(
    private readonly pull: Pull,
    { size, slice, file }: Extent = {},
  ) {
    [this.size, this.slice, this.file] = [size, slice, file];
  }

  /** Fills `target` and returns its length, or less where the stream ends. */
  *read(target: Uint8Array): Job<number> {
    let filled = 0;
    while (filled < target.length) {
      const held = this.ahead.at(0)?.subarray(0, target.length - filled);
      if (held) target.set(held, filled);
      const count = held?.length ?? (yield* this.pull(target.subarray(filled)));
      if (count === 0) break;
      if (held) this.skip(count);
      else this.position += count;
      filled += count;
    }
    return filled;
  }

  /** The next `length` bytes, or all that remain, in a buffer of their own. */
  *take(length: number): Job<Buffer> {
    const bytes = Buffer.allocUnsafe(Math.min(length, (this.size ?? Infinity) - this.position));
    return bytes.subarray(0, yield* this.read(bytes));
  }

  /** The next `length` bytes, or all that remain, which stay in the stream. */
  *peek(length: number): Job<Buffer> {
    const first = this.ahead.at(0);
    if (first && first.length >= length) return bufferOf(first.subarray(0, length));
    const bytes = yield* this.take(length);
    this.putBack([bytes]);
    return bytes;
  }

  /** Drops bytes that `peek` has just returned. */
  skip(length: number): void {
    if (length === 0) return;
    this.position += length;
    this.ahead[0] = this.ahead[0].subarray(length);
    if (this.ahead[0].length === 0) this.ahead.shift();
  }

  /** Drops the next `length` bytes, and says how many there were. */
  *discard(length: number): Job<number> {
    const buffer = Buffer.allocUnsafe(Math.min(length, PIECE_BYTES));
    let done = 0;
    for (let count; (count = yield* this.read(buffer.subarray(0, length - done)));) done += count;
    return done;
  }

  /** The next `length` bytes, or all that remain, in pieces that are allocated as they arrive. */
  *gather(length: number): Job<Buffer[]> {
    const end = this.position + length;
    const pieces: Buffer[] = [];
    for (;;) {
      const piece = yield* this.take(Math.min(PIECE_BYTES, end - this.position));
      if (piece.length === 0) return pieces;
      pieces.push(piece);
    }
  }

  /**
   * Tests a claim that `length` more bytes follow, before memory is set aside for them. Returns how
   * many do if it is false. A stream of unknown size is believed once half of them have arrived.
   */
  *shortOf(length: number): Job<number | undefined> {
    const { size, position } = this;
    if (size !== undefined) return size - position < length ? size - position : undefined;
    if (length <= MOST_BYTES_ON_TRUST) return undefined;
    const half = Math.ceil(length / 2);
    const pieces = yield* this.gather(half);
    const arrived = this.position - position;
    this.putBack(pieces);
    return arrived < half ? arrived : undefined;
  }

  /** The next `length` bytes as a stream of their own. Reading it advances this one. */
  part(length: number): Source {
    const end = this.position + length;
    const size = this.size === undefined ? undefined : Math.min(length, this.size - this.position);
    return new Source((target) => this.read(target.subarray(0, end - this.position)), { size });
  }

  private putBack(pieces: Uint8Array[]): void {
    for (const piece of pieces.reverse()) {
      if (piece.length > 0) this.ahead.unshift(piece);
      this.position -= piece.length;
    }
  }
}

/** The same memory as a Buffer. */
export function bufferOf(view: ArrayBufferView): Buffer {
  return Buffer.from(view.buffer, view.byteOffset, view.byteLength);
}

/** The stream of the chunks that `next` gives until it gives undefined. */
export function chunkSource(next: () => Job<Uint8Array | undefined>, extent?: Extent): Source {
  let chunk: Uint8Array | undefined = new Uint8Array(0);
  let sincePause = 0;
  return new Source(function* (target) {
    while (chunk?.length === 0) chunk = yield* next();
    if (chunk === undefined) return 0;
    const count = Math.min(chunk.length, target.length);
    target.set(chunk.subarray(0, count));
    chunk = chunk.subarray(count);
    if ((sincePause += count) >= PIECE_BYTES) {
      sincePause = 0;
      yield* pause();
    }
    return count;
  }, extent);
}

type ReadAt = (target: Uint8Array, position: number) => Job<number>;

function* readOn(
  readAt: ReadAt,
  cursor: { position: number; size: number },
  target: Uint8Array,
): Job<number> {
  const { position, size } = cursor;
  const count = position < size ? yield* readAt(target.subarray(0, size - position), position) : 0;
  cursor.position += count;
  return count;
}

/** The stream of `size` bytes that can be read at any position. */
export function seekableSource(size: number, readAt: ReadAt, file?: Extent["file"]): Source {
  const cursor = { position: 0, size };
  const pull: Pull = (target) => readOn(readAt, cursor, target);
  const slice: Slice = (start, length) =>
    seekableSource(Math.max(0, Math.min(length, size - start)), (target, at) =>
      readAt(target, start + at),
    );
  return new Source(pull, { size, slice, file });
}

function* copyPiece(bytes: Uint8Array, target: Uint8Array, position: number): Job<number> {
  yield* pause();
  const piece = bytes.subarray(position, position + Math.min(target.length, PIECE_BYTES));
  target.set(piece);
  return piece.length;
}

/** The stream of bytes that are already in memory. */
export function memorySource(bytes: Uint8Array): Source {
  return seekableSource(bytes.length, (target, position) => copyPiece(bytes, target, position));
}
