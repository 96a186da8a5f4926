/** Allocates column-major matrices, and takes their storage back. */
import { type ElementType, type TypedArrayOf, TYPES } from "../core/dtype.js";
import { Handle } from "../core/handle.js";
import { arrayOn, type BufferKind, ownArray } from "../core/storage.js";
import { LARGEST_POOLED_BYTES } from "../tuning/memory.js";
import { preferHugePages } from "./pages.js";
import { pooledArray } from "./pool.js";
import { cancelLoan, cancelLoans, lend, prepareLoan } from "./recycling/loans.js";
import {
  dropSpares,
  keepSpare,
  makeRoomFor,
  takeSpare,
  takeSpareOfAbout,
} from "./recycling/spares.js";
import { currentScope, isAsync } from "./scope.js";

function freshArray(type: ElementType, size: number, kind: BufferKind): TypedArrayOf {
  const bytes = size * type.bytes;
  makeRoomFor(bytes);
  let data: TypedArrayOf;
  try {
    data = ownArray(type, size, kind);
  } catch {
    // V8 collects before it gives up, and can then free what we held.
    cancelLoans();
    dropSpares();
    data = ownArray(type, size, kind);
  }
  preferHugePages(data.buffer, bytes);
  return data;
}

/** Callers can reach a slab, so another thread must never work in one. */
function isPooled(bytes: number): boolean {
  return bytes <= LARGEST_POOLED_BYTES && !isAsync();
}

/** A matrix that fills a buffer of its own, which is a spare if there is one. */
function unpooled(type: ElementType, nrows: number, ncols: number, kind: BufferKind): Handle {
  const size = nrows * ncols;
  const bytes = size * type.bytes;
  const isLent = bytes > LARGEST_POOLED_BYTES && prepareLoan(bytes);
  const spare = takeSpare(bytes);
  const data = spare ? arrayOn(spare, type, size) : freshArray(type, size, kind);
  if (spare && kind === "zeroed") new Uint8Array(spare).fill(0);
  if (isLent) lend(data, spare ?? data.buffer, bytes);
  const handle = new Handle(data, type, nrows, ncols);
  handle.isPrivate = bytes > LARGEST_POOLED_BYTES;
  return handle;
}

function allocate(type: ElementType, nrows: number, ncols: number, kind: BufferKind): Handle {
  const size = nrows * ncols;
  if (!isPooled(size * type.bytes)) return unpooled(type, nrows, ncols, kind);
  return new Handle(pooledArray(type, size), type, nrows, ncols);
}

/** A matrix of zeros. */
export function zeros(type: ElementType, nrows: number, ncols: number, shared = false): Handle {
  if (!shared) return allocate(type, nrows, ncols, "zeroed");
  return new Handle(freshArray(type, nrows * ncols, "shared"), type, nrows, ncols);
}

/** A matrix that may hold stale memory: write every element before a user can see it. */
export function uninitialized(type: ElementType, nrows: number, ncols: number): Handle {
  return allocate(type, nrows, ncols, "uninitialized");
}

/**
 * An uninitialized matrix whose memory is reused once the running task ends. It must not be, or
 * be kept by, the task's result.
 */
export function temporary(type: ElementType, nrows: number, ncols: number): Handle {
  const scope = currentScope();
  const size = nrows * ncols;
  if (scope === undefined || size * type.bytes <= LARGEST_POOLED_BYTES) {
    return uninitialized(type, nrows, ncols);
  }
  const buffer =
    takeSpareOfAbout(size * type.bytes) ?? freshArray(type, size, "uninitialized").buffer;
  (scope.borrowed ??= []).push(buffer);
  return new Handle(arrayOn(buffer, type, size), type, nrows, ncols);
}

/** Gives back a temporary before its task ends. Does nothing for any other matrix. */
export function release(handle: Handle): void {
  const borrowed = currentScope()?.borrowed;
  const index = borrowed?.indexOf(handle.data.buffer) ?? -1;
  if (index >= 0) keepSpare(borrowed!.splice(index, 1)[0]);
}

/** `uninitialized` for a matrix that is returned, `temporary` for one that is not. */
export type Allocator = typeof uninitialized;

/** Zeroed 32-bit integers, for pivots and other indices. They are never recycled. */
export function integers(length: number): Int32Array {
  const { int32 } = TYPES;
  const isSmall = isPooled(length * int32.bytes);
  return (isSmall ? pooledArray(int32, length) : ownArray(int32, length, "zeroed")) as Int32Array;
}

/** The handle's typed array, for a caller. Its memory is never reused. */
export function exposed({ data, owner }: Handle): TypedArrayOf {
  if (owner.isPrivate) {
    owner.isPrivate = false;
    cancelLoan(data.buffer);
  }
  return data;
}

/** Makes every use of the handle and its views an error, and reuses its storage if that is safe. */
export function dispose({ owner }: Handle): void {
  owner.isDisposed = true;
  if (owner.isPrivate) keepSpare(exposed(owner).buffer);
}
