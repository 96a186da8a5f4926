/** Makes typed arrays. Operations allocate through native/memory, which builds on this. */
import { markAsUntransferable } from "node:worker_threads";
import type { ElementType, TypedArrayOf } from "./dtype.js";
import { LimitError } from "./errors.js";

/** A fresh ArrayBuffer costs about a microsecond, so storage up to this size comes from a pool. */
export const LARGEST_POOLED_BYTES = 4096;
const POOL_BYTES = 65536;

let pool = new ArrayBuffer(0);
/** Its length is the pool's, even once that is detached, and is far cheaper than `byteLength`. */
let poolBytes = new Uint8Array(pool);
let poolUsed = 0;

function renewPool(): void {
  pool = new ArrayBuffer(POOL_BYTES);
  poolBytes = new Uint8Array(pool);
  poolUsed = 0;
  // Transferring one matrix's buffer must not empty its neighbours.
  markAsUntransferable(pool);
}

/** Zeroed storage, cut from a buffer that other small matrices share and that is never reused. */
export function pooledArray(type: ElementType, size: number): TypedArrayOf {
  const bytes = (size * type.bytes + 15) & ~15;
  if (poolUsed + bytes >= poolBytes.length) renewPool();
  const start = poolUsed;
  poolUsed += bytes;
  // V8 calls a constructor that it knows faster than one that it must look up.
  if (type.Storage === (Float64Array as unknown))
    return new Float64Array(pool, start, size * type.lanes);
  return new type.Storage(pool, start, size * type.lanes);
}

/** How a buffer starts out. */
export type BufferKind = "zeroed" | "uninitialized" | "shared";

function newBuffer(bytes: number, kind: BufferKind): ArrayBufferLike {
  if (kind === "shared") return new SharedArrayBuffer(bytes);
  // Beyond a gigabyte the system hands out zeroed pages anyway, and a Buffer may be too short.
  if (kind === "zeroed" || bytes > 2 ** 30) return new ArrayBuffer(bytes);
  return Buffer.allocUnsafeSlow(bytes).buffer;
}

/** Storage for `size` elements on a buffer of its own. */
export function ownArray(type: ElementType, size: number, kind: BufferKind): TypedArrayOf {
  try {
    return new type.Storage(newBuffer(size * type.bytes, kind), 0, size * type.lanes);
  } catch (cause) {
    const request = `${size} ${type.name} elements (${size * type.bytes} bytes)`;
    throw new LimitError(`cannot allocate ${request}`, { cause });
  }
}
