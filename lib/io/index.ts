/** Reads and writes matrices as files. */
import "../matrix/index.js";

export { FileError } from "./errors.js";
export type { Format, Input } from "./formats.js";
export * from "./read.js";
export type {
  FileReadOptions,
  MatReadOptions,
  NpzReadOptions,
  RowsReadOptions,
  TableReadOptions,
  TextReadOptions,
} from "./read-options.js";
export type { ReadOptions, TextColumn } from "./reading.js";
export type { TableOptions } from "./table/options.js";
export type { TableWriteOptions } from "./table/write.js";
export * from "./write.js";
