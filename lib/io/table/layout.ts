/**
 * Works out how a table is laid out, from its first lines and the caller's options. `readLayout`
 * makes every guess, in this order: the delimiter, where the data begin, the header, the kinds of
 * the columns and the decimal mark.
 */
import { ArgumentError } from "../../core/errors.js";
import { describe, expected } from "../../core/wording.js";
import { columnsAdvice } from "../advice.js";
import type { Position, Reading } from "../reading.js";
import type { Job } from "../stream/job.js";
import type { Source } from "../stream/source.js";
import { type Body, bodyOf } from "./body.js";
import { type ColumnKinds, numericColumns, surveyColumns } from "./columns.js";
import { Decimal } from "./decimal.js";
import { checkCommaParts, chooseDelimiter, type Split } from "./delimiter.js";
import { HeaderSearch } from "./header.js";
import { findLevels } from "./levels.js";
import { type Cell, has, type Line } from "./line.js";
import { nameFromCell } from "./names.js";
import { isDelimiter, type TableFormat, type TableOptions, tableOptions } from "./options.js";
import { Sample } from "./sample.js";
import type { Markers } from "./words.js";

/** How to read the data of a table. Indices count the file's columns, with that of row names. */
export interface Layout extends Pick<TableOptions, "keepEmptyRows" | "comments"> {
  delimiter: string;
  decimal: Decimal;
  markers: Markers;
  kinds: ColumnKinds;
  /** Where the data begin, and the number of their first line that is not empty. */
  start: Position;
  firstLine: number;
  /** The text that the names were decoded from. */
  nameBytes: Buffer;
  /** How many rows follow the first, if that is in truth the size of the table. */
  mayDeclareRows?: number;
  /** The name of each column. */
  names?: string[];
  /** Whether the names come from a comment, so that they say nothing about the width. */
  namesAreComment?: boolean;
  hasRowNames: boolean;
  /** The columns to read, where not all. */
  columns?: number[];
  /** The shape that a table without elements declares. */
  emptyShape?: [nrows: number, ncols: number];
}

const EMPTY_SHAPE = /^# empty (?:0x(\d+)|(\d+)x0)[\r\n]/;
const SEPARATOR_LINE = /^"?sep=(.)"?[,;\t ]*[\r\n]/i;

/** Drops `count` lines, or as many as there are, and says how many. */
function* skipLines(source: Source, count: number): Job<number> {
  let skipped = 0;
  while (skipped < count) {
    const text = (yield* source.peek(4096)).toString("latin1");
    if (text === "") break;
    // A CR at the very end may be half of a CR LF.
    const end = /\r\n|\n|\r(?!$)|^\r$/.exec(text);
    source.skip(end ? end.index + end[0].length : Math.max(1, text.length - 1));
    if (end) skipped++;
  }
  return skipped;
}

function* namesIn(sample: Sample, delimiter: string, line: Line): Job<string[]> {
  const cells = yield* sample.allCells(delimiter, line);
  return cells.map(({ raw, isQuoted }) => nameFromCell(isQuoted ? raw : raw.trim(), true));
}

