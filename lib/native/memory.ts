/** Allocates column-major matrices, and takes their storage back. */
import { type ElementType, type TypedArrayOf, TYPES } from "../core/dtype.js";
import { Handle } from "../core/handle.js";
import { arrayOn, Block, type BufferKind, ownArray } from "../core/storage.js";
import { LARGEST_POOLED_BYTES } from "../tuning/memory.js";
import { preferHugePages } from "./pages.js";
import { pooledArray } from "./pool.js";
import { cancelLoan, lend, letGoOfAll, prepareLoan } from "./recycling/loans.js";
import { keepSpare, makeRoomFor, takeSpare, takeSpareOfAbout } from "./recycling/spares.js";
import { currentScope, isAsync } from "./scope.js";

function freshArray(type: ElementType, size: number, kind: BufferKind): TypedArrayOf {
  const bytes = size * type.bytes;
  makeRoomFor(bytes);
  let data: TypedArrayOf;
  try {
    data = ownArray(type, size, kind);
  } catch (error) {
    // V8 collects before it gives up, and can then free what we held. Without that, a second try
    // would take the room that V8 has just given up and needs again.
    if (letGoOfAll() < bytes) throw error;
    data = ownArray(type, size, kind);
  }
  preferHugePages(data.buffer, bytes);
  return data;
}

function freshBlock(type: ElementType, size: number, kind: BufferKind): Block {
  return new Block(freshArray(type, size, kind).buffer, size * type.bytes);
}

/** A matrix that fills a block, which is a spare if there is one. */
function inBlock(type: ElementType, nrows: number, ncols: number, kind: BufferKind): Handle {
  const size = nrows * ncols;
  const isLent = prepareLoan(size * type.bytes);
  const spare = takeSpare(size * type.bytes);
  if (spare && kind === "zeroed") new Uint8Array(spare.buffer).fill(0);
  const block = spare ?? freshBlock(type, size, kind);
  const handle = new Handle(arrayOn(block.buffer, type, size), type, nrows, ncols);
  handle.storage = block;
  if (isLent) lend(block, handle.data);
  return handle;
}

function isSmall(type: ElementType, size: number): boolean {
  return size * type.bytes <= LARGEST_POOLED_BYTES;
}

/** Zeroed. Callers can reach a slab, so another thread must never work in one. */
function smallArray(type: ElementType, size: number): TypedArrayOf {
  return isAsync() ? ownArray(type, size, "zeroed") : pooledArray(type, size);
}

function allocate(type: ElementType, nrows: number, ncols: number, kind: BufferKind): Handle {
  const size = nrows * ncols;
  if (!isSmall(type, size)) return inBlock(type, nrows, ncols, kind);
  return new Handle(smallArray(type, size), type, nrows, ncols);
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
  if (scope === undefined || isSmall(type, size)) return uninitialized(type, nrows, ncols);
  const block = takeSpareOfAbout(size * type.bytes) ?? freshBlock(type, size, "uninitialized");
  (scope.borrowed ??= []).push(block);
  return new Handle(arrayOn(block.buffer, type, size), type, nrows, ncols);
}

/** Gives back a temporary before its task ends. Does nothing for any other matrix. */
export function release(handle: Handle): void {
  const borrowed = currentScope()?.borrowed;
  const index = borrowed?.findIndex(({ buffer }) => buffer === handle.data.buffer) ?? -1;
  if (index >= 0) keepSpare(borrowed!.splice(index, 1)[0]);
}

/** `uninitialized` for a matrix that is returned, `temporary` for one that is not. */
export type Allocator = typeof uninitialized;

/** Zeroed 32-bit integers, for pivots and other indices. They are never recycled. */
export function integers(length: number): Int32Array {
  const { int32 } = TYPES;
  if (isSmall(int32, length)) return smallArray(int32, length) as Int32Array;
  return ownArray(int32, length, "zeroed") as Int32Array;
}

/** The handle's typed array, for a caller. Its memory is never reused. */
export function exposed({ data, owner }: Handle): TypedArrayOf {
  if (owner.storage !== undefined) cancelLoan(owner.storage);
  owner.storage = undefined;
  return data;
}

/** Makes every use of the handle and its views an error, and reuses its storage if that is safe. */
export function dispose({ owner }: Handle): void {
  const { storage } = owner;
  owner.isDisposed = true;
  if (storage === undefined) return;
  owner.storage = undefined;
  cancelLoan(storage);
  keepSpare(storage);
}
