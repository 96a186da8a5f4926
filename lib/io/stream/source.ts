/** Bytes that are read once, from first to last. */
import { type Job, pause } from "./job.js";

/** How much is read, parsed or written between two turns of the event loop. */
export const PIECE_BYTES = 2 ** 20;

/** Writes the next bytes to the start of `target`, and says how many: 0 only at the end. */
export type Pull = (target: Uint8Array) => Job<number>;

/** A stream of bytes that can look ahead. */
export class Source {
  private ahead: Uint8Array = new Uint8Array(0);

  constructor(
    private readonly pull: Pull,
    /** The number of bytes in all, where that is known beforehand. */
    readonly size?: number,
    /** The open file that holds exactly these bytes, if there is one. */
    readonly file?: { descriptor: number; inode: number },
  ) {}

  /** Fills `target` and returns its length, or less where the stream ends. */
  *read(target: Uint8Array): Job<number> {
    let filled = Math.min(this.ahead.length, target.length);
    target.set(this.ahead.subarray(0, filled));
    this.skip(filled);
    while (filled < target.length) {
      const count = yield* this.pull(target.subarray(filled));
      if (count === 0) break;
      filled += count;
    }
    return filled;
  }

  /** The next `length` bytes, or all that remain, which stay in the stream. */
  *peek(length: number): Job<Buffer> {
    const wanted = Math.min(length, this.size ?? length);
    if (this.ahead.length < wanted) {
      const bytes = Buffer.allocUnsafe(wanted);
      this.ahead = bytes.subarray(0, yield* this.read(bytes));
    }
    return bufferOf(this.ahead.subarray(0, length));
  }

  /** Drops bytes that `peek` has returned. */
  skip(length: number): void {
    this.ahead = this.ahead.subarray(length);
  }
}

/** The same memory as a Buffer. */
export function bufferOf(view: ArrayBufferView): Buffer {
  return Buffer.from(view.buffer, view.byteOffset, view.byteLength);
}

/** The stream of the chunks that `next` gives until it gives undefined. */
export function chunkSource(next: () => Job<Uint8Array | undefined>, size?: number): Source {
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
  }, size);
}

/** The stream of bytes that are already in memory. */
export function memorySource(bytes: Uint8Array): Source {
  const chunks = [bytes];
  return chunkSource(function* () {
    yield* pause();
    return chunks.pop();
  }, bytes.length);
}
