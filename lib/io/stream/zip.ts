/** Reads zip archives. yauzl parses the directory, and we do its I/O, so that it can block. */
import yauzl, { type Entry, type ZipFile } from "yauzl";
import type { Reading } from "../reading.js";
import { crc32 } from "./crc32.js";
import { inflated } from "./inflate.js";
import type { Job } from "./job.js";
import { memorySource, type Slice, Source } from "./source.js";

/** The record that ends every archive. */
const SHORTEST_ARCHIVE = 22;
const [STORED, DEFLATED] = [0, 8];
/** About what an entry takes on the JavaScript heap, besides its name and comments. */
const ENTRY_BYTES = 1024;

type Callback<Result> = (error: Error | null, result?: Result) => void;

/** Notes the one read that yauzl is waiting for. */
class Requests extends yauzl.RandomAccessReader {
  pending: { target: Buffer; position: number; done: Callback<number> } | undefined;

  override read(
    buffer: Buffer,
    at: number,
    length: number,
    position: number,
    done: Callback<number>,
  ): void {
    this.pending = { target: buffer.subarray(at, at + length), position, done };
  }
}

/** An open archive. */
export class Zip {
  /** Its entries, with their names exactly as they were written. */
  readonly entries: { name: string; entry: Entry }[] = [];
  private readonly requests = new Requests();
  private file!: ZipFile;

  private constructor(
    private readonly reading: Reading,
    private readonly slice: Slice,
  ) {}

  /** Reads the directory. It comes last, so a stream is first taken into memory. */
  static *open(reading: Reading, source: Source): Job<Zip> {
    if (source.slice === undefined) {
      const pieces = yield* source.gather(Math.min(reading.workRoom, 2 ** 32 - 1));
      if ((yield* source.peek(1)).length === 0)
        return yield* Zip.open(reading, memorySource(Buffer.concat(pieces)));
      const limit = `maxBytes (${reading.maxBytes}) or 4 GiB`;
      throw reading.tooLarge(`a streamed archive is longer than ${limit}; pass a path or a Blob`);
    }
    const zip = new Zip(reading, source.slice);
    yield* zip.list(source.size!);
    return zip;
  }

  /** The contents of an entry. Reading them to their end compares the checksum. */
  *contents(reading: Reading, entry: Entry): Job<Source> {
    const method = entry.compressionMethod;
    if (entry.isEncrypted() || (method !== STORED && method !== DEFLATED)) {
      const got = entry.isEncrypted() ? "an encrypted one" : `compression method ${method}`;
      throw reading.malformed("a stored or deflated entry", got);
    }
    const { fileDataStart } = yield* this.answer<{ fileDataStart: number }>((done) =>
      this.file.readLocalFileHeader(entry, { minimal: true }, done),
    );
    const stored = this.slice(fileDataStart, entry.compressedSize);
    const data = method === STORED ? stored : inflated(reading, stored, "none");
    let checksum = 0;
    function* pull(target: Uint8Array): Job<number> {
      const count = yield* data.read(target.subarray(0, 2 ** 22));
      if (count > 0) checksum = crc32(target.subarray(0, count), checksum);
      const isWhole = checksum === entry.crc32 && data.position === entry.uncompressedSize;
      if (data.position < entry.uncompressedSize ? count > 0 : isWhole) return count;
      throw reading.malformed("data that match their checksum", "a damaged file");
    }
    return new Source(pull, { size: data.size });
  }

  private *list(size: number): Job<void> {
    if (size < SHORTEST_ARCHIVE) throw this.damaged(size === 0 ? "it is empty" : "it is truncated");
    // Decoded by yauzl, a name such as "w:0" would be refused as a path, and "a\b" rewritten.
    const options = { lazyEntries: true, autoClose: false, decodeStrings: false };
    this.file = yield* this.answer<ZipFile>((done) =>
      yauzl.fromRandomAccessReader(this.requests, size, options, done),
    );
    // Asking beyond the last entry would wait for a timer, which may be fake.
    while (this.entries.length < this.file.entryCount) {
      const entry = yield* this.answer<Entry>((done) => {
        this.file.removeAllListeners().on("error", done);
        this.file.on("entry", (found: Entry) => done(null, found)).readEntry();
      });
      const { generalPurposeBitFlag: flags, fileNameRaw, extraFields } = entry;
      const name = yauzl.getFileNameLowLevel(flags, fileNameRaw, extraFields, true);
      this.reading.holdOnHeap(ENTRY_BYTES + 2 * name.length + 32 * entry.extraFieldLength);
      this.entries.push({ name, entry });
    }
  }

  /** Makes a call of yauzl's, and does the reads that it asks for until it calls back. */
  private *answer<Result>(call: (done: Callback<Result>) => void): Job<Result> {
    let outcome: { error: Error | null; result?: Result } | undefined;
    call((error, result) => (outcome = { error, result }));
    for (let request; outcome === undefined && (request = this.requests.pending);) {
      this.requests.pending = undefined;
      const { target, position, done } = request;
      const count = yield* this.slice(position, target.length).read(target);
      try {
        done(null, count);
      } catch (error) {
        outcome = { error: error as Error };
      }
    }
    if (outcome && !outcome.error) return outcome.result!;
    throw this.damaged(outcome?.error?.message ?? "an entry has no name");
  }

  private damaged(problem: string): Error {
    return this.reading.malformed("a whole zip archive", `one that cannot be read (${problem})`);
  }
}
