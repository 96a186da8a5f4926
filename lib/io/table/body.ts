/** Finds where the data of a table begin. */
import { isValueLike, mayBeName, mayBeSpacedName } from "./cell.js";
import type { TableOptions } from "./options.js";
import { type Cell, has, type Line } from "./line.js";

/** The lines of a sample, parted into data and what stands above them. */
export class Body {
  /** Titles and the header, without comments. */
  readonly above: Line[];
  readonly data: Line[];
  /** The usual number of cells in a line of data, and the most that one fills. */
  readonly width: number;
  readonly filled: number;
  /** Whether the first column holds names, as far as the data show. */
  readonly isNamed: boolean;
  /** The columns that say nothing about whether a line is data. */
  private readonly ignored: boolean[];

  /** `lines` must hold a line with a value. */
  constructor(lines: Line[], { columns, rowNames }: TableOptions) {
    const typical = typicalLines(lines);
    this.width = typical[0].width;
    this.filled = typical.reduce((most, line) => Math.max(most, line.filled), 0);
    const selected = columns?.map((column) => this.indexOf(column, lines));
    const isText = typical[0].cells.map(
      (_, j) => isMostlyText(typical, j) || (j > 0 && isOnlyText(typical, j)),
    );
    const hasCorner = lines.some(
      (line) => line.cells[0].kind === "empty" && isLabels(line) && this.fits(line),
    );
    this.isNamed = rowNames ?? (isText[0] && !typical.some(startsWithAmount));
    isText[0] ||= rowNames ?? hasCorner;
    this.ignored = isText.map((text, j) => text || selected?.includes(j) === false);

    let start = lines.findIndex((line) => this.isData(line));
    if (start < 0) start = lines.indexOf(typical[0]);
    // Under a header, a name and empty cells are a row of NaN, and no title.
    const isBare = (line: Line): boolean => line.filled === 1 && line.width >= this.filled;
    let first = start;
    while (this.ignored[0] && first > 0 && isBare(lines[first - 1])) first--;
    if (first > 0) start = first;
    this.above = lines.slice(0, start);
    this.data = lines.slice(start);
  }

  /** Whether a line has a cell for each column of the data, and fills no more. */
  fits(line: Line): boolean {
    return line.width >= this.filled && line.filled <= this.width;
  }

  /** Whether a line that starts like a comment has the cells of a row after that. */
  takesAsRow(line: Line): boolean {
    return (
      this.fits(line) &&
      line.cells.every(({ kind }, j) => j === 0 || this.ignored[j] || kind !== "text")
    );
  }

  /** The cell that keeps a line from being data. */
  faultIn({ cells }: Line): Cell {
    const words = cells.filter(({ kind }) => kind === "text");
    return (
      cells.findLast(({ kind }, j) => kind === "text" && !this.ignored[j]) ??
      words.at(-1) ??
      cells[0]
    );
  }

  /** The columns without a word in the data or in `line`. */
  numericColumns(line: Line): number[] {
    const isNumeric = (j: number): boolean => !this.ignored[j] && line.cells.at(j)?.kind !== "text";
    return Array.from({ length: this.filled }, (_, j) => j).filter(isNumeric);
  }

  /** Whether a line above the data could be data with a fault in it. */
  resemblesData(line: Line): boolean {
    const cells = line.cells.filter(({ kind }) => kind !== "empty");
    if (!has(line, "number")) {
      const isAmounts = cells.every(
        ({ text, isQuoted }) => !isQuoted && (isValueLike(text) || /^[+-]?\.?\d/.test(text)),
      );
      const isRuler = cells.every(({ text }) => /^[-*~+.]{3,}$/.test(text));
      return isAmounts && !isRuler && line.filled >= this.filled;
    }
    const isWordless = (from: number): boolean =>
      cells.slice(from).every(({ text, kind }) => kind !== "text" || !/\p{L}{2}/u.test(text));
    if (line.filled >= this.filled && this.fits(line)) return true;
    const leading = cells.slice(Number(this.ignored[0]), this.ignored[0] ? 3 : 2);
    if (leading.slice(0, this.filled).every(({ kind }) => kind !== "text")) return true;
    return isWordless(0) || (this.ignored[0] && isWordless(1));
  }

  private isData(line: Line): boolean {
    const telling = line.cells.filter(({ kind }, j) => !this.ignored[j] && kind !== "empty");
    if (telling.some(({ kind }) => kind === "text")) return false;
    if (!has(line, "text")) return true;
    return telling.length > 0 && this.fits(line);
  }

  /** A first guess at the index of a column, from the first line that has its name. */
  private indexOf(column: number | string, lines: Line[]): number {
    if (typeof column === "number") return column;
    for (const { cells, width } of lines) {
      const index = cells.findIndex(({ raw }) => raw === column);
      if (index >= 0) return index + Number(width === this.filled - 1);
    }
    return -1;
  }
}

/** Whether a line is words without a number. */
export function isLabels(line: Line): boolean {
  return has(line, "text") && !has(line, "number");
}

function startsWithAmount({ cells: [first] }: Line): boolean {
  return first.kind === "text" && isValueLike(first.text);
}

function isMostlyText(lines: Line[], j: number): boolean {
  return lines.filter(({ cells }) => cells[j].kind === "text").length > lines.length / 2;
}

function isOnlyText(lines: Line[], j: number): boolean {
  const kinds = new Set(lines.map(({ cells }) => cells[j].kind));
  return kinds.has("text") && !kinds.has("number");
}

/** The lines with values that have the commonest width; of two such widths, the later. */
function typicalLines(lines: Line[]): Line[] {
  const withNumbers = lines.filter((line) => has(line, "number"));
  const byWidth = new Map<number, Line[]>();
  let typical: Line[] = [];
  for (const line of withNumbers.length > 0
    ? withNumbers
    : lines.filter((line) => has(line, "missing"))) {
    const group = byWidth.get(line.width) ?? [];
    byWidth.set(line.width, group);
    if (group.push(line) >= typical.length) typical = group;
  }
  return typical;
}

/** The body of a sample; undefined if it has no value. */
export function bodyOf(all: Line[], delimiter: string, options: TableOptions): Body | undefined {
  const attempt = (lines: Line[]): Body | undefined =>
    typicalLines(lines).length > 0 ? new Body(lines, options) : undefined;
  const body = attempt(all.filter((line) => !line.isComment));
  if (body?.isNamed === false || options.comments) return body;
  const hasValues = (line: Line): boolean =>
    line.cells.slice(1).every(({ kind }) => kind !== "text");
  const isSpacedRow = (line: Line): boolean =>
    mayBeSpacedName(line.cells[0].text, delimiter) && (body?.takesAsRow(line) ?? hasValues(line));
  const isRow = (line: Line): boolean =>
    line.isComment &&
    has(line, "number") &&
    (isSpacedRow(line) || (mayBeName(line.cells[0].text) && hasValues(line)));
  // Above the header, "# rate,50" is a comment whatever its shape.
  const start = body ? all.indexOf(body.data[0]) : all.length;
  const isHeader = (line: Line): boolean => body?.fits(line) === true && isLabels(line);
  const above = all.slice(0, start);
  const header = above.findLastIndex((line) => !line.isComment);
  const top = header >= 0 ? header : above.findLastIndex(isHeader);
  const lines = all.filter(
    (line, index) => !line.isComment || (isRow(line) && (index > top || !isSpacedRow(line))),
  );
  return lines.some((line) => line.isComment) ? attempt(lines) : body;
}
