/** Writes NumPy's .npy format. */
import { TYPES } from "../../core/dtype.js";
import { DTypeError } from "../../core/errors.js";
import type { Handle } from "../../core/handle.js";
import { ownArray } from "../../core/storage.js";
import { expected } from "../../core/wording.js";
import { bytesOf, piecesOf } from "../pieces.js";
import { PIECE_BYTES } from "../stream/source.js";
import { formatHeader } from "./header.js";
import { STORED_TYPES } from "./stored-types.js";

function* bytesAfter(header: Buffer, matrix: Handle): Generator<Buffer> {
  yield header;
  const step = PIECE_BYTES / matrix.type.bytes;
  if (matrix.rowStride === 1 && matrix.colStride === matrix.nrows && !matrix.conjugated) {
    for (let start = 0; start < matrix.size; start += step) {
      yield bytesOf(matrix, start, Math.min(step, matrix.size - start));
    }
  } else {
    for (const piece of piecesOf(matrix, step)) yield bytesOf(piece, 0, piece.nrows);
  }
}

function headerOf({ type, nrows, ncols }: Handle, operation: string): Buffer {
  const entry = Object.entries(STORED_TYPES).find(
    ([, stored]) => stored.type === type && !stored.widen,
  );
  if (entry) return formatHeader(entry[0], nrows, ncols);
  const got = `${type.name}; convert it with astype, or choose a text format`;
  throw new DTypeError(expected(operation, "a dtype that NumPy has", got));
}

/** The bytes of the file, in pieces that may each overwrite the last. Checks the dtype at once. */
export function writeNpy(matrix: Handle, operation: string): Iterable<Buffer> {
  return bytesAfter(headerOf(matrix, operation), matrix);
}

/** The bytes of the file, on a buffer of their own. */
export function npyBytes(matrix: Handle, operation: string): Uint8Array {
  const header = headerOf(matrix, operation);
  const length = header.length + matrix.size * matrix.type.bytes;
  const bytes = new Uint8Array(ownArray(TYPES.int8, length, "uninitialized").buffer, 0, length);
  let filled = 0;
  for (const piece of bytesAfter(header, matrix)) {
    bytes.set(piece, filled);
    filled += piece.length;
  }
  return bytes;
}
