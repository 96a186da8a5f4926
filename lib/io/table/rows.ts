/** Reads the data of a table, field by field. */
import { TYPES } from "../../core/dtype.js";
import type { ParseError } from "../../core/errors.js";
import { describe } from "../../core/wording.js";
import { Cells } from "../text/cells.js";
import { BAD_QUOTE, EMPTY, ENDS_LINE, type Fields, NUMBER, QUOTED } from "../text/fields.js";
import { parseReal, realFor } from "../text/numbers.js";
import { mayBeName, startsComment, startsTrailingComment, tidy } from "./cell.js";
import type { Layout } from "./layout.js";
import { nameFromCell } from "./names.js";

/** Rows that are stored with the same number of values each. */
export interface Section {
  nrows: number;
  ncols: number;
}

/** Row names live on the JavaScript heap, and running out of that ends the process. */
const MOST_NAME_BYTES = 2 ** 30;
const NAME_OVERHEAD = 32;

/**
 * Takes the fields of the data in order. A column at the right that is empty so far may be only a
 * trailing separator, so it is not stored until a value in it starts a wider section.
 */
export class Rows {
  readonly cells: Cells;
  readonly sections: Section[] = [];
  readonly names: string[] = [];
  /** How many of the file's columns are in use, and how many may be. */
  used: number;
  private mostUsed: number;
  private readonly selected: Set<number> | undefined;

  /** The index of the next cell, and one past that of the last with text. */
  private column = 0;
  private filled = 0;
  /** The values of this row that have been added, and the empty cells since. */
  private added = 0;
  private gaps = 0;
  private name = "";
  private nameBytes = 0;
  private inComment = false;

  constructor(
    private readonly fields: Fields,
    private readonly layout: Layout,
    private readonly keepsNames: boolean,
  ) {
    this.cells = new Cells(fields.reading, fields.reading.type ?? TYPES.float64);
    const names = layout.namesAreComment ? undefined : layout.names;
    this.used = (names?.findLastIndex((name) => name !== "") ?? -1) + 1;
    this.mostUsed = names?.length ?? Infinity;
    this.selected = layout.columns && new Set(layout.columns);
  }

  /** Takes every field of the current batch. */
  takeBatch(): void {
    const { fields, cells, layout } = this;
    const { kinds, values, count } = fields;
    const first = Number(layout.hasRowNames);
    const isPlain = !this.selected && cells.type === TYPES.float64 && this.trustsScanner();
    for (let k = 0; k < count; k++) {
      const isBetween = this.column >= first && this.column < this.used && this.gaps === 0;
      if (isPlain && kinds[k] === NUMBER && isBetween && !this.inComment) {
        cells.add(values[k]);
        this.added++;
        this.filled = ++this.column;
        continue;
      }
      if (kinds[k] & BAD_QUOTE) this.checkBadQuote(k);
      if (!this.inComment) this.take(k);
      if (kinds[k] & ENDS_LINE) this.endLine(k);
    }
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
    if (!(kind & QUOTED) && this.isComment(text, isName)) return void (this.inComment = true);

    this.column++;
    const isRead = this.selected?.has(column) ?? !isName;
    // In a table of one column, pandas writes NaN as "".
    const isLoneQuotes = column === 0 && kind === (QUOTED | EMPTY | ENDS_LINE) && this.used <= 1;
    if (!isScanned && text === "" && !isLoneQuotes) return void (this.gaps += Number(isRead));

    this.filled = this.column;
    if (this.filled > this.mostUsed) {
      throw fields.malformed(
        k,
        `${this.mostUsed} cells, as in the lines above`,
        `more${this.widthAdvice()}`,
      );
    }
    if (isName && this.keepsNames) this.name = nameFromCell(fields.text(k), false);
    if (!isRead) return;
    for (; this.gaps > 0; this.gaps--) this.addMissing(k);
    if (text === "" && !isScanned) return this.addMissing(k);
    if (isScanned)
      this.cells.add(this.scalar(k, fields.values[k], () => fields.text(k).replace(",", ".")));
    else this.addText(k, text);
    this.added++;
  }

  private isComment(text: string, isName: boolean): boolean {
    if (this.column > 0) return startsTrailingComment(text, this.layout.delimiter);
    return startsComment(text) && !(isName && mayBeName(text));
  }

  private addMissing(k: number): void {
    const { type } = this.cells;
    if (!type.isFloat)
      throw this.fields.malformed(
        k,
        `a value that ${type.name} can hold`,
        "an empty cell in this line",
      );
    this.cells.add(NaN);
    this.added++;
  }

  private addText(k: number, text: string): void {
    const { cells, fields } = this;
    const parts = this.layout.decimal.partsOf(text);
    if (parts === undefined) throw this.notNumber(k, text);
    const [re, im] = parts.map((part) => this.scalar(k, parseReal(part)!, () => part));
    const mayBeComplex = fields.reading.type?.isComplex ?? true;
    if (parts.length === 2 && mayBeComplex) return cells.addComplex(re as number, im as number);
    if (parts.length === 1 || Number(im) === 0) return cells.add(re);
    throw fields.malformed(k, `no imaginary part, as dtype is ${cells.type.name}`);
  }

  private scalar(k: number, value: number, text: () => string): number | bigint {
    const { type } = this.cells;
    const scalar = realFor(type, value, text);
    if (scalar === undefined) throw this.fields.malformed(k, `a value that ${type.name} can hold`);
    return scalar;
  }

  private endLine(k: number): void {
    if (this.filled > 0) this.endRow(k);
    this.column = this.filled = this.added = this.gaps = 0;
    this.name = "";
    this.inComment = false;
  }

  private endRow(k: number): void {
    const { column, fields, layout, sections } = this;
    this.used = Math.max(this.used, this.filled);
    if (column < this.used) {
      throw fields.malformed(
        k,
        `${this.used} cells, as in the lines above`,
        `${column}${this.widthAdvice()}`,
      );
    }
    if (column < this.mostUsed) {
      const beyond = layout.columns?.find((index) => index >= column);
      if (beyond !== undefined)
        throw fields.malformed(k, `a cell at index ${beyond} of columns`, `${column} cells`);
      this.mostUsed = column;
    }
    const ncols = this.selected?.size ?? this.used - Number(layout.hasRowNames);
    while (this.added < ncols) this.addMissing(k);
    if (sections.at(-1)?.ncols === ncols) sections.at(-1)!.nrows++;
    else sections.push({ nrows: 1, ncols });

    if (!layout.hasRowNames || !this.keepsNames) return;
    this.names.push(this.name);
    this.nameBytes += NAME_OVERHEAD + this.name.length;
    if (this.nameBytes > MOST_NAME_BYTES) {
      throw fields.reading.tooLarge(
        "the row names do not fit in memory; readMatrix leaves them out",
      );
    }
  }

  private widthAdvice(): string {
    const orMark = this.layout.delimiter === "," ? ' or { decimal: "," }' : "";
    return `; the file may be truncated, or need another delimiter${orMark}`;
  }

  private notNumber(k: number, text: string): ParseError {
    const objection = this.layout.decimal.objection(text);
    const orNames = this.column === 1 ? ", and { rowNames: true } makes it names" : "";
    const remedy = /[\0\ufffd]/.test(text)
      ? "the encoding may be another"
      : `columns leaves out a column of text${orNames}`;
    return this.fields.malformed(
      k,
      "a number",
      describe(text) + (objection ? `, ${objection}` : `; ${remedy}`),
    );
  }
}
