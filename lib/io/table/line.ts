/** A line of the sample from which a layout is worked out. */
import type { CellKind } from "./cell.js";

/** One cell of the sample. */
export interface Cell {
  /** As the file has it, without quotes. */
  raw: string;
  text: string;
  kind: CellKind;
  isQuoted: boolean;
  isBroken: boolean;
  offset: number;
}

/** One line of the sample that is not blank. */
export interface Line {
  cells: Cell[];
  /** The number of cells, and the same without the empty ones at the end. */
  width: number;
  filled: number;
  isComment: boolean;
  offset: number;
  /** Where the lines without text that come just before it start, if there are any. */
  emptyAbove?: number;
}

/** Whether a cell of the line is of this kind. */
export function has(line: Line, kind: CellKind): boolean {
  return line.cells.some((cell) => cell.kind === kind);
}
