/** Decides which line of a table names its columns, and refuses to guess where two readings fit. */
import type { ParseError } from "../../core/errors.js";
import { describe } from "../../core/wording.js";
import { columnsAdvice } from "../advice.js";
import { type Body, isLabels } from "./body.js";
import type { TableOptions } from "./options.js";
import { type Cell, has, type Line } from "./line.js";
import type { Sample } from "./sample.js";

/** A header, and what it says of the first column. */
export interface Header {
  line: Line;
  /** It has no cell for the first column, as R's write.table leaves it. */
  isShifted?: boolean;
}

const OR_DATA = "{ header: true } if it names the columns, or { header: false } if it is data";

/** Whether the cells are consecutive integers. */
export function countsFrom(first: number, cells: Cell[]): boolean {
  return cells.every(({ text }, i) => text === String(first + i));
}

/** Whether a line gives a unit in brackets for each column. */
export function isUnits(line: Line): boolean {
  return line.cells.every(({ text }) => /^(?:|\[.*\]|\(.*\))$/.test(text));
}

function areYears(cells: Cell[]): boolean {
  const isYear = ({ text }: Cell, i: number): boolean =>
    /^(?:19|20)\d\d$/.test(text) && (i === 0 || text > cells[i - 1].text);
  return cells.length > 1 && cells.every(isYear);
}

/** The search for the header of one table. */
export class HeaderSearch {
  constructor(
    private readonly sample: Sample,
    private readonly delimiter: string,
    private readonly body: Body,
    private readonly options: TableOptions,
  ) {}

  /** The header, if there is one. A comment with a name for each column may stand for it. */
  find(hasCommentNames: boolean): Header | undefined {
    const { above, data } = this.body;
    const { header } = this.options;
    if (header === false) {
      if (above.length === 0) return undefined;
      throw this.notData(
        above[0],
        `as header is false; pass ${this.sample.skipping(above.at(-1)!)} to leave out a title`,
      );
    }
    this.checkTitles();
    const found = above.length > 0 ? this.fromAbove() : undefined;
    if (found) return found;
    if (header === undefined) return this.fromData();
    if (above.length === 0) return hasCommentNames ? undefined : this.declared(data[0]);
    throw this.mismatch(above.at(-1)!);
  }

  /** No line of data may be dropped as a title because of a fault in it. */
  private checkTitles(): void {
    const { body } = this;
    const lastLabels = body.above.findLastIndex(
      (line) => isLabels(line) && !body.resemblesData(line),
    );
    const labels = body.above[lastLabels] as Line | undefined;
    const hasHeader = labels?.filled === body.filled && body.filled > 1;
    for (const [index, line] of body.above.entries()) {
      // Settings such as "Rate,50" are titles when a header follows them.
      const isSetting = index < lastLabels && (line.cells[0].kind === "text" || !body.fits(line));
      if (isSetting || !body.resemblesData(line)) continue;
      if (hasHeader && index > lastLabels && has(line, "number")) {
        const marker = `{ missing: [${describe(body.faultIn(line).text)}] } if it marks a missing value`;
        throw this.notData(
          line,
          `in the first line of data; pass ${columnsAdvice(body.numericColumns(line))}, or ${marker}`,
        );
      }
      if (this.options.header && index === body.above.length - 1 && body.fits(line)) continue;
      const choices = hasHeader
        ? "{ header: true } if it gives units"
        : `{ header: true } if it names the columns, ${this.sample.skipping(line)} if it is a title`;
      throw this.notData(
        line,
        `in a line that may be data; pass ${choices}, or ${columnsAdvice(body.numericColumns(line))}`,
      );
    }
  }

  private fromAbove(): Header | undefined {
    const { body, options } = this;
    const line = body.above.findLast(
      ({ cells }) => !cells.every(({ text }) => /^[-=_*]{3,}$/.test(text)),
    );
    if (line === undefined || !(isLabels(line) || options.header)) return undefined;
    if (body.fits(line) && line.filled >= Math.min(2, body.filled))
      return { line: this.aboveUnits(line) };
    if (line.width === body.filled - 1 && this.startsWithNames(line))
      return { line, isShifted: true };
    if (line.filled === 1 && body.isNamed && body.fits(line) && body.filled > 1) {
      throw this.ambiguous(
        line,
        `{ header: false } if it is a row of NaN, or ${this.sample.skipping(line)} if it is a title`,
      );
    }
    if (line.filled === 1 || this.isProse(line)) return undefined;
    throw this.mismatch(line);
  }

