/** Lists that callers give, and lists that they get. */
import { checkIndex } from "./checks.js";
import { LimitError } from "./errors.js";
import { argumentError } from "./options.js";

/** V8 ends the process rather than grow an array much beyond this. */
const LONGEST_ARRAY = 100_000_000;
const UNCHECKED_HEAP_BYTES = 2 ** 24;

/** Throws if JavaScript arrays of this length and total size would exhaust the heap. */
export function checkHeapRoom(operation: string, length: number, bytes: number): void {
  if (bytes <= UNCHECKED_HEAP_BYTES) return;
  // Loaded here, since it would add a tenth to the time of importing the library.
  const { getHeapStatistics } = process.getBuiltinModule("node:v8");
  if (length <= LONGEST_ARRAY && bytes < getHeapStatistics().total_available_size) return;
  throw new LimitError(`${operation}: the result (about ${bytes} bytes) does not fit the heap`);
}

/** A caller's array or typed array. */
export function listOf(operation: string, name: string, value: unknown): ArrayLike<unknown> {
  if (Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value)) {
    return value as ArrayLike<unknown>;
  }
  throw argumentError(operation, name, "an array", value);
}

/** A private copy of a caller's indices, each checked to be below `bound`. */
export function indicesOf(operation: string, value: unknown, bound?: number): number[] {
  const list = listOf(operation, "the indices", value);
  const { length } = list;
  checkHeapRoom(operation, length, 16 * length);
  // An array that grows is slow to start, and one made long is a dictionary.
  const indices = new Array<number>(Math.min(length, 1024));
  for (let k = 0; k < length; k++) {
    indices[k] = checkIndex(operation, "each index", list[k], bound ?? length) + 0;
  }
  return indices;
}
