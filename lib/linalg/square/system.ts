/** A square matrix that is ready to be solved with: factored, and scaled if it needs that. */
import { SingularMatrixError } from "../../core/errors.js";
import type { Handle } from "../../core/handle.js";
import type { Allocator } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import {
  columnExponents,
  exponentOf,
  type Exponents,
  isSafeRightSide,
  negated,
  rescale,
  safeRange,
} from "../exponents.js";
import type { WorkingCopy } from "../working-copy.js";
import { type Factors, invert, solveInPlace } from "./factors.js";

/** The factors of A after its rows and columns are scaled by powers of two. */
export interface System {
  readonly factors: Factors;
  readonly rows: Exponents;
  readonly cols: Exponents;
}

/** The system of factors that are of A itself. */
export function unscaled(factors: Factors): System {
  return { factors, rows: undefined, cols: undefined };
}

/** The error for a singular matrix. */
export function singularError(
  operation: string,
  rcond: number,
  finding = "singular",
  remedy = "lstsq or pinv",
): SingularMatrixError {
  const degree = rcond === 0 ? "" : ` to working precision (rcond ${rcond.toExponential(1)})`;
  const message = `${operation}: the matrix is ${finding}${degree}; use ${remedy}`;
  return new SingularMatrixError(message, rcond);
}

/** Overwrites a working copy of B with A⁻¹ B or A⁻ᴴ B, and returns it. */
export function* solveSystem(system: System, b: WorkingCopy, adjoint = false): Task<Handle> {
  const { factors, rows, cols } = system;
  const x = b.matrix;
  if (isSafeRightSide(x.type, b.norm) && factors.exponent === 0 && !rows && !cols) {
    yield* solveInPlace(factors, x, adjoint);
    return x;
  }
  // Each column is made as large as is safe, which keeps most of its small elements.
  const [before, after] = adjoint ? [cols, rows] : [rows, cols];
  const shift =
    exponentOf(safeRange(x.type).mostForRightSide) + Math.min(0, exponentOf(factors.norm));
  const sizes = yield* columnExponents(x, before);
  yield* rescale(x, shift, before, sizes);
  yield* solveInPlace(factors, x, adjoint);
  yield* rescale(x, factors.exponent - shift, after, negated(sizes));
  return x;
}

/** A⁻¹. */
export function* invertSystem({ factors, rows, cols }: System, allocate: Allocator): Task<Handle> {
  const x = yield* invert(factors, allocate);
  yield* rescale(x, factors.exponent, cols, rows);
  return x;
}
