/** Opens what a caller gives a reader: a path, a Blob, a stream or bytes. */
import { types } from "node:util";
import { argumentError } from "../../core/options.js";
import { pathOf } from "../formats.js";
import { type Opened, openFile } from "./file.js";
import { asynchronously, finished, type Job, pause } from "./job.js";
import { bufferOf, chunkSource, PIECE_BYTES, seekableSource } from "./source.js";

/** An input that has been checked and not yet touched. */
export interface Origin {
  /** What errors call it. Its extension is a hint of the format. */
  name: string | undefined;
  open(): Job<Opened>;
}

/** The bytes of a Uint8Array or an ArrayBuffer from any realm; undefined for anything else. */
export function bytesIn(value: unknown): Buffer | undefined {
  if (!types.isUint8Array(value) && !types.isAnyArrayBuffer(value)) return undefined;
  // A detached buffer has no bytes, and no view of it can be made.
  if (value.byteLength === 0) return Buffer.alloc(0);
  return types.isUint8Array(value) ? bufferOf(value) : Buffer.from(value);
}

function openBlob(blob: Blob): Opened {
  const source = seekableSource(blob.size, function* (target, position) {
    const part = blob.slice(position, position + Math.min(target.length, PIECE_BYTES));
    const bytes = new Uint8Array(yield* asynchronously(() => part.arrayBuffer()));
    target.set(bytes);
    yield* pause();
    return bytes.length;
  });
  return { source, close: pause };
}

function openStream(operation: string, stream: AsyncIterable<unknown>): Opened {
  const chunks = stream[Symbol.asyncIterator]();
  const source = chunkSource(function* () {
    const { done, value } = yield* asynchronously(async () => await chunks.next());
    if (done) return undefined;
    const bytes = bytesIn(value);
    if (!bytes) throw argumentError(operation, "each chunk of the stream", "a Uint8Array", value);
    if (bytes.length === 0) yield* pause();
    return bytes;
  });
  return { source, close: () => asynchronously(async () => await chunks.return?.()) };
}

/** The file at a path. */
export function fileAt(operation: string, path: unknown): Origin {
  const name = pathOf(operation, path);
  return { name, open: () => openFile(operation, name) };
}

/** Any {@link Input}. */
export function originOf(operation: string, input: unknown): Origin {
  if (/^\[object (?:Blob|File)\]$/.test(Object.prototype.toString.call(input))) {
    const { name } = input as { name?: string };
    return { name, open: () => finished(openBlob(input as Blob)) };
  }
  const stream = input as Partial<AsyncIterable<unknown>> | null | undefined;
  if (typeof stream?.[Symbol.asyncIterator] === "function") {
    return {
      name: undefined,
      open: () => finished(openStream(operation, input as AsyncIterable<unknown>)),
    };
  }
  if (bytesIn(input) === undefined) return fileAt(operation, input);
  const wanted = "a path, a Blob such as new Blob([bytes]), or an async iterable of bytes";
  throw argumentError(operation, "the input", wanted, input);
}
