/** Writes MATLAB's MAT-files: version 6, or 7 if they are compressed. */
import { realTypeOf } from "../../core/dtype.js";
import { DTypeError, LimitError } from "../../core/errors.js";
import type { Handle } from "../../core/handle.js";
import { argumentError } from "../../core/options.js";
import { expected } from "../../core/wording.js";
import { laneView } from "../../ops/structure/convert.js";
import { codeOf } from "../binary/stored-types.js";
import { packedBytes } from "../pieces.js";
import { collector, type Sink, type Writer } from "../stream/file.js";
import { compressed } from "../stream/gzip.js";
import type { Job } from "../stream/job.js";
import { COMPRESSED, HEADER_BYTES, IS_COMPLEX, MATRIX, NUMERIC } from "./codes.js";

const VARIABLE_NAME = /^[a-z]\w{0,62}$/i;
/** MATLAB loads no larger variable from these versions. */
const MOST_BYTES = 2 ** 31 - 1;

function words(...values: number[]): Buffer {
  const bytes = Buffer.alloc(4 * values.length);
  values.forEach((value, k) => bytes.writeUInt32LE(value, 4 * k));
  return bytes;
}

const padding = (length: number): Buffer => Buffer.alloc(-length & 7);

function header(): Buffer {
  const bytes = Buffer.alloc(HEADER_BYTES);
  bytes.write("MATLAB 5.0 MAT-file, written by householder".padEnd(116));
  bytes.write("\0\x01IM", HEADER_BYTES - 4);
  return bytes;
}

/** Checks a variable, and gives what writes it. */
function arrayWriter(operation: string, name: string, matrix: Handle): Writer {
  if (!VARIABLE_NAME.test(name)) {
    throw argumentError(operation, "each name", "a letter and up to 62 letters, digits or _", name);
  }
  const { type, nrows, ncols } = matrix;
  const real = type.isComplex ? realTypeOf(type) : type;
  const code = codeOf(real) as keyof typeof NUMERIC | undefined;
  if (code === undefined) {
    const got = `${type.name}; convert it with astype`;
    throw new DTypeError(expected(operation, "a dtype that MATLAB has", got));
  }
  const { element, arrayClass } = NUMERIC[code];
  const head = Buffer.concat([
    words(NUMERIC.u4.element, 8, arrayClass | (type.isComplex ? IS_COMPLEX : 0), 0),
    words(NUMERIC.i4.element, 8, nrows, ncols),
    words(NUMERIC.i1.element, name.length),
    Buffer.from(name),
    padding(name.length),
  ]);
  const parts = type.isComplex ? [laneView(matrix, 0), laneView(matrix, 1)] : [matrix];
  const partBytes = matrix.size * real.bytes;
  const length = head.length + parts.length * (8 + partBytes + padding(partBytes).length);
  if (length > MOST_BYTES) {
    throw new LimitError(
      `${operation}: ${name} takes over 2 GiB, which a MAT-file cannot hold; use writeNpz`,
    );
  }
  return function* (sink) {
    yield* sink(Buffer.concat([words(MATRIX, length), head]));
    for (const part of parts) {
      yield* sink(words(element, partBytes));
      for (const piece of packedBytes(part)) yield* sink(piece);
      yield* sink(padding(partBytes));
    }
  };
}

/** The length comes first, so the compressed bytes wait in memory. */
function* writeCompressed(sink: Sink, write: Writer): Job<void> {
  const chunks: Uint8Array[] = [];
  yield* compressed(collector(chunks), write, "zlib");
  yield* sink(
    words(
      COMPRESSED,
      chunks.reduce((sum, chunk) => sum + chunk.length, 0),
    ),
  );
  for (const chunk of chunks) yield* sink(chunk);
}

/** Checks the variables at once, and gives what writes their file. */
export function matWriter(
  operation: string,
  matrices: [string, Handle][],
  compress: boolean,
): Writer {
  const writers = matrices.map(([name, matrix]) => arrayWriter(operation, name, matrix));
  return function* (sink) {
    yield* sink(header());
    for (const write of writers) yield* compress ? writeCompressed(sink, write) : write(sink);
  };
}
