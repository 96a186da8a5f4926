/** Keeps buffers that nothing uses for a moment, since fresh pages are slow to touch. */
import type { Block } from "../../core/storage.js";
import { KEPT_TICKS, LARGEST_SPARE_BYTES, UNQUESTIONED_SPARE_BYTES } from "../../tuning/memory.js";
import { discardPages } from "../pages.js";
import { canWatch } from "./liveness.js";
import { onEachTick } from "./ticks.js";

/** The spares of one size. The newest comes last and is taken first, while it is in cache. */
interface Shelf {
  readonly blocks: Block[];
  /** How many at the start have not been needed since the last count. */
  unused: number;
}

const shelves = new Map<number, Shelf>();
let spareBytes = 0;
let ticks = 0;

function letGo({ buffer }: Block): void {
  if (canWatch()) discardPages(buffer);
}

function dropOldest(bytes: number, shelf: Shelf, count: number): void {
  const dropped = shelf.blocks.splice(0, count);
  dropped.forEach(letGo);
  spareBytes -= dropped.length * bytes;
  shelf.unused = Math.max(0, shelf.unused - count);
  if (shelf.blocks.length === 0) shelves.delete(bytes);
}

function dropUnused(): boolean {
  if (++ticks % KEPT_TICKS !== 0) return true;
  for (const [bytes, shelf] of shelves) {
    dropOldest(bytes, shelf, shelf.unused);
    shelf.unused = shelf.blocks.length;
  }
  return shelves.size > 0;
}

/** Offers a buffer that nothing will read or write any more. */
export function keepSpare(block: Block): void {
  const { bytes } = block;
  if (bytes > LARGEST_SPARE_BYTES) return letGo(block);
  const shelf = shelves.get(bytes);
  spareBytes += bytes;
  if (shelf !== undefined) return void shelf.blocks.push(block);
  shelves.set(bytes, { blocks: [block], unused: 0 });
  onEachTick(dropUnused);
}

/** Whether there is a spare of exactly this size. */
export function hasSpare(bytes: number): boolean {
  return (shelves.get(bytes)?.blocks.length ?? 0) > 0;
}

/** Removes and returns a spare of exactly this size. */
export function takeSpare(bytes: number): Block | undefined {
  const shelf = shelves.get(bytes);
  const block = shelf?.blocks.pop();
  if (shelf === undefined || block === undefined) return undefined;
  spareBytes -= bytes;
  shelf.unused = Math.min(shelf.unused, shelf.blocks.length);
  return block;
}

/** Removes and returns the smallest spare of at least `bytes` and at most twice that. */
export function takeSpareOfAbout(bytes: number): Block | undefined {
  const exact = takeSpare(bytes);
  if (exact !== undefined) return exact;
  let best = 2 * bytes;
  for (const [length, { blocks }] of shelves) {
    if (length > bytes && length < best && blocks.length > 0) best = length;
  }
  return takeSpare(best);
}

/** Before a fresh buffer is made: keeps the spares of sizes gone by from piling up beside it. */
export function makeRoomFor(bytes: number): void {
  if (spareBytes <= UNQUESTIONED_SPARE_BYTES) return;
  const allowed = Math.max(UNQUESTIONED_SPARE_BYTES, spareBytes - bytes);
  for (const [length, shelf] of shelves) {
    if (spareBytes <= allowed) return;
    dropOldest(length, shelf, Math.ceil((spareBytes - allowed) / length));
  }
}

/** Lets go of every spare, and returns their bytes. */
export function dropSpares(): number {
  const dropped = spareBytes;
  for (const [bytes, shelf] of shelves) dropOldest(bytes, shelf, shelf.blocks.length);
  return dropped;
}
