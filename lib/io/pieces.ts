/** Moves elements between a matrix and the flat pieces in which a file holds them. */
import { TYPES } from "../core/dtype.js";
import type { Handle } from "../core/handle.js";
import { ownArray, partOf } from "../core/storage.js";
import { uninitialized } from "../native/memory.js";
import { copyNow } from "../ops/copy.js";
import { MAPPED_AT_ONCE } from "../tuning/files.js";
import { type Job, nextTurn, perform } from "./stream/job.js";
import { PIECE_BYTES } from "./stream/source.js";

const PAGE_BYTES = 4096;

/**
 * Pairs the blocks of `matrix` with those of the column `flat`, which stands for its elements from
 * number `start` on, in column-major order. There are at most three.
 */
function* blockPairs(matrix: Handle, start: number, flat: Handle): Generator<[Handle, Handle]> {
  for (let done = 0; done < flat.nrows;) {
    const [i, j] = [(start + done) % matrix.nrows, Math.floor((start + done) / matrix.nrows)];
    const nrows = Math.min(matrix.nrows - i, flat.nrows - done);
    const ncols = nrows === matrix.nrows ? Math.floor((flat.nrows - done) / nrows) : 1;
    yield [
      matrix.block(i, j, nrows, ncols),
      flat.relaid(nrows, ncols, 1, nrows, flat.offset + done),
    ];
    done += nrows * ncols;
  }
}

/** Copies the column `flat` to the elements of `matrix` from number `start` on. */
export function place(flat: Handle, matrix: Handle, start: number): void {
  for (const [block, part] of blockPairs(matrix, start, flat)) copyNow(part, block);
}

/** The elements in column-major order, as columns of at most `length` that share one buffer. */
export function* piecesOf(matrix: Handle, length: number): Generator<Handle> {
  const buffer = uninitialized(matrix.type, Math.min(length, matrix.size), 1);
  for (let start = 0; start < matrix.size; start += length) {
    const flat = buffer.block(0, 0, Math.min(length, matrix.size - start), 1);
    for (const [block, part] of blockPairs(matrix, start, flat)) copyNow(block, part);
    yield flat;
  }
}

/** The memory of `count` elements of a packed matrix, from number `start` on. */
export function bytesOf({ data, type, offset }: Handle, start: number, count: number): Buffer {
  const first = data.byteOffset + (offset + start) * type.bytes;
  return partOf(data, Buffer.from(data.buffer, first, count * type.bytes));
}

/** The bytes of the elements in column-major order, in pieces that may each overwrite the last. */
export function* packedBytes(matrix: Handle): Generator<Buffer> {
  const step = PIECE_BYTES / matrix.type.bytes;
  if (matrix.rowStride === 1 && matrix.colStride === matrix.nrows && !matrix.conjugated) {
    for (let start = 0; start < matrix.size; start += step) {
      yield bytesOf(matrix, start, Math.min(step, matrix.size - start));
    }
  } else {
    for (const piece of piecesOf(matrix, step)) yield bytesOf(piece, 0, piece.nrows);
  }
}

/** Pieces of `length` bytes in all, joined on a buffer of their own. */
export function ownBytes(pieces: Iterable<Uint8Array>, length: number): Uint8Array {
  const bytes = new Uint8Array(ownArray(TYPES.int8, length, "uninitialized").buffer, 0, length);
  let filled = 0;
  for (const piece of pieces) {
    bytes.set(piece, filled);
    filled += piece.length;
  }
  return bytes;
}

/**
 * Touches the pages of a new, uninitialized matrix over several turns of the event loop. Placing
 * one row would otherwise wait for the system to map all of them at once.
 */
export function mapPages(matrix: Handle): Job<void> {
  const step = MAPPED_AT_ONCE / matrix.type.bytes;
  return perform({
    now() {},
    async later() {
      for (let start = 0; start < matrix.size; start += step) {
        const bytes = bytesOf(matrix, start, Math.min(step, matrix.size - start));
        for (let at = 0; at < bytes.length; at += PAGE_BYTES) bytes[at] = 0;
        await nextTurn();
      }
    },
  });
}
