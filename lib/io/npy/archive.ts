/** NumPy's .npz format: a zip archive of .npy files. */
import { pipeline, Readable } from "node:stream";
import { ArgumentError, LinalgError } from "../../core/errors.js";
import type { Handle } from "../../core/handle.js";
import { argumentError } from "../../core/options.js";
import { describe, expected } from "../../core/wording.js";
import { Reading } from "../reading.js";
import { asFileError, replaceFile } from "../stream/file.js";
import { type Job, perform, runLater } from "../stream/job.js";
import { chunkSource } from "../stream/source.js";
import { readNpy } from "./read.js";
import { writeNpy } from "./write.js";
import zlib from "node:zlib";
import yauzl, { type Entry, type ZipFile } from "yauzl";
import yazl from "yazl";

/** Folders, and what the Finder adds to an archive. */
const NOT_AN_ARRAY = /\/$|^__MACOSX\//;
/** What zip tools refuse or rewrite, since it could leave the folder that they unpack into. */
const UNSAFE_NAME = /^$|^\/|^[a-z]:|\\|(?:^|\/)\.\.\/|^__MACOSX\/|[\p{Cc}\p{Cs}]/iu;
const LONGEST_NAME = 1000;

function nextChunk(chunks: AsyncIterator<Buffer, undefined>): Job<Buffer | undefined> {
  return perform({
    now() {
      throw new Error("a stream cannot be read synchronously");
    },
    later: async () => (await chunks.next()).value,
  });
}

// yauzl reports the end of the entries, and a failure to inflate, through the global
// `setImmediate`, which fake timers hold back and jsdom lacks. These two functions need neither.

async function* entriesOf(zip: ZipFile): AsyncGenerator<Entry> {
  if (zip.entryCount === 0) return;
  let count = 0;
  for await (const entry of zip.eachEntry()) {
    yield entry;
    if (++count === zip.entryCount) return;
  }
}

async function contentsOf(zip: ZipFile, entry: Entry): Promise<Readable> {
  if (!entry.isCompressed() || entry.isEncrypted()) return await zip.openReadStreamPromise(entry);
  const deflated = await zip.openReadStreamPromise(entry, { decodeFileData: false });
  // A failure reaches whoever reads the last stream.
  return pipeline(deflated, zlib.createInflateRaw(), () => {});
}

async function readMember(
  reading: Reading,
  zip: ZipFile,
  entry: Entry,
  taken: number,
): Promise<Handle> {
  const stream = await contentsOf(zip, entry);
  const chunks = stream[Symbol.asyncIterator]() as AsyncIterator<Buffer, undefined>;
  let checksum = 0;
  let size = 0;
  const source = chunkSource(function* () {
    const chunk = yield* nextChunk(chunks);
    if (chunk) checksum = zlib.crc32(chunk, checksum);
    if ((size += chunk?.length ?? 0) <= entry.uncompressedSize) return chunk;
    throw reading.malformed(`${entry.uncompressedSize} bytes, as the archive says`, "more");
  }, entry.uncompressedSize);
  try {
    const matrix = await runLater(readNpy(reading, source, taken));
    if (checksum === entry.crc32 && size === entry.uncompressedSize) return matrix;
    throw reading.malformed("data that match their checksum", "a damaged file");
  } finally {
    stream.destroy();
  }
}

async function readMembers(
  reading: Reading,
  zip: ZipFile,
  names?: string[],
): Promise<Map<string, Handle>> {
  const matrices = new Map<string, Handle>();
  const present: string[] = [];
  let taken = 0;
  for await (const entry of entriesOf(zip)) {
    if (NOT_AN_ARRAY.test(entry.fileName)) continue;
    const name = entry.fileName.replace(/\.npy$/, "");
    present.push(name);
    if (names?.includes(name) === false) continue;
    if (matrices.has(name)) throw reading.malformed("distinct names", `${describe(name)} twice`);
    const member = new Reading(reading.operation, reading.options, reading.file, entry.fileName);
    const matrix = await readMember(member, zip, entry, taken);
    taken += matrix.size * matrix.type.bytes;
    matrices.set(name, matrix);
  }
  const missing = names?.find((name) => !matrices.has(name));
  if (missing === undefined) return matrices;
  const wanted = `names from ${present.slice(0, 20).map(describe).join(", ")}`;
  throw new ArgumentError(expected(reading.subject(), wanted, describe(missing)));
}

/** The matrices of an archive, by name. */
export async function readArchive(reading: Reading, file: string): Promise<Map<string, Handle>> {
  const { names } = reading.options;
  if (
    names !== undefined &&
    !(Array.isArray(names) && names.every((name) => typeof name === "string"))
  ) {
    throw argumentError(reading.operation, "names", "an array of strings", names);
  }
  let zip: ZipFile | undefined;
  try {
    zip = await yauzl.openPromise(file, { autoClose: false });
    return await readMembers(reading, zip, names);
  } catch (error) {
    const typed = asFileError(reading.operation, "read", file, error);
    if (typed instanceof LinalgError) throw typed;
    throw reading.malformed(
      "a whole zip archive",
      `one that cannot be read (${(error as Error).message})`,
    );
  } finally {
    zip?.close();
  }
}

function* copied(pieces: Iterable<Buffer>): Generator<Buffer> {
  for (const piece of pieces) yield Buffer.from(piece);
}

/** Replaces a file by an archive of the matrices. */
export async function writeArchive(
  operation: string,
  file: string,
  matrices: [name: string, matrix: Handle][],
  compress: boolean,
): Promise<void> {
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
  await runLater(
    replaceFile(operation, file, function* (sink) {
      for (let chunk; (chunk = yield* nextChunk(chunks));) yield* sink(chunk);
    }),
  );
}
