/** The options of the public readers, and their keys. */
import { keysOf } from "../core/calls.js";
import type { Field } from "../core/dtype.js";
import type { Format } from "./formats.js";
import type { ReadOptions } from "./reading.js";
import type { TableOptions } from "./table/options.js";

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
  /** The format, where neither the contents nor the extension give it. */
  format?: Format | "mat" | "npz";
  /** Which matrix to read from a .mat, .npz or Octave file that holds several. */
  name?: string;
  /** For JSON: "row" if the data are in row-major order, as faer writes them. */
  order?: "col" | "row";
}

/** What {@link readNpz} takes. `maxBytes` bounds all its matrices together. */
export interface NpzReadOptions<T extends Field = Field> extends ReadOptions<T> {
  /** The arrays to read; all by default. */
  names?: readonly string[];
}

/** What {@link readMat} takes. `maxBytes` bounds all its matrices together. */
export interface MatReadOptions<T extends Field = Field> extends ReadOptions<T> {
  /** The variables to read; all by default. */
  names?: readonly string[];
}

/** What {@link readRows} takes. `maxBytes` bounds each piece. */
export interface RowsReadOptions<T extends Field = Field> extends FileReadOptions<T> {
  /** The most rows in a piece; by default as many as make about 250,000 elements. */
  rows?: number;
}

type Added<Options, Base> = Omit<Options, keyof Base>;

export const READ_OPTIONS = keysOf<ReadOptions>({ dtype: true, maxBytes: true });
export const TEXT_OPTIONS = [
  ...READ_OPTIONS,
  ...keysOf<Added<TextReadOptions, ReadOptions>>({ encoding: true }),
];
export const TABLE_OPTIONS = [
  ...TEXT_OPTIONS,
  ...keysOf<Added<TableReadOptions, TextReadOptions>>({
    delimiter: true,
    decimal: true,
    header: true,
    rowNames: true,
    columns: true,
    skipLines: true,
    missing: true,
    keepEmptyRows: true,
    comments: true,
  }),
];
export const FILE_OPTIONS = [
  ...TABLE_OPTIONS,
  ...keysOf<Added<FileReadOptions, TableReadOptions>>({ format: true, order: true, name: true }),
];
export const ROWS_OPTIONS = [
  ...FILE_OPTIONS,
  ...keysOf<Added<RowsReadOptions, FileReadOptions>>({ rows: true }),
];
export const RECORD_OPTIONS = [
  ...READ_OPTIONS,
  ...keysOf<Added<NpzReadOptions, ReadOptions>>({ names: true }),
];
