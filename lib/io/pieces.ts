/** Moves elements between a matrix and the flat pieces in which a file holds them. */
import type { ElementType } from "../core/dtype.js";
import { Handle } from "../core/handle.js";
import { uninitialized } from "../native/memory.js";
import { copyNow } from "../ops/copy.js";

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

/** The same elements of a matrix's first lane, which for a complex one is its real part. */
export function firstLane(matrix: Handle, type: ElementType): Handle {
  const { data, nrows, ncols, rowStride, colStride, offset } = matrix;
  const step = matrix.type.lanes / type.lanes;
  return new Handle(data, type, nrows, ncols, step * rowStride, step * colStride, step * offset);
}

/** The memory of `count` elements of a packed matrix, from number `start` on. */
export function bytesOf({ data, type, offset }: Handle, start: number, count: number): Buffer {
  return Buffer.from(
    data.buffer,
    data.byteOffset + (offset + start) * type.bytes,
    count * type.bytes,
  );
}
