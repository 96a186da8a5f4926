import { types } from "node:util";
import type { Handle } from "./handle.js";

/** The first byte that a handle covers in its buffer, and the one after the last. */
function byteRange(handle: Handle): [number, number] {
  const { data, type, nrows, ncols, rowStride, colStride, offset, extent } = handle;
  const first =
    offset + Math.min(0, (nrows - 1) * rowStride) + Math.min(0, (ncols - 1) * colStride);
  return [data.byteOffset + first * type.bytes, data.byteOffset + extent * data.BYTES_PER_ELEMENT];
}

function mayShareMemory(a: ArrayBufferLike, b: ArrayBufferLike): boolean {
  // Two SharedArrayBuffer objects can stand for one block of memory, and nothing tells.
  return a === b || (!(a instanceof ArrayBuffer) && [a, b].every(types.isSharedArrayBuffer));
}

/** False only if writing through one handle cannot change the other. */
export function mayOverlap(a: Handle, b: Handle): boolean {
  if (a.extent === 0 || b.extent === 0) return false;
  // Blocks never share memory, and asking a typed array for its buffer is slow.
  const first = a.owner.storage;
  const second = b.owner.storage;
  if (first !== undefined && second !== undefined && first !== second) return false;
  if (!mayShareMemory(a.data.buffer, b.data.buffer)) return false;
  const [aStart, aEnd] = byteRange(a);
  const [bStart, bEnd] = byteRange(b);
  return aStart < bEnd && bStart < aEnd;
}
