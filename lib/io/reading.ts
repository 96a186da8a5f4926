/** What every reader knows: its options, its limits and how to word its errors. */
import v8 from "node:v8";
import { type ElementType, type Field, typeNamed } from "../core/dtype.js";
import { LimitError, ParseError } from "../core/errors.js";
import type { Handle } from "../core/handle.js";
import { argumentError, type Options, optionsOf } from "../core/options.js";
import { expected, shapeText } from "../core/wording.js";

/** What every reader takes. */
export interface ReadOptions<T extends Field = Field> {
  /** The element type of the result. A value that it cannot hold is an error. */
  dtype?: T;
  /** The most bytes that the result may take, with its names and text; 4 GiB by default. */
  maxBytes?: number;
}

/** A place in a text, counted from 1. */
export interface Position {
  line: number;
  column: number;
}

/** A matrix with the names and text that its file gives. */
export interface NamedHandle {
  matrix: Handle;
  columnNames?: string[];
  rowNames?: string[];
  textColumns?: TextColumn[];
}

/** A column of a table that holds no numbers. */
export interface TextColumn {
  /** Its place among the file's columns, from 0. A column of row names counts. */
  index: number;
  /** Its name; undefined without a header. */
  name: string | undefined;
  /** Its cell in each row of the matrix. */
  values: string[];
}

const DEFAULT_MAX_BYTES = 2 ** 32;
const LARGEST_DIMENSION = 2 ** 31 - 1;
/** The indices of a small sparse matrix may take more than the matrix. */
const WORK_ALLOWANCE = 2 ** 20;
/** What a string and its place in an array take, besides two bytes for each character. */
const STRING_BYTES = 32;

const MOST_REMEMBERED_WARNINGS = 1000;
const warned = new Set<string>();

let mostHeapBytes: number | undefined;

/** One call of a reader. */
export class Reading {
  readonly options: Options;
  /** The dtype that the caller asked for. */
  readonly type: ElementType | undefined;
  readonly maxBytes: number;
  private readonly doubts = new Set<string>();

  constructor(
    readonly operation: string,
    options: unknown,
    readonly file?: string,
    /** The variable or the part of an archive that is being read. */
    private readonly member?: string,
    /** What the result takes so far: of `maxBytes`, and of the JavaScript heap. */
    private readonly used = { bytes: 0, heap: 0 },
  ) {
    this.options = optionsOf(operation, options);
    const { dtype, maxBytes = DEFAULT_MAX_BYTES } = this.options;
    this.type = dtype === undefined ? undefined : typeNamed(operation, dtype);
    if (typeof maxBytes !== "number" || !(maxBytes >= 0)) {
      throw argumentError(operation, "maxBytes", "a non-negative number", maxBytes);
    }
    this.maxBytes = maxBytes;
  }

  /** The reading of one part of the file, within the same limits. */
  within(member: string): Reading {
    return new Reading(this.operation, this.options, this.file, member, this.used);
  }

  /** The start of a message: the operation and the place. */
  subject(at?: Position): string {
    const place = [this.file, this.member, at && `line ${at.line}, column ${at.column}`];
    return [this.operation, place.filter(Boolean).join(", ")].filter(Boolean).join(": ");
  }

  /** The error for input that is not as `wanted` describes. */
  malformed(wanted: string, got: string, at?: Position): ParseError {
    return new ParseError(expected(this.subject(at), wanted, got), at?.line, at?.column, this.file);
  }

  /** The error for input that is too large. */
  tooLarge(problem: string, at?: Position): LimitError {
    return new LimitError(`${this.subject(at)}: ${problem}`);
  }

  /** Warns that the file has another reading: once for each topic, however often it is read. */
  doubt(topic: string, describe: () => [problem: string, at?: Position]): void {
    if (this.doubts.has(topic)) return;
    this.doubts.add(topic);
    const [problem, at] = describe();
    const message = `${this.subject(at)}: ${problem}`;
    const key = message.slice(this.operation.length);
    if (warned.has(key)) return;
    if (warned.size === MOST_REMEMBERED_WARNINGS) warned.clear();
    warned.add(key);
    process.emitWarning(message, { code: "HOUSEHOLDER_AMBIGUOUS_FILE" });
  }

  /** What is left of `maxBytes`. */
  get room(): number {
    return this.maxBytes - this.used.bytes;
  }

  /** The most bytes in an array that only serves to build the result. */
  get workRoom(): number {
    return this.room + WORK_ALLOWANCE;
  }

  /** Throws unless such a matrix is within the limits. Call it before allocating. */
  checkFits(type: ElementType, nrows: number, ncols: number, room = this.room): void {
    const bytes = nrows * ncols * type.bytes;
    const isTooLong = Math.max(nrows, ncols) > LARGEST_DIMENSION;
    if (bytes <= room && !isTooLong) return;
    const part = this.used.bytes > 0 ? "what is left of " : "";
    const problem =
      bytes > room
        ? `takes ${bytes} bytes, more than ${part}maxBytes (${this.maxBytes}); ` +
          `pass { maxBytes: ${this.used.bytes + bytes} } to allow it`
        : `has more than ${LARGEST_DIMENSION} rows or columns`;
    throw this.tooLarge(`a ${shapeText({ nrows, ncols })} ${type.name} matrix ${problem}`);
  }

  /** Counts one of several matrices towards `maxBytes`. */
  keep(matrix: Handle): Handle {
    this.used.bytes += matrix.size * matrix.type.bytes;
    return matrix;
  }

  /** Counts a name or a cell of text towards `maxBytes`. */
  keepText(text: string): string {
    const bytes = STRING_BYTES + 2 * text.length;
    this.holdOnHeap(bytes);
    if ((this.used.bytes += bytes) <= this.maxBytes) return text;
    const remedy = "raise it, or use readMatrix, which keeps no text";
    throw this.tooLarge(`the names and text take more than maxBytes (${this.maxBytes}); ${remedy}`);
  }

  /** Counts bytes of the JavaScript heap, since running out of that ends the process. */
  holdOnHeap(bytes: number): void {
    mostHeapBytes ??= Math.min(2 ** 30, v8.getHeapStatistics().heap_size_limit / 4);
    if ((this.used.heap += bytes) <= mostHeapBytes) return;
    throw this.tooLarge("the names and text do not fit in the JavaScript heap");
  }
}
