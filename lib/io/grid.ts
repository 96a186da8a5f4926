/** Collects rows whose number, and even length, is not known until the text ends. */
import { type ElementType, TYPES } from "../core/dtype.js";
import { type Handle, numbersOf } from "../core/handle.js";
import { uninitialized, zeros } from "../native/memory.js";
import { copyNow } from "../ops/copy.js";
import { mapPages } from "./pieces.js";
import type { Reading } from "./reading.js";
import type { Job } from "./stream/job.js";
import { Cells } from "./text/cells.js";

/** Rows of values. A row may be longer than those before it, which then end in NaN. */
export class Grid {
  readonly cells: Cells;
  nrows = 0;
  /** Runs of rows with the same number of values each. */
  private readonly sections: { nrows: number; ncols: number }[] = [];

  constructor(
    private readonly reading: Reading,
    type: ElementType = reading.type ?? TYPES.float64,
    mostBytes?: number,
  ) {
    this.cells = new Cells(reading, type, mostBytes);
  }

  /** Makes rows of the values that were last added to `cells`. */
  endRows(nrows: number, ncols: number): void {
    const last = this.sections.at(-1);
    if (last?.ncols === ncols) last.nrows += nrows;
    else this.sections.push({ nrows, ncols });
    this.nrows += nrows;
  }

  /** Moves the rows to a matrix, which takes at most `room` bytes. */
  *toMatrix(ncols: number, room?: number): Job<Handle> {
    const { reading, cells, sections, nrows } = this;
    const { type } = cells;
    reading.checkFits(type, nrows, ncols, room);
    const hasGaps = sections.some((section) => section.ncols < ncols);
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
}

/** These columns of a matrix, in this order. */
export function chosenColumns(
  reading: Reading,
  matrix: Handle,
  columns: readonly number[],
): Handle {
  const { type, nrows, ncols } = matrix;
  if (columns.length === ncols && columns.every((column, j) => column === j)) return matrix;
  reading.checkFits(type, nrows, columns.length);
  const result = uninitialized(type, nrows, columns.length);
  for (const [j, column] of columns.entries()) {
    copyNow(matrix.block(0, column, nrows, 1), result.block(0, j, nrows, 1));
  }
  return result;
}
