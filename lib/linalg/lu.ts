/** LU factorization with partial pivoting. */
import { type Handle, numbersOf } from "../core/handle.js";
import { stridedArgs } from "../native/layout.js";
import { type Allocator, integers, uninitialized } from "../native/memory.js";
import { Routine } from "../native/routine.js";
import type { Task } from "../native/task.js";
import { rescale, safeCopy } from "./exponents.js";
import { eliminate, LARGEST_SMALL_ORDER } from "./small/kernels.js";
import { type Factors, factorsOf, type Packed } from "./square/factors.js";
import { triangleCopy } from "./working-copy.js";

const luRoutine = new Routine("factorLu");

/** Overwrites a column-major matrix without gaps with its factors, for `solveInPlace`. */
export function* luInPlace(matrix: Handle): Task<Packed> {
  const { nrows, ncols, type, offset } = matrix;
  const pivots = integers(Math.min(nrows, ncols));
  if (Math.max(nrows, ncols) <= LARGEST_SMALL_ORDER && offset === 0) {
    eliminate(numbersOf(matrix), nrows, ncols, pivots, type.isComplex ? 1 : 0);
  } else if (matrix.size > 0) {
    yield { routine: luRoutine, args: [type.code, ...stridedArgs(matrix), pivots] };
  }
  return { kind: "G", matrix, pivots };
}

/** Factors a copy of A. */
export function* factorLu(operation: string, a: Handle, allocate: Allocator): Task<Factors> {
  const copy = yield* safeCopy(operation, a, allocate);
  return factorsOf("G", copy, (yield* luInPlace(copy.matrix)).pivots);
}

/** The unit lower trapezoidal L of LU or LDL. */
export function unitLowerFactor({ matrix, pivots }: Factors): Task<Handle> {
  return triangleCopy(matrix.block(0, 0, matrix.nrows, pivots.length), "unitLower", uninitialized);
}

/** The upper trapezoidal U. */
export function* upperFactor({ matrix, pivots, exponent }: Factors): Task<Handle> {
  const u = yield* triangleCopy(
    matrix.block(0, 0, pivots.length, matrix.ncols),
    "U",
    uninitialized,
  );
  yield* rescale(u, -exponent);
  return u;
}

/** How many of the pivots really swap two rows. */
export function swapCount({ pivots }: Packed): number {
  let count = 0;
  for (let i = 0; i < pivots.length; i++) if (pivots[i] !== i + 1) count++;
  return count;
}
