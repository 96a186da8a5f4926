/** Reads a JSON array of rows, of records, or of the numbers of one column. */
import type { ElementType } from "../../core/dtype.js";
import { ArgumentError } from "../../core/errors.js";
import { describe, expected } from "../../core/wording.js";
import { columnsAdvice, listed } from "../advice.js";
import { chosenColumns, Grid } from "../grid.js";
import type { NamedHandle, Reading } from "../reading.js";
import type { Job } from "../stream/job.js";
import { meansMissing } from "../table/cell.js";
import { type TableOptions, tableOptions } from "../table/options.js";
import { Markers } from "../table/words.js";
import { exactText, parseReal } from "../text/numbers.js";
import { type Form, type JsonWalker } from "./tokens.js";

/** About what a column takes on the JavaScript heap. */
const COLUMN_BYTES = 160;

interface Column {
  index: number;
  name: string | undefined;
  isChosen: boolean;
  /** Its place in the grid, from its first number on. */
  slot?: number;
  /** Its cells, from its first string on. */
  texts?: string[];
  /** By row, the words such as "NA" that it has held while it might still prove to be text. */
  early?: [row: number, text: string][];
  /** It has held something that is no number. */
  isMixed?: boolean;
  /** The last row that has given it a cell. */
  row: number;
  /** Its number in the current row: a double, or the text of its real or both parts. */
  value?: number | string[];
}

interface Setting {
  keepsText?: boolean;
  /** The depth of the array in the text. */
  depth?: number;
  /** The dtype of an array that only serves to build the result. */
  workType?: ElementType;
}

/** The parts of a number that mathjs has written as an object. */
function mathjsParts({
  mathjs,
  re,
  im,
  n,
  d,
  value,
}: Partial<Record<string, string>>): string[] | undefined {
  const parts =
    mathjs === "Complex"
      ? [re, im]
      : mathjs === "Fraction"
        ? [String(Number(n) / Number(d))]
        : [value];
  const isNumber = (part?: string): part is string => parseReal(part ?? "") !== undefined;
  return mathjs !== undefined && mathjs !== "Unit" && parts.every(isNumber) ? parts : undefined;
}

/** A key that a record lacks, like null, is NaN. */
export class RowsForm implements Form {
  valuesFound = 0;
  private readonly grid: Grid;
  private readonly options: TableOptions;
  private readonly markers: Markers;
  private readonly columns: Column[] = [];
  private readonly byName = new Map<string, Column>();
  private readonly slots: Column[] = [];
  private readonly rowDepth: number;

  /** What the rows are: "[" or "{", or "" for bare numbers. */
  private kind: string | undefined;
  private column: Column | undefined;
  private cellCount = 0;
  private hasHeader = false;
  /** The members of a cell that is an object or array, and the key of the next. */
  private members: Partial<Record<string, string>> | undefined;
  private memberKey = "";
  /** The first fault of the row. It waits until the row has shown which columns are numbers. */
  private fault: ((advice: string) => Error) | undefined;

  constructor(
    private readonly reading: Reading,
    private readonly walker: JsonWalker,
    private readonly setting: Setting,
  ) {
    this.grid = new Grid(reading, setting.workType, setting.workType && reading.workRoom);
    this.options = setting.workType ? {} : tableOptions(reading);
    this.markers = new Markers(this.options.missing);
    this.rowDepth = (setting.depth ?? 0) + 1;
  }

  key(name: string, depth: number): void {
    // Inside a matrix of mathjs there are no records: an object is a number.
    if (this.members) this.memberKey = depth === this.cellDepth + 1 ? name : "";
    else this.column = this.byName.get(name) ?? this.addColumn(name);
  }

  open(bracket: string, depth: number): void {
    if (depth < this.rowDepth) {
      if (bracket !== "[") throw this.walker.malformed("an array");
    } else if (depth === this.rowDepth) {
      const isNumber = bracket === "{" && this.rowDepth > 1;
      this.beginRow(isNumber ? "" : bracket);
      if (isNumber) this.members = {};
    } else {
      this.members ??= {};
    }
  }

