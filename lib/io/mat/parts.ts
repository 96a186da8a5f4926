/** Reads the tagged elements that a MAT-file is made of. */
import { Elements } from "../binary/elements.js";
import { STORED_TYPES, type StoredType } from "../binary/stored-types.js";
import type { Reading } from "../reading.js";
import type { Job } from "../stream/job.js";
import type { Source } from "../stream/source.js";
import { NUMERIC } from "./codes.js";

/** No name or list of dimensions is longer. */
const LONGEST_LABEL = 4096;

/** What precedes the data of an element. */
export interface Tag {
  type: number;
  bytes: number;
}

/** The stored type that has this number as an element or as a class. */
export function storedAs(role: "element" | "arrayClass", code: number): StoredType | undefined {
  const found = Object.entries(NUMERIC).find(([, codes]) => codes[role] === code);
  return found && STORED_TYPES[found[0]];
}

/** A run of elements. */
export class Parts {
  constructor(
    readonly reading: Reading,
    readonly source: Source,
    readonly isBigEndian: boolean,
  ) {}

  /** The tag that starts here. */
  *tag(): Job<Tag> {
    const [first, bytes] = this.wordsIn(this.exactly(yield* this.source.peek(8), 8));
    // Up to four bytes of data share the eight of their tag.
    const isSmall = first >>> 16 !== 0;
    this.source.skip(isSmall ? 4 : 8);
    return isSmall ? { type: first & 0xffff, bytes: first >>> 16 } : { type: first, bytes };
  }

  /** The bytes of the next element, which must be short. */
  *label(): Job<Buffer> {
    const { bytes } = yield* this.nextTag();
    if (bytes > LONGEST_LABEL) throw this.damaged(`a name or shape of ${bytes} bytes`);
    return this.exactly(yield* this.source.take(bytes), bytes);
  }

  /** The next element, as unsigned 32-bit numbers. */
  *words(): Job<number[]> {
    return this.wordsIn(yield* this.label());
  }

  /** The numbers of the next element. `logicals` is how many there are, if they are true or false. */
  *numbers(logicals?: number): Job<Elements> {
    const { type, bytes } = yield* this.nextTag();
    let stored = storedAs("element", type);
    // MATLAB tags the bytes of a sparse logical matrix as doubles.
    if (logicals !== undefined && stored && bytes < logicals * stored.bytes)
      stored = STORED_TYPES.b1;
    if (!stored || bytes % stored.bytes !== 0) throw this.damaged(`${bytes} bytes of type ${type}`);
    const storage = { stored, isBigEndian: this.isBigEndian };
    return new Elements(this.reading, this.source, storage, bytes / stored.bytes);
  }

  /** The error for something that no writer makes. */
  damaged(found: string): Error {
    return this.reading.malformed("a whole MAT-file", `a damaged one, with ${found}`);
  }

  /** Within an array, elements start at multiples of eight. */
  private *nextTag(): Job<Tag> {
    yield* this.source.discard(-this.source.position & 7);
    return yield* this.tag();
  }

  private exactly(bytes: Buffer, length: number): Buffer {
    if (bytes.length === length) return bytes;
    throw this.reading.malformed("a whole MAT-file", "a truncated one");
  }

  private wordsIn(bytes: Buffer): number[] {
    return Array.from({ length: bytes.length >> 2 }, (_, k) =>
      this.isBigEndian ? bytes.readUInt32BE(4 * k) : bytes.readUInt32LE(4 * k),
    );
  }
}
