/** A square matrix that is ready to be solved with: factored, and scaled if it needs that. */
import { SingularMatrixError } from "../../core/errors.js";
import type { Handle } from "../../core/handle.js";
import { type Allocator, release, temporary } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import { packed } from "../../ops/copy.js";
import { multiplyInto } from "../../ops/product.js";
import { identity } from "../../ops/structure/fill.js";
import { exponentOf, type Exponents, isSafeRightSide, rescale, safeRange } from "../exponents.js";
import { addMultiple } from "../columns.js";
import { atSomeScale, isAllFinite, leastRightSide } from "../overflow.js";
import { workingCopy } from "../working-copy.js";
import { type Factors, invert, solveInPlace } from "./factors.js";

/** The factors of A after its rows and columns are scaled by powers of two. */
export interface System {
  readonly factors: Factors;
  readonly rows: Exponents;
  readonly cols: Exponents;
  /** The matrix that the factors are of, if solutions are to be refined. */
  readonly scaled?: Handle;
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

/** B, which stays as it is, and the copy of it that becomes the solution. */
export interface RightSide {
  readonly b: Handle;
  readonly x: Handle;
  /** B's 1-norm. */
  readonly norm: number;
}

/** Throws for NaN and Infinity. */
export function* rightSideOf(operation: string, b: Handle, allocate: Allocator): Task<RightSide> {
  const { matrix, norm } = yield* workingCopy(operation, b, allocate);
  return { b, x: matrix, norm };
}

/**
 * Scaling the rows changes the pivots, and not always for the better. One step of refinement makes
 * the error nearly independent of that choice.
 */
function* solveRefined({ factors, scaled }: System, x: Handle, adjoint: boolean): Task<void> {
  if (!scaled) return yield* solveInPlace(factors, x, adjoint);
  const residual = yield* packed(x, temporary);
  yield* solveInPlace(factors, x, adjoint);
  yield* multiplyInto(adjoint ? scaled.adjoint() : scaled, x, residual, -1, 1);
  yield* solveInPlace(factors, residual, adjoint);
  yield* addMultiple(x, 1, residual);
  release(residual);
}

/** `trySolving` with B's columns as large as can be, which keeps most of their small elements. */
function* solveScaled(system: System, b: Handle, x: Handle, adjoint: boolean): Task<boolean> {
  const { factors, rows, cols } = system;
  const [before, after] = adjoint ? [cols, rows] : [rows, cols];
  const most =
    exponentOf(safeRange(x.type).mostForRightSide) + Math.min(0, exponentOf(factors.norm));
  const least = leastRightSide(x, factors.norm);
  const levels = [most, Math.round((most + least) / 2), least];
  const found = yield* atSomeScale(b, x, before, levels, function* () {
    yield* solveRefined(system, x, adjoint);
    return (yield* isAllFinite(x)) ? x : undefined;
  });
  if (found) yield* rescale(x, factors.exponent, after, found.undo);
  return found !== undefined;
}

/**
 * Writes A⁻¹ B or A⁻ᴴ B to X, with Infinity for the elements that are beyond the range. False if
 * the substitution overflows at every scale, which leaves NaN or Infinity in X.
 */
export function* trySolving(
  system: System,
  { b, x, norm }: RightSide,
  adjoint: boolean,
): Task<boolean> {
  const { factors, rows, cols } = system;
  if (isSafeRightSide(x.type, norm) && factors.exponent === 0 && !rows && !cols) {
    yield* solveInPlace(factors, x, adjoint);
    if (yield* isAllFinite(x)) return true;
  }
  return yield* solveScaled(system, b, x, adjoint);
}

function beyondRange(operation: string): SingularMatrixError {
  return singularError(operation, 0, "so nearly singular that substitution overflows");
}

/** A⁻¹ B or A⁻ᴴ B. */
export function* solveSystem(
  operation: string,
  system: System,
  rightSide: RightSide,
  adjoint = false,
): Task<Handle> {
  if (yield* trySolving(system, rightSide, adjoint)) return rightSide.x;
  throw beyondRange(operation);
}

/** A⁻¹. */
export function* invertSystem(
  operation: string,
  system: System,
  allocate: Allocator,
): Task<Handle> {
  const { factors, rows, cols, scaled } = system;
  const { type, nrows: n } = factors.matrix;
  const x = scaled ? allocate(type, n, n) : yield* invert(factors, allocate);
  if (!scaled && (yield* isAllFinite(x))) {
    yield* rescale(x, factors.exponent, cols, rows);
    return x;
  }
  const unit = yield* identity(type, n, n, temporary);
  if (yield* solveScaled(system, unit, x, false)) return x;
  throw beyondRange(operation);
}
