/** Cuts a stream of text into fields, a batch at a time. Only a very long line spans batches. */
import type { ParseError } from "../../core/errors.js";
import { describe } from "../../core/wording.js";
import { scanFieldsNow, scanNumbersNow } from "../../native/kernels.js";
import { FIELDS_AT_ONCE } from "../../tuning/files.js";
import type { Position, Reading } from "../reading.js";
import { type Job, pause } from "../stream/job.js";
import { PIECE_BYTES, type Source } from "../stream/source.js";
import { checkCodePage, textOf } from "./encoding.js";
import { columnAfter, positionAfter } from "./lines.js";

/** The field is a plain decimal number. These bits are those of cpp/kernels/scan_fields.cc. */
export const NUMBER = 1;
/** The field has no text. A blank line is one such field. */
export const EMPTY = 2;
/** The field's quote is not closed, or text follows it. */
export const BAD_QUOTE = 4;
/** The field is in double quotes. */
export const QUOTED = 8;
/** The field is the last of its line. */
export const ENDS_LINE = 16;

/** How a text is cut. */
export interface Syntax {
  /** A space stands for any run of spaces and tabs. */
  delimiter: string;
  decimal: "." | ",";
  quotes: boolean;
}

/** Compressed blank lines or comments can go on and on without ever reaching maxBytes. */
const LONGEST_BARREN_TEXT = 2 ** 24;

/** The current batch of fields, which methods address by their index in it. */
export class Fields {
  count = 0;
  readonly kinds: Uint8Array;
  /** The value of each field that is a NUMBER. */
  readonly values: Float64Array;
  private readonly bounds: Int32Array;

  private readonly buffer: Buffer;
  /** What has been read, from the start of the batch on. */
  private bytes: Buffer;
  private isLast = false;
  private lastGain = { valuesFound: 0, offset: 0 };
  private batchOffset = 0;
  private batchBytes = 0;
  private batchLines = 0;
  private numbers: Float64Array | undefined;

  constructor(
    readonly reading: Reading,
    private readonly source: Source,
    readonly syntax: Syntax,
    /** Where the batch starts. */
    private start: Position = { line: 1, column: 1 },
  ) {
    this.buffer = Buffer.allocUnsafe(Math.min(PIECE_BYTES, (source.size ?? Infinity) + 1));
    this.bytes = this.buffer.subarray(0, 0);
    const capacity = Math.min(FIELDS_AT_ONCE, this.buffer.length);
    this.kinds = new Uint8Array(capacity);
    this.values = new Float64Array(capacity);
    this.bounds = new Int32Array(2 * capacity);
  }

  /**
   * Moves to the next batch. Returns false at the end of the text. `valuesFound` is how many values
   * the text has given so far.
   */
  *advance(valuesFound: number): Job<boolean> {
    if (valuesFound > this.lastGain.valuesFound)
      this.lastGain = { valuesFound, offset: this.batchOffset };
    if (
      this.source.size === undefined &&
      this.batchOffset - this.lastGain.offset > LONGEST_BARREN_TEXT
    ) {
      throw this.reading.tooLarge(`${LONGEST_BARREN_TEXT} bytes of text hold no value`, this.start);
    }
    const { isMidLine } = this;
    if (this.count >= FIELDS_AT_ONCE / 2) yield* pause();
    this.leaveBatch();

    const { delimiter, decimal, quotes } = this.syntax;
    for (;;) {
      const { fields, bytes, lineEnds } = scanFieldsNow({
        text: this.bytes,
        delimiter: delimiter.charCodeAt(0),
        decimal: decimal.charCodeAt(0),
        quotes,
        isLast: this.isLast,
        isMidLine,
        kinds: this.kinds,
        values: this.values,
        bounds: this.bounds,
      });
      [this.count, this.batchBytes, this.batchLines] = [fields, bytes, lineEnds];
      const isCutShort =
        !isMidLine && this.isMidLine && this.count < this.kinds.length && !this.isFull;
      if (this.isLast || (this.count > 0 && !isCutShort)) return this.count > 0;
      yield* this.refill();
    }
  }

