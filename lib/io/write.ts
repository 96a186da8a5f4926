/** The public writers. */
import { constants } from "node:buffer";
import { checkCall, keysOf } from "../core/calls.js";
import type { Field } from "../core/dtype.js";
import { LimitError } from "../core/errors.js";
import type { Handle } from "../core/handle.js";
import { argumentError, flagOption, optionsOf } from "../core/options.js";
import { handleOf } from "../matrix/handles.js";
import type { MatrixView } from "../matrix/index.js";
import { packedNow } from "../ops/copy.js";
import { type Format, formatOf, isTable, pathOf } from "./formats.js";
import { writeJson } from "./json/write.js";
import { matWriter } from "./mat/write.js";
import { writeMatrixMarket } from "./matrix-market/write.js";
import { archiveWriter } from "./npy/write-archive.js";
import { npyBytes, writeNpy } from "./npy/write.js";
import { ownBytes } from "./pieces.js";
import { collector, replaceFile, type Sink, type Writer } from "./stream/file.js";
import { compressed } from "./stream/gzip.js";
import { type Job, runLater, runNow } from "./stream/job.js";
import { type TableWriteOptions, writeDelimited } from "./table/write.js";

/** What the writers of files take. */
export interface WriteOptions extends TableWriteOptions {
  /** The format, where the extension does not give it. */
  format?: Format;
}

/** What {@link writeNpz} takes. */
export interface NpzWriteOptions {
  /** Deflates the arrays, as numpy.savez_compressed does. */
  compress?: boolean;
}

/** What {@link writeMat} takes. */
export interface MatWriteOptions {
  /** Deflates the variables, as MATLAB's version 7 does. */
  compress?: boolean;
}

const TABLE_OPTIONS = keysOf<TableWriteOptions>({
  delimiter: true,
  columnNames: true,
  rowNames: true,
});
const FILE_OPTIONS = keysOf<WriteOptions>({
  format: true,
  delimiter: true,
  columnNames: true,
  rowNames: true,
});
const RECORD_OPTIONS = keysOf<NpzWriteOptions & MatWriteOptions>({ compress: true });

const WRITERS = { mtx: writeMatrixMarket, npy: writeNpy, json: writeJson };

function* writeAny(operation: string, path: unknown, matrix: Handle, given: unknown): Job<void> {
  const file = pathOf(operation, path);
  const options = optionsOf(operation, given);
  const { format, isGzipped } = formatOf(operation, file, options.format);
  const dropped = ["columnNames", "rowNames"].find((name) => options[name] !== undefined);
  if (dropped && !isTable(format)) {
    throw argumentError(
      operation,
      dropped,
      `left out, as ${format} holds no names`,
      options[dropped],
    );
  }
  const pieces = isTable(format)
    ? writeDelimited(matrix, operation, options, format)
    : WRITERS[format](matrix, operation);
  function* write(sink: Sink): Job<void> {
    for (const piece of pieces) yield* sink(typeof piece === "string" ? Buffer.from(piece) : piece);
  }
  yield* replaceFile(
    operation,
    file,
    isGzipped ? (sink) => compressed(sink, write, "gzip") : write,
  );
}

/** Takes a copy of each matrix, and gives what writes them in one file. */
function recordWriter(
  operation: string,
  matrices: unknown,
  options: unknown,
  writerOf: typeof matWriter,
): Writer {
  const compress = flagOption(operation, "compress", optionsOf(operation, options).compress, false);
  // A Map or a lone matrix has no keys, and would give an empty file.
  if (typeof matrices !== "object" || matrices === null || Symbol.iterator in matrices) {
    throw argumentError(operation, "matrices", "a record of matrices by name", matrices);
  }
  const snapshots = Object.entries(matrices).map(([name, matrix]): [string, Handle] => [
    name,
    packedNow(handleOf(operation, matrix, `the entry ${JSON.stringify(name)}`)),
  ]);
  return writerOf(operation, snapshots, compress);
}

