/** Reads CSV, TSV and whitespace tables. */
import { type Handle, numbersOf } from "../../core/handle.js";
import { uninitialized, zeros } from "../../native/memory.js";
import { copyNow } from "../../ops/copy.js";
import { mapPages } from "../pieces.js";
import type { Reading } from "../reading.js";
import type { Job } from "../stream/job.js";
import type { Source } from "../stream/source.js";
import { decoded } from "../text/encoding.js";
import { Fields } from "../text/fields.js";
import { type Layout, readLayout } from "./layout.js";
import type { TableFormat } from "./options.js";
import { Rows } from "./rows.js";

/** A matrix with the names that its file gives. */
export interface NamedHandle {
  matrix: Handle;
  columnNames?: string[];
  rowNames?: string[];
}

function* assemble(reading: Reading, { cells, sections }: Rows, ncols: number): Job<Handle> {
  const { type } = cells;
  const nrows = sections.reduce((sum, section) => sum + section.nrows, 0);
  reading.checkFits(type, nrows, ncols);
  const hasGaps = sections.length > 1;
  if (hasGaps && !type.isFloat) {
    const at = `an empty cell in column ${sections[0].ncols} of the first row`;
    throw reading.malformed(`a value that ${type.name} can hold`, at);
  }
  const matrix = (hasGaps ? zeros : uninitialized)(type, nrows, ncols);
  yield* mapPages(matrix);
  if (hasGaps) for (let at = 0; at < matrix.extent; at += type.lanes) numbersOf(matrix)[at] = NaN;
  let row = 0;
  for (const section of sections) {
    yield* cells.moveTo(matrix.block(row, 0, section.nrows, section.ncols).transposed());
    row += section.nrows;
  }
  return matrix;
}

/** The columns `wanted` of a file, from a matrix that has each once, in the order `stored`. */
function arranged(reading: Reading, matrix: Handle, stored: number[], wanted: number[]): Handle {
  if (wanted.every((column, j) => column === stored[j])) return matrix;
  const { type, nrows } = matrix;
  reading.checkFits(type, nrows, wanted.length);
  const result = uninitialized(type, nrows, wanted.length);
  for (const [j, column] of wanted.entries()) {
    copyNow(matrix.block(0, stored.indexOf(column), nrows, 1), result.block(0, j, nrows, 1));
  }
  return result;
}

function* matrixOf(reading: Reading, rows: Rows, layout: Layout): Job<Handle> {
  const { columns, emptyShape, hasRowNames } = layout;
  if (columns) {
    const stored = [...new Set(columns)].sort((a, b) => a - b);
    return arranged(reading, yield* assemble(reading, rows, stored.length), stored, columns);
  }
  if (!emptyShape)
    return yield* assemble(reading, rows, Math.max(0, rows.used - Number(hasRowNames)));
  reading.checkFits(rows.cells.type, ...emptyShape);
  return zeros(rows.cells.type, ...emptyShape);
}

/** The matrix of a table, with its column names, and its row names if they are wanted. */
export function* readDelimited(
  reading: Reading,
  source: Source,
  format: TableFormat,
  keepsRowNames: boolean,
): Job<NamedHandle> {
  const text = yield* decoded(reading, source);
  const layout = yield* readLayout(reading, text, format);
  const { delimiter, names, columns, hasRowNames } = layout;
  // Between commas only a quoted number can have a decimal comma, and the scanner leaves it to us.
  const decimal = delimiter === "," ? "." : (layout.decimal.mark ?? ".");
  const fields = new Fields(reading, text, { delimiter, decimal, quotes: true }, layout.start);
  const rows = new Rows(fields, layout, keepsRowNames);
  while (yield* fields.advance(rows.cells.length)) rows.takeBatch();

  const matrix = yield* matrixOf(reading, rows, layout);
  const nameOf = (_: unknown, j: number): string =>
    names![columns?.[j] ?? j + Number(hasRowNames)] ?? "";
  return {
    matrix,
    columnNames:
      names &&
      Array.from(
        { length: Math.min(matrix.ncols, layout.emptyShape ? names.length : Infinity) },
        nameOf,
      ),
    rowNames: hasRowNames ? rows.names : undefined,
  };
}
