/** Writes CSV, TSV and whitespace tables. */
import { ArgumentError } from "../../core/errors.js";
import type { Handle } from "../../core/handle.js";
import { argumentError, choiceOption, type Options } from "../../core/options.js";
import { expected } from "../../core/wording.js";
import { spelled } from "../text/spelling.js";
import { TWO_WAY_NUMBER } from "./cell.js";
import { nameToCell } from "./names.js";
import type { TableFormat } from "./options.js";

/** How a table is written. */
export interface TableWriteOptions {
  /** What parts the cells: by default a comma for CSV, a tab for TSV and a space for TXT. */
  delimiter?: "," | ";" | "\t" | " " | "|";
  /** A name for each column, written as a header. */
  columnNames?: readonly string[];
  /** A name for each row, written as the first column. It needs `columnNames`. */
  rowNames?: readonly string[];
}

const DELIMITERS = [",", ";", "\t", " ", "|"] as const;
const USUAL_DELIMITERS = { csv: ",", tsv: "\t", txt: " " };

interface Style {
  format: TableFormat;
  delimiter: string;
  columnNames: string[] | undefined;
  rowNames: string[] | undefined;
}

function namesOption(
  operation: string,
  name: string,
  value: unknown,
  count: number,
): string[] | undefined {
  if (value === undefined) return undefined;
  const names = Array.isArray(value) ? Array.from<unknown>(value) : undefined;
  if (names?.length === count && names.every((item) => typeof item === "string")) return names;
  throw argumentError(operation, name, `an array of ${count} strings`, value);
}

function joinComplex(re: string, im: string): string {
  return `${re}${im.startsWith("-") ? "" : "+"}${im}j`;
}

/** Respells the start of a table without a header, where a reader could take it in two ways. */
function clarify(
  texts: string[],
  { type, nrows, ncols }: Handle,
  { format, delimiter }: Style,
): void {
  // 0, 1, 2 is how pandas names columns, and some programs start with the size.
  const counts = texts.slice(0, Math.min(ncols, 3)).every((text, j) => text === String(j));
  const isSize = ncols === 2 && nrows > 3 && texts[0] === String(nrows - 1) && texts[1] === "2";
  const mayBeHeader = counts && (type.isFloat ? nrows > 1 || ncols > 2 : nrows > 1 && ncols > 1);
  if (mayBeHeader || isSize) texts[0] = type.isFloat ? `${texts[0]}.0` : `+${texts[0]}`;
  if (ncols !== 2 || delimiter !== ",") return;
  if (format !== "csv" || TWO_WAY_NUMBER.test(`${texts[0]},${texts[1]}`)) texts[1] = ` ${texts[1]}`;
}

function* linesOf(matrix: Handle, style: Style): Generator<string> {
  const { delimiter, columnNames, rowNames } = style;
  const { nrows, ncols, size } = matrix;
  if (size === 0) yield `# empty ${nrows}x${ncols}\n`;
  if (columnNames && ncols > 0) {
    const cells = columnNames.map((name) => nameToCell(name, true));
    yield `${(rowNames ? ['""', ...cells] : cells).join(delimiter)}\n`;
  }
  let index = 0;
  for (const texts of spelled(matrix.transposed(), joinComplex)) {
    if (index === 0 && !columnNames) clarify(texts, matrix, style);
    let piece = "";
    for (const text of texts) {
      if (rowNames && index % ncols === 0)
        piece += nameToCell(rowNames[index / ncols], false) + delimiter;
      // Between semicolons 1.234 may mean 1234, but 1.2340 cannot.
      piece += delimiter === ";" && TWO_WAY_NUMBER.test(text) ? `${text}0` : text;
      piece += ++index % ncols === 0 ? "\n" : delimiter;
    }
    yield piece;
  }
}

/** The text of a table, in pieces. Checks the options at once. */
export function writeDelimited(
  matrix: Handle,
  operation: string,
  options: Options,
  format: TableFormat,
): Iterable<string> {
  const { delimiter = USUAL_DELIMITERS[format] } = options;
  const columnNames = namesOption(operation, "columnNames", options.columnNames, matrix.ncols);
  const rowNames = namesOption(operation, "rowNames", options.rowNames, matrix.nrows);
  if (rowNames && !columnNames?.length) {
    throw new ArgumentError(expected(operation, "columnNames along with rowNames", "none"));
  }
  return linesOf(matrix, {
    format,
    delimiter: choiceOption(operation, "delimiter", delimiter, DELIMITERS),
    columnNames,
    rowNames,
  });
}