  close(depth: number): void {
    if (this.members && depth === this.cellDepth) {
      const parts = mathjsParts(this.members);
      this.members = undefined;
      const column = this.nextCell();
      if (parts) this.takeNumber(column, parts);
      else this.takeOther(column, "an array or object");
    }
    if (depth === this.rowDepth) this.endRow();
  }

  number(value: number, depth: number): void {
    if (this.members) return this.takeMember(this.walker.text);
    if (depth <= this.rowDepth) this.beginBareRow(depth);
    // Only the text can give an integer or a float32 exactly.
    const isExact = this.reading.type === undefined || this.reading.type.name === "float64";
    this.takeNumber(this.nextCell(), isExact ? value : [this.walker.text]);
    if (depth === this.rowDepth) this.endRow();
  }

  word(token: string, depth: number): void {
    const text = token.startsWith('"') ? this.walker.unquoted(token) : token;
    if (this.members) return this.takeMember(token === "null" ? "NaN" : text);
    if (depth <= this.rowDepth) this.beginBareRow(depth);
    const column = this.nextCell();
    if (token === "true" || token === "false") this.takeNumber(column, Number(token === "true"));
    else if (token !== "null" && text !== "") this.takeString(column, text);
    if (depth === this.rowDepth) this.endRow();
  }

  *finish(): Job<NamedHandle> {
    const { reading, grid, columns, setting } = this;
    const wanted =
      this.options.columns?.map((column) => this.find(column)) ??
      columns.filter(({ texts }) => !texts);
    const textColumns = columns
      .filter(({ texts, isMixed }) => texts && !isMixed)
      .map(({ index, name, texts, early = [] }) => {
        const values = this.padded(texts!);
        for (const [row, text] of early) values[row] = reading.keepText(text);
        return { index, name, values };
      });
    const order = wanted.map((column) => (column.slot ??= this.slots.push(column) - 1));
    const isNamed = this.kind === "{" || this.hasHeader;
    const columnNames =
      isNamed && setting.keepsText ? wanted.map(({ name }) => reading.keepText(name!)) : undefined;
    const stored = yield* grid.toMatrix(this.slots.length, setting.workType && reading.workRoom);
    return { matrix: chosenColumns(reading, stored, order), columnNames, textColumns };
  }

  private get cellDepth(): number {
    return this.rowDepth + Number(this.kind !== "");
  }

  private find(wanted: number | string): Column {
    const column = typeof wanted === "number" ? this.columns.at(wanted) : this.byName.get(wanted);
    if (column) return column;
    const known = listed(this.columns.map(({ name, index }) => name ?? index));
    throw new ArgumentError(
      expected(this.reading.subject(), `columns from ${known}`, describe(wanted)),
    );
  }

  private addColumn(name?: string): Column {
    const index = this.columns.length;
    const column = { index, name, isChosen: true, row: -1 };
    this.reading.holdOnHeap(COLUMN_BYTES);
    this.columns.push(column);
    this.name(column, name);
    return column;
  }

  private name(column: Column, name: string | undefined): void {
    column.name = name;
    column.isChosen =
      this.options.columns?.some((each) => each === column.index || each === name) ?? true;
    if (name === undefined) return;
    this.reading.holdOnHeap(2 * name.length);
    this.byName.set(name, column);
  }

  private beginBareRow(depth: number): void {
    if (depth < this.rowDepth) throw this.walker.malformed("an array");
    this.beginRow("");
  }

  private beginRow(kind: string): void {
    this.cellCount = 0;
    if ((this.kind ??= kind) === kind) return;
    const wanted = { "[": "an array", "{": "an object" }[this.kind] ?? "a number";
    throw this.walker.malformed(`${wanted}, like the rows above`);
  }

