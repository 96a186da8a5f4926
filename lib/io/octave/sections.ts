/** Walks Octave's text format, in which each variable is lines such as "# rows: 2", then values. */
import { describe } from "../../core/wording.js";
import type { Job } from "../stream/job.js";
import { EMPTY, ENDS_LINE, type Fields, NUMBER } from "../text/fields.js";

const LONGEST_COMMENT = 4096;
const MOST_DIMENSIONS = 64;
const KEYWORD = /^[#%]+ ?(name|type|rows|columns|ndims|nnz|size|orient|length|base)[:,] ?(.*)$/;

/** A variable, or an element of a cell array or struct. */
export interface Section {
  name: string;
  type: string;
  keywords: Map<string, string>;
  /** The sizes that follow "# ndims". */
  dimensions?: number[];
}

/** A cursor in the text. */
export class Sections {
  private k = 0;
  private startsLine = true;
  private valuesSeen = 0;
  private current: Section = { name: "", type: "", keywords: new Map() };
  /** The name that has ended the current section. */
  private nextName: string | undefined;
  /** Where the characters of a string end, which may look like anything. */
  private stringEnd = 0;

  constructor(readonly fields: Fields) {}

  /** Leaves the current section, and reads the next up to its values. */
  *next(): Job<Section | undefined> {
    while (yield* this.hasValue()) this.skipValues();
    if (this.nextName === undefined) return undefined;
    const section: Section = { name: this.nextName, type: "", keywords: new Map() };
    [this.current, this.nextName] = [section, undefined];
    this.valuesSeen++;
    yield* this.hasValue();
    if (!section.keywords.has("ndims")) return section;
    const dimensions: number[] = (section.dimensions = []);
    yield* this.values(Math.min(this.size("ndims"), MOST_DIMENSIONS), (k) => {
      dimensions.push(this.checkSize("a dimension", this.fields.text(k)));
    });
    return section;
  }

  /** A keyword of the current section that must be a size. */
  size(keyword: string): number {
    return this.checkSize(`"# ${keyword}:"`, this.current.keywords.get(keyword));
  }

  /** Gives `take` the index of each of the next `count` fields. */
  *values(count: number, take: (k: number, index: number) => void): Job<void> {
    const { fields } = this;
    for (let index = 0; index < count;) {
      if (!(yield* this.hasValue())) {
        throw this.malformed(`${count} values in ${describe(this.current.name)}`, `only ${index}`);
      }
      do take(this.step(), index++);
      while (index < count && this.k < fields.count && fields.kinds[this.k] & NUMBER);
    }
  }

  /** Throws if the section has more values. */
  *checkEnd(): Job<void> {
    if (!(yield* this.hasValue())) return;
    throw this.fields.malformed(this.k, `the end of ${describe(this.current.name)}`);
  }

  /** The error for something at the cursor. */
  malformed(wanted: string, got: string): Error {
    const { fields, k } = this;
    return fields.reading.malformed(wanted, got, fields.position(k < fields.count ? k : undefined));
  }

  private checkSize(what: string, text: string | undefined): number {
    if (text !== undefined && /^\d{1,15}$/.test(text)) return Number(text);
    const wanted = `${what} of ${describe(this.current.name)} to be a non-negative integer`;
    throw this.malformed(wanted, text === undefined ? "none" : describe(text));
  }

  /** Moves to the section's next value, taking in the keywords on the way. */
  private *hasValue(): Job<boolean> {
    const { fields } = this;
    while (this.nextName === undefined && (yield* this.hasField())) {
      const kind = fields.kinds[this.k];
      if (kind & EMPTY || fields.offset(this.k) < this.stringEnd) this.step(false);
      else if (this.startsLine && /^[#%]/.test(fields.text(this.k))) yield* this.readComment();
      else return true;
    }
    return false;
  }

  private *hasField(): Job<boolean> {
    if (this.k < this.fields.count) return true;
    this.k = 0;
    return yield* this.fields.advance(this.valuesSeen);
  }

  /** Passes a field, and returns its index. */
  private step(isValue = true): number {
    this.startsLine = (this.fields.kinds[this.k] & ENDS_LINE) !== 0;
    this.valuesSeen += Number(isValue);
    return this.k++;
  }

  private skipValues(): void {
    do this.step();
    while (this.k < this.fields.count && this.fields.kinds[this.k] & NUMBER);
  }

  private *readComment(): Job<void> {
    const { fields, current } = this;
    let [line, end] = ["", 0];
    do {
      const k = this.step(false);
      const word = fields.text(k);
      if (line.length < LONGEST_COMMENT) line += ` ${word}`;
      end = fields.offset(k) + word.length;
    } while (!this.startsLine && (yield* this.hasField()));

    const [, keyword, value] = KEYWORD.exec(line.trim()) ?? [];
    if (keyword === "name") this.nextName = value;
    else if (keyword === "type") current.type = value.replace(/^global /, "");
    else if (keyword) current.keywords.set(keyword, value);
    if (keyword === "length" && current.type.endsWith("string"))
      this.stringEnd = end + 1 + Number(value);
  }
}
