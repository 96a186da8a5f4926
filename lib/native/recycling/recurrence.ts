/**
 * Tells which sizes of result keep coming back. Only those are worth recycling: a buffer that we
 * hold grows old, and then only a full collection can free it.
 */
import { LEAST_ROUND_BYTES, MOST_ROUND_BYTES } from "../../tuning/memory.js";

const MOST_SIZES = 1024;

/** When a size was asked for, on a clock that counts the bytes of all results. */
const sightings = new Map<number, { first: number; last: number }>();
let clock = 0;

/** Notes a request. Returns whether this size has been in steady use for a round or more. */
export function recurs(bytes: number): boolean {
  const seen = sightings.get(bytes);
  const now = clock;
  clock += bytes;
  if (seen === undefined) {
    if (sightings.size === MOST_SIZES) sightings.clear();
    sightings.set(bytes, { first: now, last: now });
    return false;
  }
  if (now - seen.last > Math.max(2 * MOST_ROUND_BYTES, 32 * bytes)) seen.first = now;
  seen.last = now;
  return now - seen.first >= LEAST_ROUND_BYTES;
}
