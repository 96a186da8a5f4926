/** Reads the Matrix Market exchange format. */
import { type ElementType, TYPES } from "../../core/dtype.js";
import type { Handle } from "../../core/handle.js";
import { shapeText } from "../../core/wording.js";
import { zeros } from "../../native/memory.js";
import type { Reading } from "../reading.js";
import type { Job } from "../stream/job.js";
import { PIECE_BYTES, type Source } from "../stream/source.js";
import { EMPTY, ENDS_LINE, Fields, NUMBER } from "../text/fields.js";
import { parseReal, realFor, withExponentMark } from "../text/numbers.js";
import { Entries } from "./entries.js";
import {
  arrayLength,
  type Banner,
  BANNER_PARTS,
  describePart,
  entryParts,
  readBannerPart,
  sizeParts,
} from "./header.js";

/** Takes the fields of a file in order: the banner, then the sizes, then the entries. */
class Parser {
  private stage: "banner" | "sizes" | "entries" = "banner";
  /** What a line of this stage holds, and how much of it the current line has given. */
  private parts = BANNER_PARTS.map(describePart);
  private taken = 0;
  private inComment = false;

  private readonly banner = {} as Banner;
  private readonly sizes: number[] = [];
  private type: ElementType = TYPES.float64;
  private entries!: Entries;
  private declared = 0;
  /** How many entries have been read. */
  found = 0;
  /** The size line has just ended. */
  awaitsMatrix = false;
  private indexCount = 0;
  private re: number | bigint = 1;
  private im = 0;

  constructor(private readonly fields: Fields) {}

  take(k: number): void {
    const { fields } = this;
    const kind = fields.kinds[k];
    if (kind & EMPTY) return;
    if (!(kind & NUMBER) && !this.inComment && (this.stage !== "banner" || this.taken > 0)) {
      this.inComment = fields.text(k).startsWith("%");
    }
    if (!this.inComment) {
      if (this.taken === this.parts.length) throw fields.malformed(k, "the end of the line");
      if (this.stage === "entries") this.takeEntryPart(k);
      else if (this.stage === "sizes") this.takeSize(k);
      else readBannerPart(fields, k, BANNER_PARTS[this.taken], this.banner);
      this.taken++;
    }
    if (kind & ENDS_LINE) this.endLine(k);
  }

  /** Reads the lines after a batch for as long as they are plain, and their numbers need no text. */
  *readPlainEntries(): Job<void> {
    const type = this.banner.field === "complex" ? TYPES.complex128 : TYPES.float64;
    if (this.stage !== "entries" || this.type !== type) return;
    const width = this.parts.length;
    yield* this.fields.plainLines(width, this.declared - this.found, (values) => {
      const count = this.entries.addLines(values, width, this.indexCount);
      this.found += count;
      return count;
    });
  }

  finish(): Handle {
    if (this.stage === "entries" && this.found === this.declared) return this.entries.matrix;
    const [wanted, after] =
      this.stage === "entries"
        ? [`${this.declared} entries`, ` after ${this.found}`]
        : [this.parts[0], ""];
    const got = `the end of the file${after}`;
    throw this.fields.reading.malformed(wanted, got, this.fields.position());
  }

  private endLine(k: number): void {
    this.inComment = false;
    if (this.taken === 0) return;
    if (this.taken < this.parts.length) {
      throw this.fields.malformed(k, this.parts[this.taken], "the end of the line");
    }
    this.taken = 0;
    if (this.stage === "entries") {
      const problem = this.entries.add(this.re, this.im);
      if (problem) throw this.fields.malformed(k, "entries that make one matrix", problem);
      this.found++;
    } else if (this.stage === "sizes") {
      this.awaitsMatrix = true;
      this.begin("entries", entryParts(this.banner));
    } else {
      this.begin("sizes", sizeParts(this.banner));
    }
  }