  /**
   * After a batch, reads up to `most` lines that are `width` plain numbers each, on several threads
   * and without making fields of them. `take` gets whole lines, and says how many it accepts. The
   * next batch starts at the first line that is otherwise.
   */
  *plainLines(
    width: number,
    most: number,
    take: (values: Float64Array) => number,
    hasFractions = true,
  ): Job<void> {
    if (this.isMidLine || (this.isLast && this.batchBytes === this.bytes.length)) return;
    this.leaveBatch();
    const numbers = (this.numbers ??= new Float64Array(this.buffer.length >> 2));
    const delimiter = this.syntax.delimiter.charCodeAt(0);
    const decimal = hasFractions ? this.syntax.decimal.charCodeAt(0) : 0;
    const scan = (lines: number): ReturnType<typeof scanNumbersNow> =>
      scanNumbersNow({
        text: this.bytes,
        delimiter,
        decimal,
        width,
        values: numbers.subarray(0, lines * width),
      });
    const step = Math.ceil(FIELDS_AT_ONCE / width);
    for (let left = most; left > 0;) {
      const { lines, bytes, needsMore } = scan(left);
      let taken = 0;
      for (let end = 0; taken === end && end < lines;) {
        end = Math.min(lines, end + step);
        taken += take(numbers.subarray(taken * width, end * width));
        yield* pause();
      }
      [this.batchBytes, this.batchLines] = [taken < lines ? scan(taken).bytes : bytes, taken];
      this.leaveBatch();
      left -= taken;
      if (taken < lines || (lines === 0 && (!needsMore || this.isLast || this.isFull))) return;
      if (needsMore && !this.isLast) yield* this.refill();
    }
  }

  private get isMidLine(): boolean {
    return this.count > 0 && !(this.kinds[this.count - 1] & ENDS_LINE);
  }

  private get isFull(): boolean {
    return this.bytes.length === this.buffer.length;
  }

  private leaveBatch(): void {
    const column = columnAfter(this.bytes.subarray(0, this.batchBytes), this.start);
    this.start = { line: this.start.line + this.batchLines, column };
    this.bytes = this.bytes.subarray(this.batchBytes);
    this.batchOffset += this.batchBytes;
    this.count = this.batchBytes = this.batchLines = 0;
  }

  /** Whether `length` more bytes are known not to follow the batch's start. */
  *endsBefore(length: number): Job<boolean> {
    return (yield* this.source.shortOf(length - this.bytes.length)) !== undefined;
  }

  private *refill(): Job<void> {
    const kept = this.bytes.copy(this.buffer);
    if (kept === this.buffer.length) {
      const problem = `a field is longer than ${kept} bytes, or a quote is not closed`;
      throw this.reading.tooLarge(problem, this.start);
    }
    const length = kept + (yield* this.source.read(this.buffer.subarray(kept)));
    this.isLast = length < this.buffer.length;
    this.bytes = this.buffer.subarray(0, length);
  }

  /** The text of field k, without its quotes and the blanks around it. */
  text(k: number): string {
    const text = textOf(this.bytes, this.bounds[2 * k], this.bounds[2 * k + 1]);
    return this.kinds[k] & QUOTED ? text.replaceAll('""', '"') : text;
  }

  /** The text of field k, which the caller gets as a name or label. */
  name(k: number): string {
    const text = this.text(k);
    if (/[^\0-~]/.test(text)) {
      checkCodePage(
        this.reading,
        text,
        this.bytes.subarray(this.bounds[2 * k], this.bounds[2 * k + 1]),
      );
    }
    return text;
  }

  /** The spaces that were taken off the start or the end of field k. */
  spaces(k: number, side: "start" | "end"): string {
    const [from, step] =
      side === "start" ? [this.bounds[2 * k] - 1, -1] : [this.bounds[2 * k + 1], 1];
    let count = 0;
    while (this.bytes[from + step * count] === 32) count++;
    return " ".repeat(count);
  }

  /** Whether field k holds this ASCII character. */
  includes(k: number, character: string): boolean {
    const code = character.charCodeAt(0);
    for (let at = this.bounds[2 * k]; at < this.bounds[2 * k + 1]; at++) {
      if (this.bytes[at] === code) return true;
    }
    return false;
  }

  /** How many bytes of the source come before field k. */
  offset(k: number): number {
    return this.batchOffset + this.bounds[2 * k] - (this.kinds[k] & QUOTED ? 1 : 0);
  }

  /** Where field k starts; with no argument, where the batch ends. */
  position(k?: number): Position {
    const offset = k === undefined ? this.batchBytes : this.offset(k) - this.batchOffset;
    return positionAfter(this.bytes.subarray(0, offset), this.start);
  }

  /** The error for a field that is not as `wanted` describes. */
  malformed(k: number, wanted: string, got = describe(this.text(k))): ParseError {
    return this.reading.malformed(wanted, got, this.position(k));
  }
}
