/** Makes large arrays cheap to fill: the first touch of a page costs more than a pass over it. */
import type { TypedArrayOf } from "../core/dtype.js";
import { Routine } from "./routine.js";

const LEAST_BYTES = 2 * 2 ** 20;
const KEEP_MILLISECONDS = 1000;

const adviseHugePages = new Routine("adviseHugePages");
const keepFreedPages = new Routine("keepFreedPages");
let expiry: ReturnType<typeof setTimeout> | undefined;

function stopKeeping(): void {
  expiry = undefined;
  keepFreedPages.call(false);
}

/** Asks for huge pages for a new array, and for the allocator to expect more like it. */
export function prepareLargeArray(data: TypedArrayOf, bytes: number): void {
  if (bytes < LEAST_BYTES) return;
  adviseHugePages.call(new Uint8Array(data.buffer, 0, Math.min(bytes, 2 ** 32)));
  if (expiry === undefined) keepFreedPages.call(true);
  clearTimeout(expiry);
  expiry = setTimeout(stopKeeping, KEEP_MILLISECONDS);
  // In an Electron renderer a timer is a plain number.
  expiry.unref?.();
}
