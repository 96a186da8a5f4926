/** Gzip, through pako: Node's zlib cannot stream synchronously. */
import { Deflate, Inflate } from "pako";
import type { Reading } from "../reading.js";
import type { Sink, Writer } from "./file.js";
import { type Job, pause } from "./job.js";
import { chunkSource, PIECE_BYTES, type Source } from "./source.js";

/** Deflate expands at most a thousandfold, so this bounds the work and memory of one step. */
const INFLATED_AT_ONCE = 2 ** 12;
const DEFLATED_AT_ONCE = 2 ** 16;
/** No number takes this many characters for each byte that it takes in a matrix. */
const MOST_TEXT_PER_BYTE = 64;
/** zlib's way to ask for a gzip wrapper and the largest window. */
const GZIP_WINDOW = { windowBits: 16 + 15 };

/** The bytes that `source` holds: expanded if they are gzip, and otherwise as they are. */
export function* expanded(
  reading: Reading,
  source: Source,
  maxBytes = reading.maxBytes,
): Job<Source> {
  // One read serves this test and those of the format.
  const [first, second] = yield* source.peek(256);
  return first === 0x1f && second === 0x8b ? gunzipped(reading, source, maxBytes) : source;
}

function gunzipped(reading: Reading, source: Source, maxBytes: number): Source {
  const limit = maxBytes * MOST_TEXT_PER_BYTE + PIECE_BYTES;
  let total = 0;
  let input: Uint8Array = new Uint8Array(0);
  const output: Uint8Array[] = [];
  let stream = { avail_in: 0 };
  const startMember = (): Inflate => {
    const member = new Inflate(GZIP_WINDOW);
    member.onStart = (started) => void (stream = started);
    member.onData = (chunk) => void output.push(chunk);
    return member;
  };
  let inflate = startMember();
  const buffer = Buffer.allocUnsafe(Math.min(source.size ?? Infinity, PIECE_BYTES / 4));

  return chunkSource(function* () {
    while (output.length === 0) {
      if (input.length === 0) input = buffer.subarray(0, yield* source.read(buffer));
      if (input.length === 0 && inflate.ended) return undefined;
      if (input.length === 0) throw reading.malformed("more gzip data", "a truncated file");
      if (inflate.ended && input[0] === 0) {
        // Tape archivers pad with zeros.
        const next = input.findIndex((byte) => byte !== 0);
        input = input.subarray(next < 0 ? input.length : next);
        continue;
      }
      // Files joined end to end are one gzip file.
      if (inflate.ended) inflate = startMember();
      const part = input.subarray(0, INFLATED_AT_ONCE);
      if (!inflate.push(part))
        throw reading.malformed("gzip data", `a damaged file (${inflate.msg})`);
      input = input.subarray(part.length - stream.avail_in);
    }
    const chunk = output.shift()!;
    if ((total += chunk.length) <= limit) return chunk;
    throw reading.tooLarge(`it expands to far more than maxBytes (${reading.maxBytes})`);
  });
}

/** Gives `sink` the compressed form of what `write` writes. */
export function* compressed(sink: Sink, write: Writer, wrapper: "gzip" | "zlib"): Job<void> {
  const deflate = new Deflate({ gzip: wrapper === "gzip", chunkSize: DEFLATED_AT_ONCE });
  const output: Uint8Array[] = [];
  deflate.onData = (chunk) => void output.push(chunk);
  function* push(bytes: Uint8Array, isLast: boolean): Job<void> {
    deflate.push(bytes, isLast);
    for (const chunk of output.splice(0)) yield* sink(chunk);
    yield* pause();
  }
  yield* write(function* (bytes) {
    for (let at = 0; at < bytes.length; at += DEFLATED_AT_ONCE) {
      yield* push(bytes.subarray(at, at + DEFLATED_AT_ONCE), false);
    }
  });
  yield* push(new Uint8Array(0), true);
}
