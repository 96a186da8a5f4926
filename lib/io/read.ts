/** The public readers. */
import { checkCall } from "../core/calls.js";
import type { Field, Float } from "../core/dtype.js";
import type { Handle } from "../core/handle.js";
import { argumentError, optionsOf } from "../core/options.js";
import { dynamicResult } from "../matrix/handles.js";
import { type DMatrix, MatrixBatch } from "../matrix/index.js";
import { readIdentified, readOne, readWorkspace } from "./dispatch.js";
import { type Input, namedFormat } from "./formats.js";
import { checkNotForeign, identifyText } from "./identify.js";
import { readMatrixMarket } from "./matrix-market/read.js";
import { readArchive } from "./npy/read-archive.js";
import { readBatch, readNpy } from "./npy/read.js";
import {
  FILE_OPTIONS,
  type FileReadOptions,
  type MatReadOptions,
  type NpzReadOptions,
  READ_OPTIONS,
  RECORD_OPTIONS,
  ROWS_OPTIONS,
  type RowsReadOptions,
  TABLE_OPTIONS,
  type TableReadOptions,
  TEXT_OPTIONS,
  type TextReadOptions,
} from "./read-options.js";
import { type NamedHandle, Reading, type ReadOptions, type TextColumn } from "./reading.js";
import { piecesOfFile } from "./row-pieces.js";
import { withSource } from "./stream/file.js";
import { expanded } from "./stream/gzip.js";
import { bytesIn, fileAt, type Origin, originOf } from "./stream/input.js";
import { attempt, type Job, runLater, runNow } from "./stream/job.js";
import { memorySource, type Source } from "./stream/source.js";
import { decoded } from "./text/encoding.js";
import { namesOption } from "./variables.js";

/** A matrix with the names that its file gives. */
export interface Table<T extends Field = "float64"> {
  /** The numbers, without the header and the column of row names. */
  matrix: DMatrix<T>;
  /** The name of each column; undefined without a header. */
  columnNames: string[] | undefined;
  /** The name of each row; undefined without a column of names. */
  rowNames: string[] | undefined;
  /** The columns that are all text, other than the row names. They are not in the matrix. */
  textColumns: TextColumn[];
}

type Reader<Result> = (reading: Reading, source: Source) => Job<Result>;

function matrixOf<T extends Field>(handle: Handle): DMatrix<T> {
  return dynamicResult(handle) as DMatrix<T>;
}

function tableOf<T extends Field>({
  matrix,
  columnNames,
  rowNames,
  textColumns = [],
}: NamedHandle): Table<T> {
  const table = { matrix: matrixOf<T>(matrix), columnNames, rowNames, textColumns };
  // Programs compare and store whole tables, so one without text shows only its three parts.
  return Object.defineProperty(table, "textColumns", { enumerable: textColumns.length > 0 });
}

function recordOf<T extends Field>(handles: Map<string, Handle>): Record<string, DMatrix<T>> {
  return Object.fromEntries([...handles].map(([name, handle]) => [name, matrixOf<T>(handle)]));
}

function* readExpanded<Result>(
  reading: Reading,
  source: Source,
  read: Reader<Result>,
): Job<Result> {
  return yield* read(reading, yield* expanded(reading, source));
}

function readFrom<Result>(reading: Reading, origin: Origin, read: Reader<Result>): Job<Result> {
  return withSource(origin.open(), (source) => readExpanded(reading, source, read));
}

function readAny(
  operation: string,
  origin: Origin,
  options: unknown,
  keepsText: boolean,
): Job<NamedHandle> {
  const reading = new Reading(operation, options, origin.name);
  const named = namedFormat(operation, origin.name, reading.options.format);
  return readFrom(reading, origin, (_, source) => readOne(reading, source, named, keepsText));
}

function readVariables(
  operation: string,
  input: unknown,
  options: unknown,
  read: Reader<Map<string, Handle>>,
): Promise<Map<string, Handle>> {
  const origin = originOf(operation, input);
  const reading = new Reading(operation, options, origin.name);
  namesOption(reading);
  return runLater(readFrom(reading, origin, read));
}

function parse<T extends Field>(
  operation: string,
  input: unknown,
  options: unknown,
  read: Reader<Handle>,
): DMatrix<T> {
  const takesText = read !== readNpy;
  const isString = takesText && typeof input === "string";
  const bytes = isString ? Buffer.from(input) : bytesIn(input);
  if (bytes === undefined) {
    const wanted = `${takesText ? "a string, " : ""}a Uint8Array or an ArrayBuffer`;
    throw argumentError(operation, "the input", wanted, input);
  }
  // A string has been decoded already.
  const reading = new Reading(
    operation,
    isString ? { ...optionsOf(operation, options), encoding: "utf-8" } : options,
  );
  const source = runNow(expanded(reading, memorySource(bytes)));
  runNow(checkNotForeign(reading, source));
  return matrixOf(runNow(read(reading, source)));
}

/**
 * Reads a matrix from a table, or from a Matrix Market, NumPy, JSON, MATLAB or Octave file. Any of
 * them may be gzipped.
 *
 * Without `dtype`, the file decides the element type, though the result is typed as float64.
 */
export async function readMatrix<T extends Field = "float64">(
  path: Input,
  options?: FileReadOptions<T>,
): Promise<DMatrix<T>> {
  checkCall("readMatrix", arguments, 2, FILE_OPTIONS);
  return matrixOf(
    (await runLater(readAny("readMatrix", originOf("readMatrix", path), options, false))).matrix,
  );
}