function joined(operation: string, pieces: Iterable<string>): string {
  let text = "";
  for (const piece of pieces) {
    if (text.length + piece.length > constants.MAX_STRING_LENGTH) {
      throw new LimitError(`${operation}: the text is too long for a string; use writeMatrix`);
    }
    text += piece;
  }
  return text;
}

/**
 * Writes a matrix, as it is at the call, to a .mtx, .npy, .csv, .tsv, .txt or .json file, gzipped
 * if the name ends in .gz. A failure leaves the old file whole.
 */
export async function writeMatrix(
  path: string | URL,
  matrix: MatrixView<Field>,
  options?: WriteOptions,
): Promise<void> {
  checkCall("writeMatrix", arguments, 3, FILE_OPTIONS);
  const snapshot = packedNow(handleOf("writeMatrix", matrix, "the matrix"));
  await runLater(writeAny("writeMatrix", path, snapshot, options));
}

/** {@link writeMatrix}, blocking this thread. It makes no copy of the matrix. */
export function writeMatrixSync(
  path: string | URL,
  matrix: MatrixView<Field>,
  options?: WriteOptions,
): void {
  checkCall("writeMatrixSync", arguments, 3, FILE_OPTIONS);
  runNow(
    writeAny("writeMatrixSync", path, handleOf("writeMatrixSync", matrix, "the matrix"), options),
  );
}

/** Writes matrices, as they are at the call, to a NumPy .npz archive under their keys. */
export async function writeNpz(
  path: string | URL,
  matrices: Readonly<Record<string, MatrixView<Field>>>,
  options?: NpzWriteOptions,
): Promise<void> {
  checkCall("writeNpz", arguments, 3, RECORD_OPTIONS);
  const file = pathOf("writeNpz", path);
  await runLater(
    replaceFile("writeNpz", file, recordWriter("writeNpz", matrices, options, archiveWriter)),
  );
}

/** Writes matrices, as they are at the call, to a MAT-file under their keys. */
export async function writeMat(
  path: string | URL,
  matrices: Readonly<Record<string, MatrixView<Field>>>,
  options?: MatWriteOptions,
): Promise<void> {
  checkCall("writeMat", arguments, 3, RECORD_OPTIONS);
  const file = pathOf("writeMat", path);
  await runLater(
    replaceFile("writeMat", file, recordWriter("writeMat", matrices, options, matWriter)),
  );
}

/** The matrices, as they are at the call, as the bytes of a .npz archive. */
export async function formatNpz(
  matrices: Readonly<Record<string, MatrixView<Field>>>,
  options?: NpzWriteOptions,
): Promise<Uint8Array> {
  checkCall("formatNpz", arguments, 2, RECORD_OPTIONS);
  const chunks: Uint8Array[] = [];
  await runLater(recordWriter("formatNpz", matrices, options, archiveWriter)(collector(chunks)));
  return ownBytes(
    chunks,
    chunks.reduce((sum, chunk) => sum + chunk.length, 0),
  );
}

/** The matrix as Matrix Market text, in the array format. */
export function formatMatrixMarket(matrix: MatrixView<Field>): string {
  checkCall("formatMatrixMarket", arguments, 1);
  const handle = handleOf("formatMatrixMarket", matrix, "the matrix");
  return joined("formatMatrixMarket", writeMatrixMarket(handle));
}

/** The matrix as CSV text. */
export function formatCsv(matrix: MatrixView<Field>, options?: TableWriteOptions): string {
  checkCall("formatCsv", arguments, 2, TABLE_OPTIONS);
  const handle = handleOf("formatCsv", matrix, "the matrix");
  return joined(
    "formatCsv",
    writeDelimited(handle, "formatCsv", optionsOf("formatCsv", options), "csv"),
  );
}

/** The matrix as the bytes of a .npy file. */
export function formatNpy(matrix: MatrixView<Field>): Uint8Array {
  checkCall("formatNpy", arguments, 1);
  return npyBytes(handleOf("formatNpy", matrix, "the matrix"), "formatNpy");
}
