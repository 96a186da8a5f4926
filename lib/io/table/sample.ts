/** The first lines of a table, from which its dialect and layout are worked out. */
import type { ParseError } from "../../core/errors.js";
import { describe } from "../../core/wording.js";
import type { Position, Reading } from "../reading.js";
import type { Job } from "../stream/job.js";
import { memorySource, type Source } from "../stream/source.js";
import { textOf } from "../text/encoding.js";
import { BAD_QUOTE, EMPTY, ENDS_LINE, Fields, NUMBER, QUOTED } from "../text/fields.js";
import { lineStart, positionAfter } from "../text/lines.js";
import { withExponentMark } from "../text/numbers.js";
import { kindOf, startsComment, startsTrailingComment, tidy } from "./cell.js";
import type { Cell, Line } from "./line.js";
import type { TableOptions } from "./options.js";
import { Markers, recogniseWords, truthOf } from "./words.js";

const [SHORTEST_SAMPLE, LONGEST_SAMPLE] = [2 ** 15, 2 ** 23];
const ENOUGH_LINES = 4;
/** The first cells of a line tell its kind; the rest are only counted. */
const CELLS_KEPT = 256;
const PREVIEW_BYTES = 200;

function cellAt(fields: Fields, k: number): Cell {
  const bits = fields.kinds[k];
  const raw = fields.text(k);
  const text = bits & NUMBER ? raw : tidy(raw);
  const isBroken = (bits & BAD_QUOTE) !== 0;
  const kind = bits & NUMBER ? "number" : isBroken ? "text" : kindOf(text, fields.syntax.delimiter);
  return { raw, text, kind, isQuoted: (bits & QUOTED) !== 0, isBroken, offset: fields.offset(k) };
}

function dropTrailingComment(line: Line, delimiter: string): void {
  const { cells } = line;
  const start = cells.findIndex(
    ({ text, isQuoted }) => !isQuoted && startsTrailingComment(text, delimiter),
  );
  if (start > 0 && cells[start - 1].kind !== "text")
    line.width = line.filled = cells.length = start;
}

function hasLines(bytes: Buffer, wanted: number): boolean {
  const lines = bytes.toString("latin1").matchAll(/^(?![#%])[^\d\r\n]*\d.*[\r\n]/gm);
  for (let count = 0; count < wanted; count++) if (lines.next().done) return false;
  return true;
}

/** The start of a table's text. */
export class Sample {
  readonly markers: Markers;

  private constructor(
    readonly reading: Reading,
    private readonly options: TableOptions,
    readonly bytes: Buffer,
    private readonly start: Position,
    /** Whether lines are so long that the sample ends inside one of the first. */
    readonly isCut: boolean,
  ) {
    this.markers = new Markers(options.missing);
  }

  /** Looks at the start of `source`, which is at `start`, and leaves it unread. */
  static *of(
    reading: Reading,
    options: TableOptions,
    source: Source,
    start: Position,
  ): Job<Sample> {
    for (let length = SHORTEST_SAMPLE; ; length *= 4) {
      const bytes = yield* source.peek(length);
      if (bytes.length < length) return new Sample(reading, options, bytes, start, false);
      const whole = bytes.subarray(0, lineStart(bytes, length));
      const wanted = length < LONGEST_SAMPLE ? ENOUGH_LINES : 2;
      if (hasLines(whole, wanted)) return new Sample(reading, options, whole, start, false);
      if (length >= LONGEST_SAMPLE) return new Sample(reading, options, bytes, start, true);
    }
  }

  /** The lines under a delimiter. */
  *lines(delimiter: string): Job<Line[]> {
    const lines = yield* this.split(delimiter, 0, CELLS_KEPT, SHORTEST_SAMPLE);
    recogniseWords(lines, this.markers);
    return lines;
  }

  /** Every cell of one line. */
  *allCells(delimiter: string, line: Line): Job<Cell[]> {
    if (line.cells.length === line.width) return line.cells;
    return (yield* this.split(delimiter, line.offset, Infinity, 1))[0].cells;
  }

  /** The indices of the words in a line, among the cells that it does not keep. */
  *laterWords(delimiter: string, line: Line): Job<number[]> {
    const indices: number[] = [];
    if (line.cells.length === line.width) return indices;
    const fields = this.fieldsFrom(line.offset, delimiter);
    for (let j = 0; j < line.width && (yield* fields.advance(j));) {
      for (let k = 0; k < fields.count && j < line.width; k++, j++) {
        if (j < line.cells.length || fields.kinds[k] & (NUMBER | EMPTY)) continue;
        const { kind, text } = cellAt(fields, k);
        const isValue = this.markers.has(text) || truthOf(text) || withExponentMark(text) !== text;
        if (kind === "text" && !isValue) indices.push(j);
      }
    }
    return indices;
  }

  /** Warns that a line has another reading. */
  doubt(topic: string, line: Line, problem: string): void {
    this.reading.doubt(topic, () => [
      `${describe(this.preview(line))} ${problem}`,
      this.position(line.offset),
    ]);
  }

  /** The option that leaves out a line and all above it. */
  skipping(line: Line): string {
    return `{ skipLines: ${this.position(line.offset).line} }`;
  }

  /** The start of a line as the file has it. */
  preview({ offset }: Line): string {
    return textOf(this.bytes.subarray(offset, offset + PREVIEW_BYTES)).split(/[\r\n]/, 1)[0];
  }

  /** The place of a byte in the file. */
  position(offset: number): Position {
    return positionAfter(this.bytes.subarray(0, offset), this.start);
  }

  /** The error for a line or cell that is not as `wanted` describes. */
  malformed({ offset }: { offset: number }, wanted: string, got: string): ParseError {
    return this.reading.malformed(wanted, got, this.position(offset));
  }

  private *split(
    delimiter: string,
    from: number,
    mostCells: number,
    mostLines: number,
  ): Job<Line[]> {
    const fields = this.fieldsFrom(from, delimiter);
    const lines: Line[] = [];
    let line: Line | undefined;
    let emptyAbove: number | undefined;
    while (yield* fields.advance(lines.length)) {
      for (let k = 0; k < fields.count; k++) {
        line ??= this.lineAt(from + fields.offset(k));
        const cell = line.width++ < mostCells ? cellAt(fields, k) : undefined;
        if (cell) line.cells.push(cell);
        if (cell ? cell.kind !== "empty" : !(fields.kinds[k] & EMPTY)) line.filled = line.width;
        if (!(fields.kinds[k] & ENDS_LINE)) continue;
        dropTrailingComment(line, delimiter);
        const [first] = line.cells;
        line.isComment =
          this.options.comments !== false && !first.isQuoted && startsComment(first.text);
        // In a table of one column, pandas writes NaN as "".
        if (line.width === 1 && first.isQuoted && first.kind === "empty") {
          [first.kind, line.filled] = ["missing", 1];
        }
        line.emptyAbove = emptyAbove;
        emptyAbove = line.filled > 0 ? undefined : (emptyAbove ?? line.offset);
        if (line.filled > 0 && lines.push(line) === mostLines) return lines;
        line = undefined;
      }
    }
    return lines;
  }

  private fieldsFrom(offset: number, delimiter: string): Fields {
    const source = memorySource(this.bytes.subarray(offset));
    return new Fields(
      this.reading,
      source,
      { delimiter, decimal: ".", quotes: true },
      this.position(offset),
    );
  }

  private lineAt(offset: number): Line {
    return {
      cells: [],
      width: 0,
      filled: 0,
      isComment: false,
      offset: lineStart(this.bytes, offset),
    };
  }
}
