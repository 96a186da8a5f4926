/** Reads CSV, TSV and whitespace tables. */
import { TYPES } from "../../core/dtype.js";
import type { Handle } from "../../core/handle.js";
import { zeros } from "../../native/memory.js";
import { chosenColumns, Grid } from "../grid.js";
import type { NamedHandle, Reading } from "../reading.js";
import type { Job } from "../stream/job.js";
import type { Source } from "../stream/source.js";
import { checkCodePage } from "../text/encoding.js";
import { Fields } from "../text/fields.js";
import { type Layout, readLayout } from "./layout.js";
import type { TableFormat } from "./options.js";
import { Rows } from "./rows.js";

function rowsOf(reading: Reading, text: Source, layout: Layout, keepsText: boolean): Rows {
  const { delimiter } = layout;
  // Between commas only a quoted number can have a decimal comma, and the scanner leaves it to us.
  const decimal = delimiter === "," ? "." : (layout.decimal.mark ?? ".");
  return new Rows(
    new Fields(reading, text, { delimiter, decimal, quotes: true }, layout.start),
    layout,
    keepsText,
  );
}

function* matrixOf(reading: Reading, rows: Rows, { columns, emptyShape }: Layout): Job<Handle> {
  const { grid } = rows;
  if (emptyShape && !columns) {
    reading.checkFits(grid.cells.type, ...emptyShape);
    return zeros(grid.cells.type, ...emptyShape);
  }
  const matrix = yield* grid.toMatrix(rows.ncols);
  if (!columns) return matrix;
  // The grid has each column once, in the file's order.
  const slots = new Map(
    [...new Set(columns)].sort((a, b) => a - b).map((column, slot) => [column, slot]),
  );
  return chosenColumns(
    reading,
    matrix,
    columns.map((column) => slots.get(column)!),
  );
}

function columnNamesOf(reading: Reading, rows: Rows, layout: Layout): string[] | undefined {
  const { names, columns, emptyShape, hasRowNames, nameBytes } = layout;
  if (names === undefined) return undefined;
  for (const name of names) checkCodePage(reading, name, nameBytes);
  const first = Number(hasRowNames);
  const end = emptyShape ? Math.min(first + emptyShape[1], names.length) : rows.used;
  const read =
    columns ??
    Array.from({ length: end }, (_, j) => j).filter((j) => j >= first && !rows.texts.has(j));
  return read.map((j) => reading.keepText(names[j] ?? ""));
}

/** The matrix of a decoded table, with its names and text if they are wanted. */
export function* readDelimited(
  reading: Reading,
  text: Source,
  format: TableFormat,
  keepsText: boolean,
): Job<NamedHandle> {
  const layout = yield* readLayout(reading, text, format);
  const rows = rowsOf(reading, text, layout, keepsText);
  yield* rows.read(Infinity);
  if (layout.mayDeclareRows === rows.grid.nrows - 1) {
    const advice = `pass { skipLines: ${layout.firstLine} } if it gives the size, or { header: false }`;
    reading.doubt("size", () => [`the first row is read as data; ${advice}`, layout.start]);
  }
  if (!keepsText) return { matrix: yield* matrixOf(reading, rows, layout) };
  const columnNames = columnNamesOf(reading, rows, layout);
  return {
    matrix: yield* matrixOf(reading, rows, layout),
    columnNames,
    rowNames: layout.hasRowNames ? rows.names : undefined,
    textColumns: [...rows.texts].map(([index, values]) => ({
      index,
      name: layout.names?.[index],
      values,
    })),
  };
}

/** The reader of a decoded table in pieces, all of the width and dtype that its start shows. */
export function* tablePieces(
  reading: Reading,
  text: Source,
  format: TableFormat,
  rowsFor: (ncols: number) => number,
): Job<() => Job<Handle | undefined>> {
  const layout = yield* readLayout(reading, text, format);
  const rows = rowsOf(reading, text, layout, false);
  rows.fixWidth();
  const isComplex = [...layout.kinds.withComplex].some((j) => rows.isRead(j));
  const type = reading.type ?? (isComplex ? TYPES.complex128 : TYPES.float64);
  return function* () {
    rows.grid = new Grid(reading, type);
    yield* rows.read(rowsFor(rows.ncols));
    if (rows.grid.cells.type !== type) {
      throw reading.malformed(
        "real numbers, as at the start",
        'a complex one; pass { dtype: "complex128" }',
      );
    }
    return rows.grid.nrows > 0 ? yield* matrixOf(reading, rows, layout) : undefined;
  };
}