  private nextCell(): Column {
    const { columns, grid } = this;
    const index = this.cellCount++;
    this.valuesFound++;
    if (this.kind !== "{" && index === columns.length) {
      if (grid.nrows > 0 || this.hasHeader)
        throw this.walker.malformed(`${index} values, as in the rows above`, "more");
      this.addColumn();
    }
    const column = this.kind === "{" ? this.column! : columns[index];
    if (column.row === grid.nrows)
      throw this.walker.malformed("each key once", `${describe(column.name)} twice`);
    column.row = grid.nrows;
    return column;
  }

  private takeMember(text: string): void {
    if (/^(?:mathjs|re|im|n|d|value)$/.test(this.memberKey)) this.members![this.memberKey] = text;
  }

  private takeString(column: Column, text: string): void {
    if (column.texts) return this.takeText(column, text);
    if (!this.markers.has(text) && !meansMissing(text)) {
      return parseReal(text) === undefined
        ? this.takeText(column, text)
        : this.takeNumber(column, [text]);
    }
    if (column.slot !== undefined || !this.setting.keepsText) return;
    this.reading.holdOnHeap(COLUMN_BYTES);
    (column.early ??= []).push([this.grid.nrows, text]);
  }

  private takeNumber(column: Column, value: number | string[]): void {
    if (column.texts) return this.takeOther(column, "a number", "text, as in the rows above");
    if (!column.isChosen) return void (column.isMixed = true);
    column.slot ??= this.slots.push(column) - 1;
    const isMarker = this.markers.numbers.has(Number(value));
    column.value = isMarker ? undefined : value;
  }

  private takeText(column: Column, text: string): void {
    const { keepsText } = this.setting;
    const mayBeName = this.kind === "[" && this.grid.nrows === 0 && !this.hasHeader;
    const isAllowed = keepsText && this.options.columns === undefined && column.slot === undefined;
    if (column.isChosen && !isAllowed) this.takeOther(column, describe(text));
    if (mayBeName) column.texts = [keepsText ? this.reading.keepText(text) : text];
    else if (keepsText) this.padded((column.texts ??= [])).push(this.reading.keepText(text));
  }

  private takeOther(column: Column, got: string, wanted = "a number"): void {
    column.isMixed = true;
    if (!column.isChosen || this.fault) return;
    const at = this.walker.position;
    this.fault = (advice) => this.reading.malformed(wanted, got + advice, at);
  }

  /** A column of text, with "" for the rows so far that had none. */
  private padded(texts: string[]): string[] {
    while (texts.length < this.grid.nrows) texts.push(this.reading.keepText(""));
    return texts;
  }

  /** A first row of strings names the columns. */
  private takeHeader(): boolean {
    const { columns } = this;
    const isFirst = this.kind === "[" && this.grid.nrows === 0 && !this.hasHeader;
    if (!isFirst || columns.length === 0 || !columns.every(({ texts }) => texts)) return false;
    for (const column of columns) {
      this.name(column, column.texts![0]);
      Object.assign(column, { texts: undefined, isMixed: false, row: -1 });
    }
    this.fault = undefined;
    return (this.hasHeader = true);
  }

  private endRow(): void {
    const { columns, walker, slots } = this;
    if (this.takeHeader()) return;
    if (this.fault) {
      const numbers = columns.filter(({ texts, isMixed }) => !texts && !isMixed);
      const advice = columnsAdvice(numbers.map(({ name, index }) => name ?? index));
      throw this.fault(numbers.length > 0 ? `; pass ${advice}` : "");
    }
    if (this.kind === "[" && this.cellCount < columns.length) {
      throw walker.malformed(
        `${columns.length} values, as in the rows above`,
        String(this.cellCount),
      );
    }
    const { cells } = this.grid;
    for (const column of slots) {
      const { value = NaN } = column;
      const wanted =
        typeof value === "number"
          ? cells.addReal(value, () => exactText(value))
          : cells.addParts(value);
      if (wanted) throw walker.malformed(wanted, `${String(value)} in this row`);
      column.value = undefined;
    }
    this.grid.endRows(1, slots.length);
  }
}
