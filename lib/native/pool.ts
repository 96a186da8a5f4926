/**
 * Storage for small results, cut from slabs that they share and that are never reused. One kept
 * result keeps its whole slab, so where that wastes much, slabs shrink to a few results of one size.
 */
import { markAsUntransferable } from "node:worker_threads";
import type { ElementType, TypedArrayOf } from "../core/dtype.js";
import { arrayOn } from "../core/storage.js";
import {
  LARGE_SLAB_BYTES,
  LEAST_SLAB_BYTES,
  MOST_PINNED_BYTES,
  RESULTS_IN_SMALL_SLAB,
} from "../tuning/memory.js";
import { canWatch, isAlive, unwatch, watch } from "./recycling/liveness.js";

class Slab {
  readonly buffer: ArrayBuffer;
  /** Its length is the slab's, even once that is detached, and is far cheaper than `byteLength`. */
  private readonly bytes: Uint8Array;
  private used = 0;

  constructor(length: number) {
    this.buffer = new ArrayBuffer(length);
    this.bytes = new Uint8Array(this.buffer);
    // Transferring one matrix's buffer must not empty its neighbours.
    markAsUntransferable(this.buffer);
  }

  hasRoom(bytes: number): boolean {
    return this.used + bytes < this.bytes.length;
  }

  cut(type: ElementType, size: number, bytes: number): TypedArrayOf {
    const start = this.used;
    this.used += bytes;
    return arrayOn(this.buffer, type, size, start);
  }
}

const NO_SLAB = new Slab(0);
let largeSlab = NO_SLAB;
/** By the bit length of a result's bytes. */
const smallSlabs: Slab[] = [];

/**
 * The slots of each large slab and of its first result. That result is a fair sample of the slab,
 * so the slabs that outlive it measure the waste, and a slab that is kept whole counts for nothing.
 */
let samples: { slab: number; result: number }[] = [];
let bytesUntilCount = MOST_PINNED_BYTES / 4;
let isWatching = false;
let isWasteful = false;

function countWaste(): void {
  isWatching = canWatch();
  samples = samples.filter(({ slab, result }) => {
    if (isAlive(slab)) return true;
    unwatch(slab);
    unwatch(result);
    return false;
  });
  const pinned = samples.filter(({ result }) => !isAlive(result)).length;
  isWasteful = pinned * LARGE_SLAB_BYTES > MOST_PINNED_BYTES;
  bytesUntilCount = Math.max(MOST_PINNED_BYTES / 4, (samples.length * LARGE_SLAB_BYTES) / 16);
}

function newSlab(length: number): Slab {
  bytesUntilCount -= length;
  if (bytesUntilCount < 0) countWaste();
  return new Slab(length);
}

function cutFromSmallSlab(type: ElementType, size: number, bytes: number): TypedArrayOf {
  const bits = 32 - Math.clz32(bytes);
  if (!smallSlabs[bits]?.hasRoom(bytes)) {
    smallSlabs[bits] = newSlab(Math.max(LEAST_SLAB_BYTES, RESULTS_IN_SMALL_SLAB * bytes + 1));
  }
  return smallSlabs[bits].cut(type, size, bytes);
}

function cutFromNewSlab(type: ElementType, size: number, bytes: number): TypedArrayOf {
  largeSlab = NO_SLAB;
  if (isWasteful) return cutFromSmallSlab(type, size, bytes);
  // Lengths vary, so that a program's period cannot make the sample always the one that it keeps.
  largeSlab = newSlab(LARGE_SLAB_BYTES - 16 * (samples.length % 509));
  const data = largeSlab.cut(type, size, bytes);
  if (isWatching) samples.push({ slab: watch(largeSlab.buffer), result: watch(data) });
  return data;
}

/** Zeroed storage for a small result. */
export function pooledArray(type: ElementType, size: number): TypedArrayOf {
  const bytes = (size * type.bytes + 15) & ~15;
  if (largeSlab.hasRoom(bytes)) return largeSlab.cut(type, size, bytes);
  return cutFromNewSlab(type, size, bytes);
}
