/** What every reader knows: its options, its limit and how to word its errors. */
import { type ElementType, type Field, typeNamed } from "../core/dtype.js";
import { LimitError, ParseError } from "../core/errors.js";
import { argumentError, type Options, optionsOf } from "../core/options.js";
import { expected, shapeText } from "../core/wording.js";

/** What every reader takes. */
export interface ReadOptions<T extends Field = Field> {
  /** The element type of the result. A value that it cannot hold is an error. */
  dtype?: T;
  /** The most bytes that the matrix may take; 4 GiB by default. */
  maxBytes?: number;
}

/** A place in a text, counted from 1. */
export interface Position {
  line: number;
  column: number;
}

const DEFAULT_MAX_BYTES = 2 ** 32;
const LARGEST_DIMENSION = 2 ** 31 - 1;

/** One call of a reader. */
export class Reading {
  readonly options: Options;
  /** The dtype that the caller asked for. */
  readonly type: ElementType | undefined;
  readonly maxBytes: number;

  constructor(
    readonly operation: string,
    options: unknown,
    readonly file?: string,
    /** The part of an archive that is being read. */
    readonly member?: string,
  ) {
    this.options = optionsOf(operation, options);
    const { dtype, maxBytes = DEFAULT_MAX_BYTES } = this.options;
    this.type = dtype === undefined ? undefined : typeNamed(operation, dtype);
    if (typeof maxBytes !== "number" || !(maxBytes >= 0)) {
      throw argumentError(operation, "maxBytes", "a non-negative number", maxBytes);
    }
    this.maxBytes = maxBytes;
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

  /** Throws unless such a matrix is within the limits. Call it before allocating. */
  checkFits(type: ElementType, nrows: number, ncols: number, taken = 0): void {
    const room = this.maxBytes - taken;
    const bytes = nrows * ncols * type.bytes;
    const isTooLong = Math.max(nrows, ncols) > LARGEST_DIMENSION;
    if (bytes <= room && !isTooLong) return;
    const part = taken > 0 ? "what is left of " : "";
    const problem =
      bytes > room
        ? `takes ${bytes} bytes, more than ${part}maxBytes (${this.maxBytes})`
        : `has more than ${LARGEST_DIMENSION} rows or columns`;
    throw this.tooLarge(`a ${shapeText({ nrows, ncols })} ${type.name} matrix ${problem}`);
  }
}
