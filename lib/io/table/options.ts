/** The options of the readers and writers of tables. */
import { checkSize } from "../../core/checks.js";
import { argumentError, choiceOption, flagOption } from "../../core/options.js";
import type { Reading } from "../reading.js";

/** Which kind of table a file's name or the caller declares. */
export type TableFormat = "csv" | "tsv" | "txt";

/** What settles how a table is read. Each is worked out from the text where it is left out. */
export interface TableOptions {
  /** The character between cells. A space stands for any run of spaces and tabs. */
  delimiter?: string;
  /** The decimal mark. Once it is given, the other mark may group thousands. */
  decimal?: "." | ",";
  /** Whether a line of column names comes before the data. */
  header?: boolean;
  /** Whether the first column holds row names. */
  rowNames?: boolean;
  /** The columns to read, in this order: by name, or by their index in the file from 0. */
  columns?: readonly (number | string)[];
  /** How many lines at the top to leave unread. */
  skipLines?: number;
  /** More cells that stand for NaN, such as "-999". */
  missing?: readonly string[];
  /** Whether a row of empty cells is a row of NaN. By default it is left out, with a warning. */
  keepEmptyRows?: boolean;
  /** Whether a line that starts with #, % or // is a comment. By default its shape decides. */
  comments?: boolean;
}

/** Whether a character can part cells: it must be no part of a number, a quote or a line end. */
export function isDelimiter(value: unknown): value is string {
  return typeof value === "string" && /^[\t -~]$/.test(value) && !/[\da-z"+.-]/i.test(value);
}

/** Whether a value is an array of strings, without holes. */
export function isStringList(value: unknown): value is string[] {
  return Array.isArray(value) && value.findIndex((item) => typeof item !== "string") < 0;
}

function isColumnList(value: unknown): value is (number | string)[] {
  const isColumn = (column: unknown): boolean =>
    typeof column === "string" || (Number.isSafeInteger(column) && (column as number) >= 0);
  return Array.isArray(value) && value.length > 0 && Array.from(value).every(isColumn);
}

/** The caller's options, checked. */
export function tableOptions({ operation, options }: Reading): TableOptions {
  const { delimiter, decimal, header, rowNames, columns, skipLines = 0 } = options;
  if (delimiter !== undefined && !isDelimiter(delimiter)) {
    throw argumentError(
      operation,
      "delimiter",
      'one character such as ",", ";" or "\\t"',
      delimiter,
    );
  }
  if (columns !== undefined && !isColumnList(columns)) {
    throw argumentError(operation, "columns", "a non-empty array of names or indices", columns);
  }
  const { missing } = options;
  if (missing !== undefined && !isStringList(missing)) {
    throw argumentError(operation, "missing", 'an array of strings, such as ["-999"]', missing);
  }
  const flag = (name: string, value: unknown): boolean | undefined =>
    value === undefined ? undefined : flagOption(operation, name, value, false);
  return {
    delimiter,
    decimal:
      decimal === undefined ? undefined : choiceOption(operation, "decimal", decimal, [".", ","]),
    header: flag("header", header),
    rowNames: flag("rowNames", rowNames),
    columns: columns && [...columns],
    skipLines: checkSize(operation, "skipLines", skipLines),
    missing: missing && [...missing],
    keepEmptyRows: flag("keepEmptyRows", options.keepEmptyRows),
    comments: flag("comments", options.comments),
  };
}
