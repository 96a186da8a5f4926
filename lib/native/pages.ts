/** Advises the system about large buffers: the first touch of a page costs more than a pass over it. */
import { advisePagesNow } from "./kernels.js";

const HUGE_PAGE_BYTES = 2 * 2 ** 20;
/** Below this, malloc has more use for the pages than the system has. */
const LEAST_DISCARDED_BYTES = 2 ** 18;

function wordsOf(buffer: ArrayBufferLike): Float64Array {
  return new Float64Array(buffer, 0, Math.min(Math.floor(buffer.byteLength / 8), 2 ** 32 - 1));
}

/** Asks for huge pages for a new buffer. */
export function preferHugePages(buffer: ArrayBufferLike, bytes: number): void {
  if (bytes >= HUGE_PAGE_BYTES) advisePagesNow({ words: wordsOf(buffer), advice: "huge" });
}

/** Frees the pages of a buffer that nothing will read, long before the collector would. */
export function discardPages(buffer: ArrayBufferLike): void {
  if (buffer.byteLength < LEAST_DISCARDED_BYTES) return;
  advisePagesNow({ words: wordsOf(buffer), advice: "discard" });
}
