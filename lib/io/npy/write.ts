/** Writes NumPy's .npy format. */
import { DTypeError } from "../../core/errors.js";
import type { Handle } from "../../core/handle.js";
import { expected } from "../../core/wording.js";
import { codeOf } from "../binary/stored-types.js";
import { ownBytes, packedBytes } from "../pieces.js";
import { formatHeader } from "./header.js";

function* bytesAfter(header: Buffer, matrix: Handle): Generator<Buffer> {
  yield header;
  yield* packedBytes(matrix);
}

/** The header of the file that holds a matrix. */
export function headerOf(
  { type, nrows, ncols }: Pick<Handle, "type" | "nrows" | "ncols">,
  operation: string,
): Buffer {
  const code = codeOf(type);
  if (code) return formatHeader(code, nrows, ncols);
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
  return ownBytes(bytesAfter(header, matrix), length);
}
