/** Reads the data of a table, field by field. */
import { TYPES } from "../../core/dtype.js";
import type { ParseError } from "../../core/errors.js";
import { describe } from "../../core/wording.js";
import { columnsAdvice } from "../advice.js";
import { Grid } from "../grid.js";
import type { Job } from "../stream/job.js";
import { BAD_QUOTE, EMPTY, ENDS_LINE, type Fields, NUMBER, QUOTED } from "../text/fields.js";
import { parseReal, withExponentMark } from "../text/numbers.js";
import {
  kindOf,
  mayBeName,
  mayBeSpacedName,
  startsComment,
  startsTrailingComment,
  tidy,
} from "./cell.js";
import { numericColumns } from "./columns.js";
import type { Layout } from "./layout.js";
import { nameFromCell } from "./names.js";
import { truthOf } from "./words.js";

/**
 * Takes the fields of the data in order. A column at the right that is empty so far may be only a
 * trailing separator, so it is not stored until it has a value.
 */
export class Rows {
  grid: Grid;
  readonly names: string[] = [];
  /** The cells of each column of text that is kept. */
  readonly texts = new Map<number, string[]>();
  /** How many of the file's columns are in use, and how many may be. */
  used: number;
  private mostUsed: number;
  private hasFixedWidth = false;
  private readonly selected: Set<number> | undefined;
  private rowsRead = 0;
  private valuesRead = 0;
  private hasDroppedBlank = false;

  /** The index of the next field in its batch. */
  private k = 0;
  /** The index of the next cell, and one past that of the last with text. */
  private column = 0;
  private filled = 0;
  /** The values of this row that have been added, and the empty cells since. */
  private added = 0;
  private gaps = 0;
  private name = "";
  private inComment = false;

  constructor(
    private readonly fields: Fields,
    private readonly layout: Layout,
    private readonly keepsText: boolean,
  ) {
    this.grid = new Grid(fields.reading);
    const names = layout.namesAreComment ? undefined : layout.names;
    this.used = (names?.findLastIndex((name) => name !== "") ?? -1) + 1;
    this.mostUsed = names?.length ?? Infinity;
    this.selected = layout.columns && new Set(layout.columns);
    const { withText, withNumbers } = layout.kinds;
    for (const j of keepsText ? [...withText].sort((a, b) => a - b) : []) {
      if (withNumbers.has(j) || this.selected?.has(j) || (j === 0 && layout.hasRowNames)) continue;
      this.texts.set(j, []);
      if (!this.selected) this.used = Math.max(this.used, j + 1);
    }
  }

  /** How many values a row has. */
  get ncols(): number {
    return (
      this.selected?.size ??
      Math.max(0, this.used - Number(this.layout.hasRowNames) - this.texts.size)
    );
  }

  /** Whether a column of the file is one of the matrix. */
  isRead(column: number): boolean {
    return (
      this.selected?.has(column) ??
      !(this.texts.has(column) || (column === 0 && this.layout.hasRowNames))
    );
  }

  /** Takes the columns that the sample fills for all that there are. */
  fixWidth(): void {
    this.used = Math.max(this.used, Math.min(this.layout.kinds.filled, this.mostUsed));
    this.hasFixedWidth = !this.selected;
  }

  /** Reads until the grid has `most` rows, or the text ends. */
  *read(most: number): Job<void> {
    const { fields, grid } = this;
    while (grid.nrows < most) {
      if (this.k >= fields.count) {
        if (this.hasPlainRows()) yield* this.readPlainRows(most - grid.nrows);
        if (grid.nrows === most) return;
        this.k = 0;
        if (!(yield* fields.advance(this.valuesRead + this.added))) return;
      }
      this.takeBatch(most);
    }
  }

  private readsAllAsDoubles(): boolean {
    const readsAll = !this.selected && this.texts.size === 0;
    return (
      readsAll && this.layout.markers.numbers.size === 0 && this.grid.cells.type === TYPES.float64
    );
  }

  private hasPlainRows(): boolean {
    const isSettled =
      this.rowsRead > 0 && this.used > 0 && this.used === this.mostUsed && !this.hasDroppedBlank;
    return isSettled && !this.layout.hasRowNames && this.readsAllAsDoubles();
  }

  private readPlainRows(most: number): Job<void> {
    const { grid, used } = this;
    const take = (values: Float64Array): number => {
      const count = values.length / used;
      grid.cells.addDoubles(values);
      grid.endRows(count, used);
      this.rowsRead += count;
      this.valuesRead += values.length;
      return count;
    };
    return this.fields.plainLines(used, most, take, this.trustsScanner());
  }

  private takeBatch(most: number): void {
    const { fields, grid, layout } = this;
    const { kinds, values } = fields;
    const { cells } = grid;
    const first = Number(layout.hasRowNames);
    const isPlain = this.readsAllAsDoubles() && this.trustsScanner();
    let { k } = this;
    for (; k < fields.count && grid.nrows < most; k++) {
      const kind = kinds[k];
      const isBetween = this.column >= first && this.column < this.used && this.gaps === 0;
      if (isPlain && (kind & ~ENDS_LINE) === NUMBER && isBetween && !this.inComment) {
        cells.add(values[k]);
        this.added++;
        this.filled = ++this.column;
      } else {
        if (kind & BAD_QUOTE) this.checkBadQuote(k);
        if (!this.inComment) this.take(k);
      }
      if (kind & ENDS_LINE) this.endLine(k);
    }
    this.k = k;
  }

