/** The public readers. */
import { types } from "node:util";
import { checkCall, keysOf } from "../core/calls.js";
import type { Field } from "../core/dtype.js";
import type { Handle } from "../core/handle.js";
import { argumentError, optionsOf } from "../core/options.js";
import { dynamicResult } from "../matrix/handles.js";
import type { DMatrix } from "../matrix/index.js";
import { type Format, formatOf, isTable, pathOf } from "./formats.js";
import { readJson } from "./json/read.js";
import { readMatrixMarket } from "./matrix-market/read.js";
import { readArchive } from "./npy/archive.js";
import { readNpy } from "./npy/read.js";
import { Reading, type ReadOptions } from "./reading.js";
import { readFile } from "./stream/file.js";
import { expanded } from "./stream/gzip.js";
import { type Job, runLater, runNow } from "./stream/job.js";
import { bufferOf, memorySource, type Source } from "./stream/source.js";
import type { TableOptions } from "./table/options.js";
import { type NamedHandle, readDelimited } from "./table/read.js";

/** What the readers of text take. */
export interface TextReadOptions<T extends Field = Field> extends ReadOptions<T> {
  /** The encoding of bytes that have no byte-order mark, such as "windows-1250" or "shift_jis". */
  encoding?: string;
}

/** What the readers of tables take. */
export interface TableReadOptions<T extends Field = Field>
  extends TextReadOptions<T>, TableOptions {}

/** What the readers of files take. An option of another format has no effect. */
export interface FileReadOptions<T extends Field = Field> extends TableReadOptions<T> {
  /** The format, where the extension does not give it. */
  format?: Format;
  /** For JSON: "row" if the data are in row-major order, as faer writes them. */
  order?: "col" | "row";
}

/** What {@link readNpz} takes. `maxBytes` bounds all its matrices together. */
export interface NpzReadOptions<T extends Field = Field> extends ReadOptions<T> {
  /** The arrays to read; all by default. */
  names?: readonly string[];
}

/** A matrix with the names that its file gives. */
export interface Table<T extends Field = "float64"> {
  /** The numbers, without the header and the column of row names. */
  matrix: DMatrix<T>;
  /** The name of each column; undefined without a header. */
  columnNames: string[] | undefined;
  /** The name of each row; undefined without a column of names. */
  rowNames: string[] | undefined;
}

type Added<Options, Base> = Omit<Options, keyof Base>;

const READ_OPTIONS = keysOf<ReadOptions>({ dtype: true, maxBytes: true });
const TEXT_OPTIONS = [
  ...READ_OPTIONS,
  ...keysOf<Added<TextReadOptions, ReadOptions>>({ encoding: true }),
];
const TABLE_OPTIONS = [
  ...TEXT_OPTIONS,
  ...keysOf<Added<TableReadOptions, TextReadOptions>>({
    delimiter: true,
    decimal: true,
    header: true,
    rowNames: true,
    columns: true,
    skipLines: true,
  }),
];
const FILE_OPTIONS = [
  ...TABLE_OPTIONS,
  ...keysOf<Added<FileReadOptions, TableReadOptions>>({ format: true, order: true }),
];
const NPZ_OPTIONS = [
  ...READ_OPTIONS,
  ...keysOf<Added<NpzReadOptions, ReadOptions>>({ names: true }),
];

const READERS = { mtx: readMatrixMarket, npy: readNpy, json: readJson };

function matrixOf<T extends Field>(handle: Handle): DMatrix<T> {
  return dynamicResult(handle) as DMatrix<T>;
}

function tableOf<T extends Field>({ matrix, columnNames, rowNames }: NamedHandle): Table<T> {
  return { matrix: matrixOf(matrix), columnNames, rowNames };
}

function* readAny(
  operation: string,
  path: unknown,
  options: unknown,
  keepsRowNames: boolean,
): Job<NamedHandle> {
  const file = pathOf(operation, path);
  const reading = new Reading(operation, options, file);
  const { format } = formatOf(operation, file, reading.options.format);
  return yield* readFile(operation, file, function* (bytes) {
    const source = yield* expanded(reading, bytes);
    if (isTable(format)) return yield* readDelimited(reading, source, format, keepsRowNames);
    return { matrix: yield* READERS[format](reading, source) };
  });
}

