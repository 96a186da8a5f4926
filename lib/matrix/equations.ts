/** Linear matrix equations. */
import { checkCall } from "../core/calls.js";
import { checkSameType, shapeError } from "../core/checks.js";
import type { Float } from "../core/dtype.js";
import { optionsOf } from "../core/options.js";
import { runSync, type Task } from "../native/task.js";
import type { Matrix, Operand } from "./classes.js";
import { ASYNC_OPTIONS, type AsyncOptions, runWithSignal } from "./define.js";
import { squareInput } from "./factorizations/inputs.js";
import { type AnyView, inputOf, resultLike } from "./handles.js";
import { solveStein } from "../linalg/functions/stein.js";
import * as linalg from "../linalg/functions/sylvester.js";

/** A square coefficient matrix of order N. */
export type Coefficient<T extends Float, N extends number> = Operand<
  NoInfer<T>,
  NoInfer<N>,
  NoInfer<N>
>;

function* sylvester(left: unknown, right: unknown, rhs: unknown, options?: unknown): Task<unknown> {
  const operation = "solveSylvester";
  optionsOf(operation, options);
  const c = inputOf(operation, rhs, "c");
  const a = squareInput(operation, left, undefined, "a");
  checkSameType(operation, a, c);
  const b = squareInput(operation, right, undefined, "b");
  checkSameType(operation, b, c);
  if (c.nrows !== a.nrows || c.ncols !== b.nrows) {
    throw shapeError(operation, "shapes m×m, n×n and m×n", a, b, c);
  }
  return resultLike(rhs as AnyView, yield* linalg.solveSylvester(a, b, c));
}

const LYAPUNOV = { solveLyapunov: linalg.solveLyapunov, solveDiscreteLyapunov: solveStein };

function* lyapunov(
  operation: keyof typeof LYAPUNOV,
  left: unknown,
  rhs: unknown,
  options?: unknown,
): Task<unknown> {
  optionsOf(operation, options);
  const q = inputOf(operation, rhs, "q");
  const a = squareInput(operation, left, undefined, "a");
  checkSameType(operation, a, q);
  if (q.nrows !== a.nrows || q.ncols !== a.nrows) throw shapeError(operation, "equal shapes", a, q);
  return resultLike(rhs as AnyView, yield* LYAPUNOV[operation](a, q));
}

/**
 * The X of A X + X B = C. Throws SingularMatrixError if A and −B share an eigenvalue. By the
 * Bartels–Stewart method: LAPACK's `gees` and `trsyl`.
 */
export function solveSylvester<T extends Float, M extends number, N extends number>(
  a: Coefficient<T, M>,
  b: Coefficient<T, N>,
  c: Operand<T, M, N>,
): Matrix<T, M, N> {
  checkCall("solveSylvester", arguments, 3);
  return runSync(sylvester(a, b, c)) as Matrix<T, M, N>;
}

/** {@link solveSylvester} off the JavaScript thread. */
export async function solveSylvesterAsync<T extends Float, M extends number, N extends number>(
  a: Coefficient<T, M>,
  b: Coefficient<T, N>,
  c: Operand<T, M, N>,
  options?: AsyncOptions,
): Promise<Matrix<T, M, N>> {
  checkCall("solveSylvesterAsync", arguments, 4, ASYNC_OPTIONS);
  const task = sylvester(a, b, c, options) as Task<Matrix<T, M, N>>;
  return await runWithSignal("solveSylvester", task, [options]);
}

/**
 * The X of A X + X Aᴴ = Q, which is Hermitian if Q is. Throws SingularMatrixError if A and −Aᴴ
 * share an eigenvalue. By the Bartels–Stewart method: LAPACK's `gees` and `trsyl`.
 */
export function solveLyapunov<T extends Float, R extends number, C extends number>(
  a: Coefficient<T, R> & Coefficient<T, C>,
  q: Operand<T, R, C>,
): Matrix<T, R, C> {
  checkCall("solveLyapunov", arguments, 2);
  return runSync(lyapunov("solveLyapunov", a, q)) as Matrix<T, R, C>;
}

/** {@link solveLyapunov} off the JavaScript thread. */
export async function solveLyapunovAsync<T extends Float, R extends number, C extends number>(
  a: Coefficient<T, R> & Coefficient<T, C>,
  q: Operand<T, R, C>,
  options?: AsyncOptions,
): Promise<Matrix<T, R, C>> {
  checkCall("solveLyapunovAsync", arguments, 3, ASYNC_OPTIONS);
  const task = lyapunov("solveLyapunov", a, q, options) as Task<Matrix<T, R, C>>;
  return await runWithSignal("solveLyapunov", task, [options]);
}

/**
 * The X of A X Aᴴ − X + Q = 0, which is Hermitian if Q is. Throws SingularMatrixError if an
 * eigenvalue of A times one of Aᴴ is 1. By substitution in the Schur form (`gees`).
 */
export function solveDiscreteLyapunov<T extends Float, R extends number, C extends number>(
  a: Coefficient<T, R> & Coefficient<T, C>,
  q: Operand<T, R, C>,
): Matrix<T, R, C> {
  checkCall("solveDiscreteLyapunov", arguments, 2);
  return runSync(lyapunov("solveDiscreteLyapunov", a, q)) as Matrix<T, R, C>;
}

/** {@link solveDiscreteLyapunov} off the JavaScript thread. */
export async function solveDiscreteLyapunovAsync<
  T extends Float,
  R extends number,
  C extends number,
>(
  a: Coefficient<T, R> & Coefficient<T, C>,
  q: Operand<T, R, C>,
  options?: AsyncOptions,
): Promise<Matrix<T, R, C>> {
  checkCall("solveDiscreteLyapunovAsync", arguments, 3, ASYNC_OPTIONS);
  const task = lyapunov("solveDiscreteLyapunov", a, q, options) as Task<Matrix<T, R, C>>;
  return await runWithSignal("solveDiscreteLyapunov", task, [options]);
}
