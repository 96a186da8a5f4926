/** LU factorization with partial pivoting. */
import type { Handle } from "../core/handle.js";
import { gecon, getrf, getri, getrs } from "../lapack/steps.js";
import { type Allocator, integers } from "../native/memory.js";
import type { Task } from "../native/task.js";
import { workingCopy } from "./working-copy.js";

/** P A = L U in LAPACK's packed form. */
export interface LuFactors {
  readonly packed: Handle;
  /** Row i was swapped with row `pivots[i] - 1`. */
  readonly pivots: Int32Array;
  readonly hasZeroPivot: boolean;
  /** The 1-norm of A. */
  readonly norm: number;
}

/** Factors a copy of A. */
export function* factorLu(operation: string, a: Handle, allocate: Allocator): Task<LuFactors> {
  const { matrix: packed, norm } = yield* workingCopy(operation, a, allocate);
  const pivots = integers(Math.min(a.nrows, a.ncols));
  const { info } = yield* getrf(a.nrows, a.ncols, packed, pivots);
  return { packed, pivots, hasZeroPivot: info > 0, norm };
}

/** Estimates the reciprocal condition number of a square A, in the 1-norm. */
export function* luRcond({ packed, hasZeroPivot, norm }: LuFactors): Task<number> {
  return hasZeroPivot ? 0 : (yield* gecon("1", packed.nrows, packed, norm)).rcond;
}

/** Overwrites the column-major B with A⁻¹ B, or A⁻ᴴ B. */
export function* luSolveInPlace(factors: LuFactors, b: Handle, adjoint = false): Task<void> {
  yield* getrs(adjoint ? "C" : "N", b.nrows, b.ncols, factors.packed, factors.pivots, b);
}

/** Overwrites the factors with A⁻¹. */
export function* luInvertInPlace({ packed, pivots }: LuFactors): Task<void> {
  yield* getri(packed.nrows, packed, pivots);
}
