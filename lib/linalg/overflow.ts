/** Notices results that have left the range, and tries again at other scales. */
import { LimitError } from "../core/errors.js";
import { type Handle, numbersOf } from "../core/handle.js";
import * as kernels from "../native/kernels.js";
import type { Task } from "../native/task.js";
import { copy } from "../ops/copy.js";
import { LARGEST_SMALL_SCAN } from "../tuning/factorizations.js";
import { columnExponents, exponentOf, type Exponents, rescale, safeRange } from "./exponents.js";

/** The error for a finite problem whose result the dtype cannot hold. */
export function overflowError(operation: string, { type }: Handle): LimitError {
  return new LimitError(`${operation}: the result, or a step towards it, overflows ${type.name}`);
}

function largestPartHere(a: Handle, isUpper: boolean): number {
  const data = numbersOf(a);
  const { lanes } = a.type;
  let largest = 0;
  for (let j = 0; j < a.ncols; j++) {
    const first = a.indexOf(0, j) * lanes;
    const end = first + (isUpper ? Math.min(j + 1, a.nrows) : a.nrows) * lanes;
    for (let at = first; at < end; at++) {
      const size = Math.abs(data[at]);
      if (size <= largest) continue;
      if (Number.isNaN(size)) return NaN;
      largest = size;
    }
  }
  return largest;
}

/** The largest real or imaginary part in a column-major matrix or its upper triangle. NaN wins. */
export function* largestPart(a: Handle, isUpper = false): Task<number> {
  if (a.size * a.type.lanes <= LARGEST_SMALL_SCAN) return largestPartHere(a, isUpper);
  return (yield* kernels.largestPart({ a, isUpper })).size;
}

/** Whether a column-major matrix is free of NaN and Infinity. */
export function* isAllFinite(a: Handle): Task<boolean> {
  return Number.isFinite(yield* largestPart(a));
}

/** `isAllFinite` on this thread. */
export function isAllFiniteNow(a: Handle): boolean {
  const isSmall = a.size * a.type.lanes <= LARGEST_SMALL_SCAN;
  return Number.isFinite(
    isSmall ? largestPartHere(a, false) : kernels.largestPartNow({ a, isUpper: false }).size,
  );
}

/** Returns its column-major matrix, unless an element has overflowed. */
export function* withoutOverflow(operation: string, result: Handle): Task<Handle> {
  if (yield* isAllFinite(result)) return result;
  throw overflowError(operation, result);
}

/** The exponent of the smallest right side whose solution keeps its digits, for an A of this norm. */
export function leastRightSide({ type }: Handle, norm: number): number {
  return exponentOf(safeRange(type).leastForRightSide) + Math.max(0, exponentOf(norm));
}

/**
 * Runs `attempt` until it gives a result. Before each try `work` gets B, with its rows scaled by
 * `rows` and each column then brought to 2^level. `undo` has the exponents that reverse the latter.
 */
export function* atSomeScale<Result>(
  b: Handle,
  work: Handle,
  rows: Exponents,
  levels: number[],
  attempt: (index: number) => Task<Result | undefined>,
): Task<{ result: Result; undo: Int32Array } | undefined> {
  const cols = yield* columnExponents(b, rows);
  for (const [index, level] of levels.entries()) {
    yield* copy(b, work);
    yield* rescale(work, level, rows, cols);
    const result = yield* attempt(index);
    if (result === undefined) continue;
    for (let j = 0; j < cols.length; j++) cols[j] = -cols[j] - level;
    return { result, undo: cols };
  }
  return undefined;
}