  /** Of two full lines of words, the second gives units, or is data that we cannot read. */
  private aboveUnits(line: Line): Line {
    const { above, filled } = this.body;
    const previous = above[above.indexOf(line) - 1] as Line | undefined;
    if (!previous || !isLabels(previous) || previous.filled !== filled || filled < 2) return line;
    if (isUnits(line)) return previous;
    const gap = this.sample.position(line.offset).line - this.sample.position(previous.offset).line;
    if (gap > 1 || this.isProse(previous)) return line;
    if (this.options.header) return previous;
    throw this.notData(
      line,
      "under what may be the header; pass { header: true } if this line gives units, " +
        `or ${this.sample.skipping(previous)} if the one above is a title`,
    );
  }

  /** Whether the first column holds row names, given a line with one cell fewer than the data. */
  private startsWithNames(line: Line): boolean {
    const { body, options, sample } = this;
    if (options.rowNames !== undefined) return options.rowNames;
    const firsts = body.data.map(({ cells }) => cells[0]);
    const isQuoted = firsts.every((cell) => cell.isQuoted) && !body.data[0].cells.at(-1)!.isQuoted;
    if (body.isNamed || isQuoted) return true;
    if (!countsFrom(0, firsts) && !countsFrom(1, firsts)) return false;
    const isIndented =
      /^\s/.test(sample.preview(line)) && !/^\s/.test(sample.preview(body.data[0]));
    if (isIndented || line.width === 1) return isIndented;
    throw this.ambiguous(
      line,
      "{ rowNames: true } if it is a header and the first column numbers the rows, " +
        "or { rowNames: false } if it is a title",
    );
  }

  /** A header of numbers, which looks like the first line of data. */
  private fromData(): Header | undefined {
    const [line, ...rest] = this.body.data;
    if (rest.length === 0) return undefined;
    const [corner, ...names] = line.cells.slice(0, line.filled);
    const firsts = rest.map(({ cells }) => cells[0]);
    const others = rest.flatMap(({ cells }) => cells.filter(({ kind }) => kind === "number"));
    const isQuoted = (cell: Cell): boolean => cell.isQuoted && !cell.text.includes(",");
    const isSetApart =
      line.cells.every(isQuoted) && has(line, "number") && others.some((cell) => !cell.isQuoted);

    let isDoubtful: boolean;
    if (corner.kind === "empty" && names.every(({ kind }) => kind === "number")) {
      // pandas counts both rows and columns from 0.
      const [countsRows, countsColumns] = [countsFrom(0, firsts), countsFrom(0, names)];
      if (this.body.isNamed || isSetApart || (countsRows && countsColumns)) return { line };
      isDoubtful = (countsColumns && names.length > 1) || (countsRows && rest.length > 1);
    } else {
      const own = this.body.isNamed ? names : [corner, ...names];
      const hasFractions = others.length > 0 && others.every(({ text }) => /[.,e]/i.test(text));
      const isCount = own.length > 2 && countsFrom(0, own) && hasFractions;
      const isYears = this.body.isNamed && areYears(own) && !areYears(rest[0].cells.slice(1));
      isDoubtful = isSetApart || isCount || isYears;
      // pandas names columns 0, 1, …. Alone, a 0 says little unless fractions follow it.
      if (!isDoubtful && own.length > 0 && countsFrom(0, own) && (own.length > 1 || hasFractions)) {
        this.sample.doubt("header", line, `is read as data; pass ${OR_DATA}`);
      }
    }
    if (isDoubtful) throw this.ambiguous(line, OR_DATA);
    return undefined;
  }

  private declared(line: Line): Header {
    const isShifted = line.width === this.body.filled - 1 && this.options.rowNames !== false;
    if (isShifted || this.body.fits(line)) return { line, isShifted };
    throw this.mismatch(line);
  }

  /** Whether the delimiters in a line are more likely the spaces and commas of a sentence. */
  private isProse(line: Line): boolean {
    const isSpaced = (other: Line): boolean =>
      this.sample.preview(other).includes(`${this.delimiter} `);
    return this.delimiter === " " || (isSpaced(line) && !isSpaced(this.body.data[0]));
  }

  private notData(line: Line, advice: string): ParseError {
    const cell = this.body.faultIn(line);
    return this.sample.malformed(cell, "a number", `${describe(cell.text)} ${advice}`);
  }

  private ambiguous(line: Line, choices: string): ParseError {
    const got = `${describe(this.sample.preview(line))}, which is ambiguous; pass ${choices}`;
    return this.sample.malformed(line, "a line with one meaning", got);
  }

  private mismatch(line: Line): ParseError {
    const got = `${line.filled}; pass ${this.sample.skipping(line)} if this is a title, or another { delimiter } or { decimal }`;
    return this.sample.malformed(line, `a header of ${this.body.filled} names`, got);
  }
}