function parse<T extends Field>(
  operation: string,
  input: unknown,
  options: unknown,
  read: (reading: Reading, source: Source) => Job<Handle>,
): DMatrix<T> {
  const takesText = read !== readNpy;
  const isString = takesText && typeof input === "string";
  if (!isString && !types.isUint8Array(input) && !types.isAnyArrayBuffer(input)) {
    const wanted = `${takesText ? "a string, " : ""}a Uint8Array or an ArrayBuffer`;
    throw argumentError(operation, "the input", wanted, input);
  }
  // A string has been decoded already.
  const reading = new Reading(
    operation,
    isString ? { ...optionsOf(operation, options), encoding: "utf-8" } : options,
  );
  // A detached buffer has no bytes, and no view of it can be made.
  const isEmpty = typeof input !== "string" && input.byteLength === 0;
  const bytes = isEmpty
    ? Buffer.alloc(0)
    : types.isUint8Array(input)
      ? bufferOf(input)
      : Buffer.from(input as string);
  return matrixOf(runNow(read(reading, runNow(expanded(reading, memorySource(bytes))))));
}

/**
 * Reads a matrix from a .mtx, .npy, .csv, .tsv, .txt or .json file, which may be gzipped.
 *
 * Without `dtype`, the file decides the element type, though the result is typed as float64.
 */
export async function readMatrix<T extends Field = "float64">(
  path: string | URL,
  options?: FileReadOptions<T>,
): Promise<DMatrix<T>> {
  checkCall("readMatrix", arguments, 2, FILE_OPTIONS);
  return matrixOf((await runLater(readAny("readMatrix", path, options, false))).matrix);
}

/** {@link readMatrix}, blocking this thread. */
export function readMatrixSync<T extends Field = "float64">(
  path: string | URL,
  options?: FileReadOptions<T>,
): DMatrix<T> {
  checkCall("readMatrixSync", arguments, 2, FILE_OPTIONS);
  return matrixOf(runNow(readAny("readMatrixSync", path, options, false)).matrix);
}

/** {@link readMatrix}, with the names of the columns and rows where the file has them. */
export async function readTable<T extends Field = "float64">(
  path: string | URL,
  options?: FileReadOptions<T>,
): Promise<Table<T>> {
  checkCall("readTable", arguments, 2, FILE_OPTIONS);
  return tableOf(await runLater(readAny("readTable", path, options, true)));
}

/** {@link readTable}, blocking this thread. */
export function readTableSync<T extends Field = "float64">(
  path: string | URL,
  options?: FileReadOptions<T>,
): Table<T> {
  checkCall("readTableSync", arguments, 2, FILE_OPTIONS);
  return tableOf(runNow(readAny("readTableSync", path, options, true)));
}

/** Reads the arrays of a NumPy .npz archive, by name. */
export async function readNpz<T extends Field = "float64">(
  path: string | URL,
  options?: NpzReadOptions<T>,
): Promise<Record<string, DMatrix<T>>> {
  checkCall("readNpz", arguments, 2, NPZ_OPTIONS);
  const file = pathOf("readNpz", path);
  const handles = await readArchive(new Reading("readNpz", options, file), file);
  return Object.fromEntries([...handles].map(([name, handle]) => [name, matrixOf<T>(handle)]));
}

/** Reads a matrix from Matrix Market text. */
export function parseMatrixMarket<T extends Field = "float64">(
  text: string | Uint8Array | ArrayBufferLike,
  options?: TextReadOptions<T>,
): DMatrix<T> {
  checkCall("parseMatrixMarket", arguments, 2, TEXT_OPTIONS);
  return parse("parseMatrixMarket", text, options, readMatrixMarket);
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
    return (yield* readDelimited(reading, source, "csv", false)).matrix;
  });
}
