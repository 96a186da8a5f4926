/** Writes NumPy's .npz format: a zip archive of .npy files. */
import { Readable } from "node:stream";
import yazl from "yazl";
import type { Handle } from "../../core/handle.js";
import { argumentError } from "../../core/options.js";
import type { Writer } from "../stream/file.js";
import { asynchronously } from "../stream/job.js";
import { writeNpy } from "./write.js";

/** What zip tools refuse or rewrite, since it could leave the folder that they unpack into. */
const UNSAFE_NAME = /^$|^\/|^[a-z]:|\\|(?:^|\/)\.\.\/|^__MACOSX\/|[\p{Cc}\p{Cs}]/iu;
const LONGEST_NAME = 1000;

function* copied(pieces: Iterable<Buffer>): Generator<Buffer> {
  for (const piece of pieces) yield Buffer.from(piece);
}

/** Checks the matrices at once, and gives what writes their archive asynchronously. */
export function archiveWriter(
  operation: string,
  matrices: [string, Handle][],
  compress: boolean,
): Writer {
  const zip = new yazl.ZipFile();
  // With a fixed date, the same matrices always give the same bytes.
  const options = { compress, mtime: new Date(1980, 0, 1), forceDosTimestamp: true };
  for (const [name, matrix] of matrices) {
    if (name.length > LONGEST_NAME || UNSAFE_NAME.test(name)) {
      throw argumentError(operation, "each name", "a relative file name", name);
    }
    const pieces = copied(writeNpy(matrix, operation));
    zip.addReadStream(Readable.from(pieces, { objectMode: false }), `${name}.npy`, options);
  }
  zip.end();
  const chunks = zip.outputStream[Symbol.asyncIterator]() as AsyncIterator<Buffer, undefined>;
  return function* (sink) {
    for (let chunk; (chunk = (yield* asynchronously(() => chunks.next())).value);)
      yield* sink(chunk);
  };
}