  /** Whether the scanner was set to the decimal mark that the table has. */
  private trustsScanner(): boolean {
    return this.layout.decimal.mark === this.fields.syntax.decimal;
  }

  private checkBadQuote(k: number): void {
    if (this.inComment && !/[\r\n]/.test(this.fields.text(k))) return;
    throw this.fields.malformed(k, "a closing quote at the end of the cell", "none");
  }

  private take(k: number): void {
    const { fields, column, layout } = this;
    const kind = fields.kinds[k];
    const isName = layout.hasRowNames && column === 0;
    const isScanned = kind & NUMBER && (this.trustsScanner() || !fields.includes(k, "."));
    const text = isScanned || kind & EMPTY ? "" : tidy(fields.text(k));
    if (text !== "" && !(kind & QUOTED) && !layout.markers.has(text)) {
      if (this.isComment(k, text, isName)) return void (this.inComment = true);
    }

    this.column++;
    const isRead = this.isRead(column);
    // In a table of one column, pandas writes NaN as "".
    const isLoneQuotes = column === 0 && kind === (QUOTED | EMPTY | ENDS_LINE) && this.used <= 1;
    if (!isScanned && text === "" && !isLoneQuotes) return void (this.gaps += Number(isRead));

    this.filled = this.column;
    if (this.filled > this.mostUsed) throw this.wrongWidth(k, this.mostUsed, "more");
    if (this.hasFixedWidth && this.filled > this.used) {
      const all = Array.from({ length: this.filled }, (_, j) => j).slice(
        Number(layout.hasRowNames),
      );
      throw fields.malformed(
        k,
        "an empty cell, as at the start",
        `a value; pass ${columnsAdvice(all)}`,
      );
    }
    if (isName && this.keepsText) this.name = nameFromCell(fields.name(k), false);
    if (this.texts.has(column)) this.addToText(k, text);
    if (!isRead) return;
    for (; this.gaps > 0; this.gaps--) this.addMissing(k);
    if (isScanned) this.addScanned(k);
    else if (text === "") this.addMissing(k);
    else this.addText(k, text);
  }

  private isComment(k: number, text: string, isName: boolean): boolean {
    const { delimiter, comments } = this.layout;
    if (this.column > 0) return startsTrailingComment(text, delimiter);
    if (comments === false || !startsComment(text)) return false;
    if (comments || !isName) return true;
    if (mayBeName(text)) return false;
    if (!mayBeSpacedName(text, delimiter) || !this.looksLikeRow(k)) return true;
    // This is also how people take a row out.
    if (/^#\s+(?!of\s)/i.test(text)) {
      const advice = "pass { comments: true } if it is a comment, or { comments: false }";
      const problem = `${describe(text)} is read as the name of a row; ${advice}`;
      this.fields.reading.doubt("comments", () => [problem, this.fields.position(k)]);
    }
    return false;
  }

  /** Whether the line that starts at field k has the cells of a row, and a number among them. */
  private looksLikeRow(start: number): boolean {
    const { fields, layout } = this;
    let hasNumber = false;
    for (let k = start, j = 0; k < fields.count; k++, j++) {
      const text = tidy(fields.text(k));
      const kind =
        j === 0 || layout.markers.has(text)
          ? "missing"
          : kindOf(this.spelled(text, j), layout.delimiter);
      if (kind === "text" && !layout.kinds.withText.has(j)) return false;
      if (kind !== "empty" && j >= Math.max(this.used, layout.kinds.filled)) return false;
      hasNumber ||= kind === "number";
      if (fields.kinds[k] & ENDS_LINE)
        return hasNumber && j + 1 >= Math.max(this.used, layout.kinds.filled);
    }
    return hasNumber;
  }

  /** TRUE among numbers is a stray word. */
  private spelled(text: string, column: number): string {
    const truth = this.layout.kinds.withNumbers.has(column) ? undefined : truthOf(text);
    return truth ?? withExponentMark(text);
  }

  private addToText(k: number, text: string): void {
    const { fields, layout } = this;
    const column = this.column - 1;
    const isNumber =
      fields.kinds[k] & NUMBER || (/\d/.test(text) && kindOf(text, layout.delimiter) === "number");
    if (!isNumber || layout.markers.has(fields.text(k))) {
      this.texts.get(column)!.push(fields.reading.keepText(fields.name(k)));
    } else if (this.selected) {
      this.texts.delete(column);
    } else {
      throw fields.malformed(
        k,
        "text, as in the lines above",
        `${describe(fields.text(k))}; pass ${this.columnsAdvice()}`,
      );
    }
  }