/** The names in a comment, which is how numpy.savetxt writes a header. */
function* namesInComment(
  sample: Sample,
  { delimiter, lines }: Split,
  body: Body,
  options: TableOptions,
): Job<string[] | undefined> {
  const line = lines[lines.indexOf(body.data[0]) - 1] as Line | undefined;
  if (!line?.isComment || has(line, "number")) return undefined;
  const names = (yield* namesIn(sample, delimiter, line)).slice(0, line.filled);
  // "# of cells" is a name in full.
  const first =
    delimiter === " "
      ? names[0].replace(/^[#%/]+/, "")
      : names[0].replace(/^(?![#%] of )[#%/]+\s*/, "");
  if (
    delimiter !== " " &&
    /^%\s*\p{L}/u.test(names[0]) &&
    first !== names[0] &&
    names.length === body.filled &&
    !options.comments
  ) {
    const advice =
      "pass { comments: false } if the % is part of the first name, or { comments: true }";
    sample.doubt("comments", line, `is read as a comment that names the columns; ${advice}`);
  }
  if (first !== "") names[0] = first;
  else if (delimiter === " " || line.width === 1) names.shift();
  return names.length === body.filled ? names : undefined;
}

function indexColumns(
  reading: Reading,
  { columns }: TableOptions,
  names: string[] = [],
): number[] | undefined {
  return columns?.map((column) => {
    if (typeof column === "number") return column;
    const index = names.indexOf(column);
    if (index >= 0 && index === names.lastIndexOf(column)) return index;
    const known = names.length > 0 ? names.slice(0, 20).map(describe).join(", ") : "there is none";
    const wanted = `columns to hold names that occur once in the header (${known})`;
    throw new ArgumentError(expected(reading.subject(), wanted, describe(column)));
  });
}

/** A quote that is not closed could hide lines of data. */
function checkQuotes(sample: Sample, lines: Line[]): void {
  const cell = lines
    .flatMap((line) => line.cells)
    .find(({ isBroken, raw }) => isBroken && /[\r\n]/.test(raw));
  if (cell) throw sample.malformed(cell, "a closing quote at the end of the cell", "none");
}

type Findings = Pick<Layout, "names" | "namesAreComment" | "hasRowNames"> & {
  data: Line[];
  header?: Line;
};

function* examineBody(
  sample: Sample,
  split: Split,
  body: Body,
  options: TableOptions,
): Job<Findings> {
  const { delimiter } = split;
  const multiple = findLevels(sample, body, options);
  if (multiple) {
    const levels: string[][] = [];
    for (const line of multiple.levels) levels.push(yield* namesIn(sample, delimiter, line));
    const names = levels[0].map((_, j) =>
      j === 0
        ? ""
        : levels
            .map((level) => level[j])
            .filter(Boolean)
            .join("/"),
    );
    return { data: multiple.data, names, hasRowNames: true };
  }
  const comment =
    options.header === false ? undefined : yield* namesInComment(sample, split, body, options);
  const header = new HeaderSearch(sample, delimiter, body, options).find(comment !== undefined);
  if (header === undefined) {
    return { data: body.data, names: comment, namesAreComment: true, hasRowNames: body.isNamed };
  }
  const names = yield* namesIn(sample, delimiter, header.line);
  const hasCorner = header.isShifted || header.line.cells[0].kind === "empty";
  return {
    header: header.line,
    data: body.data.filter((line) => line !== header.line),
    names: header.isShifted ? ["", ...names] : names,
    hasRowNames: options.rowNames ?? (body.isNamed || hasCorner),
  };
}

/** A text without a value is a table only if it says so, or `header` is true. */
function* examineBare(
  sample: Sample,
  { delimiter, lines }: Split,
  options: TableOptions,
  isDeclared: boolean,
): Job<Findings> {
  const words = lines.filter((line) => !line.isComment);
  if (words.length <= 1 && (isDeclared || (options.header && words.length === 1))) {
    const names = words.length > 0 ? yield* namesIn(sample, delimiter, words[0]) : undefined;
    return {
      data: [],
      names,
      hasRowNames: options.rowNames ?? words[0]?.cells[0].kind === "empty",
    };
  }
  if (words.length === 0) throw sample.malformed({ offset: 0 }, "a table of numbers", "no data");
  const advice =
    words.length === 1
      ? "pass { header: true } if it is a header without data"
      : "check { delimiter }, { decimal } and { encoding }";
  const line = words.at(-1)!;
  throw sample.malformed(
    line,
    "a table of numbers",
    `${describe(sample.preview(line))}; ${advice}`,
  );
}

/** A program that writes five as 5.000 does not write two as 2 in the same column. */
function mayGroupByPoints(data: Line[]): boolean {
  const occurs = (pattern: RegExp, j: number): boolean =>
    data.some(({ cells }) => pattern.test(cells[j]?.text ?? ""));
  return (data.at(0)?.cells ?? []).some((_, j) => occurs(/\.\d\d0$/, j) && occurs(/^[+-]?\d+$/, j));
}

function decimalOf(
  sample: Sample,
  delimiter: string,
  options: TableOptions,
  data: Line[],
  isRead: (j: number) => boolean,
): Decimal {
  const decimal = new Decimal(options.decimal, delimiter);
  const cells = data.flatMap((line) =>
    line.cells.filter(({ kind }, j) => kind === "number" && isRead(j)),
  );
  const texts = cells.map(({ text }) => text);
  const index = decimal.learn(texts, delimiter !== "," && mayGroupByPoints(data));
  const doubtful = cells[index] as Cell | undefined;
  if (doubtful === undefined) return decimal;
  throw sample.malformed(
    doubtful,
    "a number",
    `${describe(doubtful.text)}, ${decimal.objection(doubtful.text)}`,
  );
}

/** pandas leaves a cell of the header empty for each level of an index without names. */
function checkIndexLevels(sample: Sample, header: Line | undefined, kinds: ColumnKinds): void {
  const levels = header?.cells.findIndex(({ kind }) => kind !== "empty") ?? 0;
  if (levels < 2 || !numericColumns(kinds, 1).some((j) => j < levels)) return;
  sample.reading.doubt("index", () => [
    `${levels} columns have no name, and only the first is read as row names; if they are a ` +
      `pandas MultiIndex, pass ${columnsAdvice(numericColumns(kinds, levels))}`,
  ]);
}

/** Above two columns, a line with the size of the table has the width of a row. */
function declaredRows(first: Line | undefined): number | undefined {
  const texts = first?.cells.map(({ text }) => text).join(" ") ?? "";
  return /^(?:[3-9]|[1-9]\d+) 2$/.test(texts) ? parseInt(texts, 10) : undefined;
}

/** Reads `source` up to the start of the data. */
export function* readLayout(reading: Reading, source: Source, format: TableFormat): Job<Layout> {
  const options = tableOptions(reading);
  const head = (yield* source.peek(256)).toString("latin1");
  const declared = SEPARATOR_LINE.exec(head)?.[1];
  const skipped = yield* skipLines(source, Math.max(options.skipLines!, declared ? 1 : 0));
  const sample = yield* Sample.of(reading, options, source, { line: skipped + 1, column: 1 });

  const shape = EMPTY_SHAPE.exec(head);
  // Names alone show their delimiter only by the quotes around it.
  const between = shape
    ? /^(?:"[^"]*")+([^"\r\n])"/m.exec(sample.bytes.toString())?.[1]
    : undefined;
  const given = [options.delimiter, declared, between].find(isDelimiter);
  const split = given
    ? { delimiter: given, lines: yield* sample.lines(given) }
    : yield* chooseDelimiter(sample, options.decimal);
  const { delimiter, lines } = split;
  const body = bodyOf(lines, delimiter, options);
  checkQuotes(sample, body ? lines.slice(0, lines.indexOf(body.data[0]) + 1) : lines);
  if (
    sample.isCut &&
    (body?.above.length !== 0 || body.data[0].cells[0].kind === "empty") &&
    options.header !== false
  ) {
    throw reading.tooLarge(
      `no whole line of data is in the first ${sample.bytes.length} bytes; ` +
        `pass { skipLines } to leave out what comes before them`,
    );
  }

  const { data, header, ...found } = body
    ? yield* examineBody(sample, split, body, options)
    : yield* examineBare(sample, split, options, shape !== null);
  const above = body?.above.at(-1);
  const isCommaInDoubt = delimiter === "," && !given && !options.decimal;
  if (isCommaInDoubt && data.length > 0 && (found.names === undefined || above?.width === 1)) {
    checkCommaParts(sample, format, data, above);
  }
  const columns = indexColumns(reading, options, found.names);
  const hasRowNames = found.hasRowNames && !columns?.includes(0);
  const isRead = (j: number): boolean => columns?.includes(j) ?? j >= Number(hasRowNames);
  const decimal = decimalOf(sample, delimiter, options, data, isRead);

  const kinds = yield* surveyColumns(sample, delimiter, data);
  if (hasRowNames && !columns && !options.rowNames) checkIndexLevels(sample, header, kinds);

  const first = data.at(0);
  const offset = first?.emptyAbove ?? first?.offset ?? sample.bytes.length;
  source.skip(offset);
  const emptyShape: Layout["emptyShape"] =
    shape && !body ? [Number(shape[2] ?? 0), Number(shape[1] ?? 0)] : undefined;
  return {
    ...found,
    delimiter,
    decimal,
    markers: sample.markers,
    kinds,
    keepEmptyRows: options.keepEmptyRows,
    comments: options.comments,
    start: sample.position(offset),
    firstLine: sample.position(first?.offset ?? offset).line,
    nameBytes: sample.bytes,
    mayDeclareRows: found.names || options.header === false ? undefined : declaredRows(first),
    hasRowNames,
    columns,
    emptyShape,
  };
}
