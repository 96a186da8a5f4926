/** Allocates column-major matrices. */
import { type ElementType, type TypedArrayOf, TYPES } from "../core/dtype.js";
import { Handle } from "../core/handle.js";
import { type BufferKind, LARGEST_POOLED_BYTES, ownArray, pooledArray } from "../core/storage.js";
import { prepareLargeArray } from "./pages.js";
import { currentScope, isAsync } from "./scope.js";
import { keepSpare, takeSpare } from "./spare-buffers.js";

function allocate(type: ElementType, size: number, kind: BufferKind): TypedArrayOf {
  const bytes = size * type.bytes;
  // Callers can reach the pool's buffer, so another thread must never work in it.
  if (bytes <= LARGEST_POOLED_BYTES && kind !== "shared" && !isAsync()) {
    return pooledArray(type, size);
  }
  const data = ownArray(type, size, kind);
  prepareLargeArray(data, bytes);
  return data;
}

/** A matrix of zeros. */
export function zeros(type: ElementType, nrows: number, ncols: number, shared = false): Handle {
  return new Handle(
    allocate(type, nrows * ncols, shared ? "shared" : "zeroed"),
    type,
    nrows,
    ncols,
  );
}

/** A matrix that may hold stale memory: write every element before a user can see it. */
export function uninitialized(type: ElementType, nrows: number, ncols: number): Handle {
  return new Handle(allocate(type, nrows * ncols, "uninitialized"), type, nrows, ncols);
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
  const buffer = takeSpare(size * type.bytes) ?? allocate(type, size, "uninitialized").buffer;
  (scope.borrowed ??= []).push(buffer);
  return new Handle(new type.Storage(buffer, 0, size * type.lanes), type, nrows, ncols);
}

/** Gives back a temporary before its task ends. Does nothing for any other matrix. */
export function release(handle: Handle): void {
  const borrowed = currentScope()?.borrowed;
  const index = borrowed?.indexOf(handle.data.buffer) ?? -1;
  if (index >= 0) keepSpare(borrowed!.splice(index, 1)[0]);
}

/** `uninitialized` for a matrix that is returned, `temporary` for one that is not. */
export type Allocator = typeof uninitialized;

/** Zeroed 32-bit integers, for pivots and other indices. */
export function integers(length: number): Int32Array {
  return allocate(TYPES.int32, length, "zeroed") as Int32Array;
}
