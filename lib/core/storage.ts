/** Makes typed arrays. Operations allocate through native/memory, which builds on this. */
import type { ElementType, TypedArrayOf } from "./dtype.js";
import { LimitError } from "./errors.js";

/**
 * A buffer that holds one matrix at a time and that no caller has seen, so that it may be reused.
 * The other fields are the notes of native/recycling, kept here so that a loan allocates nothing.
 */
export class Block {
  /** While it is lent: its place among the loans, and the slot that watches its typed array. */
  position = -1;
  slot = -1;
  /** How many collections and ticks the loan has lasted. */
  collections = 0;
  ticks = 0;

  constructor(
    readonly buffer: ArrayBufferLike,
    readonly bytes: number,
  ) {}
}

/** `size` elements of a buffer, from byte `start` on. */
export function arrayOn(
  buffer: ArrayBufferLike,
  type: ElementType,
  size: number,
  start = 0,
): TypedArrayOf {
  // V8 calls a constructor that it knows faster than one that it must look up.
  if (type.Storage === (Float64Array as unknown)) {
    return new Float64Array(buffer, start, size * type.lanes);
  }
  return new type.Storage(buffer, start, size * type.lanes);
}

/**
 * Makes `part`, another view of the buffer of `whole`, keep `whole` alive. A result's buffer is
 * reused once its typed array is unreachable, whatever else still points into it.
 */
export function partOf<Part extends ArrayBufferView>(whole: TypedArrayOf, part: Part): Part {
  (part as Part & { whole: TypedArrayOf }).whole = whole;
  return part;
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
  if (kind === "shared" && typeof SharedArrayBuffer === "undefined") {
    throw new LimitError(
      "SharedArrayBuffer is missing here, and a shared matrix needs it. Leave out { shared: true }, " +
        "or in an Electron renderer make the page cross-origin isolated.",
    );
  }
  try {
    return arrayOn(newBuffer(size * type.bytes, kind), type, size);
  } catch (cause) {
    const request = `${size} ${type.name} elements (${size * type.bytes} bytes)`;
    throw new LimitError(`cannot allocate ${request}`, { cause });
  }
}