/** {@link readMatrix}, blocking this thread. */
export function readMatrixSync<T extends Field = "float64">(
  path: string | URL,
  options?: FileReadOptions<T>,
): DMatrix<T> {
  checkCall("readMatrixSync", arguments, 2, FILE_OPTIONS);
  return matrixOf(
    runNow(readAny("readMatrixSync", fileAt("readMatrixSync", path), options, false)).matrix,
  );
}

/** {@link readMatrix}, with the names and the columns of text that the file has. */
export async function readTable<T extends Field = "float64">(
  path: Input,
  options?: FileReadOptions<T>,
): Promise<Table<T>> {
  checkCall("readTable", arguments, 2, FILE_OPTIONS);
  return tableOf(await runLater(readAny("readTable", originOf("readTable", path), options, true)));
}

/** {@link readTable}, blocking this thread. */
export function readTableSync<T extends Field = "float64">(
  path: string | URL,
  options?: FileReadOptions<T>,
): Table<T> {
  checkCall("readTableSync", arguments, 2, FILE_OPTIONS);
  return tableOf(runNow(readAny("readTableSync", fileAt("readTableSync", path), options, true)));
}

/** Reads the arrays of a NumPy .npz archive, by name. */
export async function readNpz<T extends Field = "float64">(
  path: Input,
  options?: NpzReadOptions<T>,
): Promise<Record<string, DMatrix<T>>> {
  checkCall("readNpz", arguments, 2, RECORD_OPTIONS);
  return recordOf(await readVariables("readNpz", path, options, readArchive));
}

/** Reads the matrices of a MAT-file of version 5 to 7, or of Octave's text format, by name. */
export async function readMat<T extends Field = "float64">(
  path: Input,
  options?: MatReadOptions<T>,
): Promise<Record<string, DMatrix<T>>> {
  checkCall("readMat", arguments, 2, RECORD_OPTIONS);
  return recordOf(await readVariables("readMat", path, options, readWorkspace));
}

/** Reads a 3-D .npy file of the shape (count, rows, columns) as a batch of matrices. */
export async function readMatrixBatch<T extends Float = "float64">(
  path: Input,
  options?: ReadOptions<T>,
): Promise<MatrixBatch<T>> {
  checkCall("readMatrixBatch", arguments, 2, READ_OPTIONS);
  const origin = originOf("readMatrixBatch", path);
  const reading = new Reading("readMatrixBatch", options, origin.name);
  return new MatrixBatch<T>(await runLater(readFrom(reading, origin, readBatch)));
}

/**
 * Reads a table or .npy file of any length, as matrices of at most `rows` rows each. The file is
 * opened when the loop begins, and closed however it ends.
 */
export function readRows<T extends Field = "float64">(
  path: Input,
  options?: RowsReadOptions<T>,
): AsyncIterableIterator<DMatrix<T>> {
  checkCall("readRows", arguments, 2, ROWS_OPTIONS);
  const origin = originOf("readRows", path);
  const reading = new Reading("readRows", options, origin.name);
  const named = namedFormat("readRows", origin.name, reading.options.format);
  const rows = reading.options.rows as number | undefined;
  if (rows !== undefined && !(Number.isSafeInteger(rows) && rows > 0)) {
    throw argumentError("readRows", "rows", "a positive integer", rows);
  }
  return (async function* () {
    const opened = await runLater(origin.open());
    try {
      const source = await runLater(expanded(reading, opened.source, Infinity));
      const next = await runLater(piecesOfFile(reading, source, named, rows));
      for (let piece; (piece = await runLater(next()));) yield matrixOf<T>(piece);
    } finally {
      await runLater(attempt(opened.close()));
    }
  })();
}

/** Reads the arrays in the bytes of a .npz archive, which must not change until it resolves. */
export async function parseNpz<T extends Field = "float64">(
  bytes: Uint8Array | ArrayBufferLike,
  options?: NpzReadOptions<T>,
): Promise<Record<string, DMatrix<T>>> {
  checkCall("parseNpz", arguments, 2, RECORD_OPTIONS);
  const archive = bytesIn(bytes);
  if (!archive)
    throw argumentError("parseNpz", "the input", "a Uint8Array or an ArrayBuffer", bytes);
  return recordOf(
    await runLater(readArchive(new Reading("parseNpz", options), memorySource(archive))),
  );
}

/** Reads a matrix from Matrix Market text. */
export function parseMatrixMarket<T extends Field = "float64">(
  text: string | Uint8Array | ArrayBufferLike,
  options?: TextReadOptions<T>,
): DMatrix<T> {
  checkCall("parseMatrixMarket", arguments, 2, TEXT_OPTIONS);
  return parse("parseMatrixMarket", text, options, function* (reading, source) {
    return yield* readMatrixMarket(reading, yield* decoded(reading, source));
  });
}

/** Reads a matrix from the bytes of a .npy file. It shares no memory with them. */
export function parseNpy<T extends Field = "float64">(
  bytes: Uint8Array | ArrayBufferLike,
  options?: ReadOptions<T>,
): DMatrix<T> {
  checkCall("parseNpy", arguments, 2, READ_OPTIONS);
  return parse("parseNpy", bytes, options, readNpy);
}

/** Reads a matrix from a table whose cells are parted by commas, semicolons, tabs or spaces. */
export function parseCsv<T extends Field = "float64">(
  text: string | Uint8Array | ArrayBufferLike,
  options?: TableReadOptions<T>,
): DMatrix<T> {
  checkCall("parseCsv", arguments, 2, TABLE_OPTIONS);
  return parse("parseCsv", text, options, function* (reading, source) {
    const found = yield* identifyText(reading, source, "csv");
    return (yield* readIdentified(reading, found, "csv", false)).matrix;
  });
}