  private begin(stage: "sizes" | "entries", parts: string[]): void {
    this.stage = stage;
    this.parts = parts.map((part) => `the ${part}`);
  }

  /** Field k if it is an integer, and otherwise NaN. */
  private integerAt(k: number): number {
    const value = this.fields.values[k];
    return this.fields.kinds[k] & NUMBER && Number.isInteger(value) ? value + 0 : NaN;
  }

  private takeSize(k: number): void {
    const size = this.integerAt(k);
    if (size >= 0) return void this.sizes.push(size);
    throw this.fields.malformed(k, `${this.parts[this.taken]} to be a non-negative integer`);
  }

  *allocate(k: number): Job<void> {
    this.awaitsMatrix = false;
    const { banner, sizes, fields } = this;
    const [nrows, ncols] = banner.object === "vector" ? [sizes[0], 1] : sizes;
    if (banner.symmetry !== "general" && nrows !== ncols) {
      throw fields.malformed(
        k,
        `a ${banner.symmetry} matrix to be square`,
        shapeText({ nrows, ncols }),
      );
    }
    this.type = fields.reading.type ?? TYPES[banner.field === "complex" ? "complex128" : "float64"];
    fields.reading.checkFits(this.type, nrows, ncols);
    const isArray = banner.format === "array";
    this.declared = isArray ? arrayLength(banner, nrows, ncols) : sizes.at(-1)!;
    // A number takes at least a digit and a blank. Small files are left to fail at their fault.
    const least = Math.min(2 * this.declared * this.parts.length, nrows * ncols * this.type.bytes);
    if (least > PIECE_BYTES && (yield* fields.endsBefore(least))) {
      throw fields.malformed(k, `${this.declared} entries`, "a truncated file, too short for them");
    }
    this.entries = new Entries(zeros(this.type, nrows, ncols), banner);
    this.indexCount = isArray ? 0 : sizes.length - 1;
    if (!this.type.isFloat) this.re = realFor(this.type, 1, String)!;
  }

  private takeEntryPart(k: number): void {
    const { fields, entries, taken, type } = this;
    if (this.found === this.declared) {
      throw fields.malformed(k, `the end of the file after ${this.declared} entries`);
    }
    if (taken < this.indexCount) {
      const index = this.integerAt(k);
      if (!(index >= 1 && index <= this.sizes[taken])) {
        throw fields.malformed(k, `${this.parts[taken]} to be from 1 to ${this.sizes[taken]}`);
      }
      if (taken === 0) entries.row = index - 1;
      else entries.col = index - 1;
      return;
    }
    const value =
      fields.kinds[k] & NUMBER ? fields.values[k] : parseReal(withExponentMark(fields.text(k)));
    if (value === undefined) throw fields.malformed(k, "a number");
    const scalar = type === TYPES.float64 ? value : this.scalarAt(k, value);
    if (taken === this.indexCount) this.re = scalar;
    else if (type.isComplex) this.im = scalar as number;
    else if (value !== 0) throw fields.malformed(k, `no imaginary part, as dtype is ${type.name}`);
  }

  private scalarAt(k: number, value: number): number | bigint {
    const scalar = realFor(this.type, value, () => withExponentMark(this.fields.text(k)));
    if (scalar !== undefined) return scalar;
    throw this.fields.malformed(k, `a value that ${this.type.name} can hold`);
  }
}

/** The dense matrix that a decoded Matrix Market text describes. */
export function* readMatrixMarket(reading: Reading, text: Source): Job<Handle> {
  const fields = new Fields(reading, text, { delimiter: " ", decimal: ".", quotes: false });
  const parser = new Parser(fields);
  while (yield* fields.advance(parser.found)) {
    for (let k = 0; k < fields.count; k++) {
      parser.take(k);
      if (parser.awaitsMatrix) yield* parser.allocate(k);
    }
    yield* parser.readPlainEntries();
  }
  return parser.finish();
}