  private addMissing(k: number): void {
    const wanted = this.grid.cells.addReal(NaN, String);
    if (wanted) throw this.fields.malformed(k, wanted, "an empty or missing cell in this line");
    this.added++;
  }

  private addScanned(k: number): void {
    const { fields } = this;
    if (this.layout.markers.numbers.has(fields.values[k])) return this.addMissing(k);
    const wanted = this.grid.cells.addReal(fields.values[k], () =>
      fields.text(k).replace(",", "."),
    );
    if (wanted) throw fields.malformed(k, wanted);
    this.added++;
  }

  private addText(k: number, text: string): void {
    const { markers, decimal } = this.layout;
    if (markers.has(text)) return this.addMissing(k);
    const parts = decimal.partsOf(this.spelled(text, this.column - 1));
    if (parts === undefined) throw this.notNumber(k, text);
    if (parts.length === 1 && markers.numbers.has(parseReal(parts[0])!)) return this.addMissing(k);
    const wanted = this.grid.cells.addParts(parts);
    if (wanted) throw this.fields.malformed(k, wanted);
    this.added++;
  }

  private endLine(k: number): void {
    if (this.filled > 0) this.endRow(k);
    else if (!this.inComment) this.endEmptyLine(k);
    this.column = this.filled = this.added = this.gaps = 0;
    this.name = "";
    this.inComment = false;
  }

  /** A blank line is a row only in a table of one column, and no loss at the end of that. */
  private endEmptyLine(k: number): void {
    const { keepEmptyRows, kinds } = this.layout;
    if (this.column < Math.max(this.used, kinds.filled) || keepEmptyRows === false) return;
    if (keepEmptyRows) this.addRow(k);
    else if (this.column > 1) this.doubtEmptyRow(k, "a row of empty cells");
    else this.hasDroppedBlank = this.rowsRead > 0;
  }

  private doubtEmptyRow(k: number, what: string): void {
    const { fields } = this;
    const advice = "pass { keepEmptyRows: true } to read it as NaN, or { keepEmptyRows: false }";
    fields.reading.doubt("empty", () => [
      `${what} is left out; ${advice}`,
      { ...fields.position(k), column: 1 },
    ]);
  }

  private endRow(k: number): void {
    const { column, fields, layout } = this;
    this.used = Math.max(this.used, this.filled);
    if (column < this.used) throw this.wrongWidth(k, this.used, String(column));
    if (column < this.mostUsed) {
      const beyond = layout.columns?.find((index) => index >= column);
      if (beyond !== undefined)
        throw fields.malformed(k, `a cell at index ${beyond} of columns`, `${column} cells`);
      this.mostUsed = column;
    }
    if (this.hasDroppedBlank) this.doubtEmptyRow(k, "a blank line above this one");
    this.hasDroppedBlank = false;
    this.addRow(k);
  }

  private addRow(k: number): void {
    const { ncols, grid } = this;
    while (this.added < ncols) this.addMissing(k);
    grid.endRows(1, ncols);
    this.rowsRead++;
    this.valuesRead += ncols;
    if (!this.keepsText) return;
    const { reading } = this.fields;
    if (this.layout.hasRowNames) this.names.push(reading.keepText(this.name));
    for (const values of this.texts.values()) {
      if (values.length < grid.nrows) values.push(reading.keepText(""));
    }
  }

  private wrongWidth(k: number, wanted: number, got: string): ParseError {
    const { delimiter, names, firstLine } = this.layout;
    const orMark = delimiter === "," ? ' or { decimal: "," }' : "";
    const advice =
      this.rowsRead <= 1 && names === undefined
        ? `pass { skipLines: ${firstLine} } if the first line gives the size or a title, or else another { delimiter }`
        : "the file may be truncated, or need another { delimiter }";
    return this.fields.malformed(
      k,
      `${wanted} cells, as in the lines above`,
      `${got}; ${advice}${orMark}`,
    );
  }

  /** How to leave out the current column, and all others with text. */
  private columnsAdvice(): string {
    const { kinds, hasRowNames, columns } = this.layout;
    const numeric = numericColumns(kinds, Number(hasRowNames)).filter(
      (j) => columns?.includes(j) ?? true,
    );
    return columnsAdvice(numeric.filter((j) => j !== this.column - 1));
  }

  private notNumber(k: number, text: string): ParseError {
    const { decimal, kinds } = this.layout;
    const objection = decimal.objection(text);
    if (objection) return this.fields.malformed(k, "a number", `${describe(text)}, ${objection}`);
    const isAllText = !kinds.withNumbers.has(this.column - 1);
    const remedies = [
      this.columnsAdvice(),
      this.column === 1 && "{ rowNames: true } if this column names the rows",
      isAllText && !this.keepsText && "use readTable, which keeps columns of text",
      !isAllText && `{ missing: [${describe(text)}] } if it marks a missing value`,
    ];
    const remedy = /[\0\ufffd]/.test(text)
      ? 'the file may be binary, or need an option such as { encoding: "utf-16le" }'
      : `pass ${remedies.filter(Boolean).join(", or ")}`;
    return this.fields.malformed(k, "a number", `${describe(text)}; ${remedy}`);
  }
}
