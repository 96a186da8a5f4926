/** Linear matrix equations. */
import { checkFloat, checkSameType, checkSquare, shapeError } from "../core/checks.js";
import type { Float } from "../core/dtype.js";
import type { Handle } from "../core/handle.js";
import { optionsOf } from "../core/options.js";
import * as linalg from "../linalg/functions/sylvester.js";
import { runSync, type Task } from "../native/task.js";
import type { Matrix, Operand } from "./classes.js";
import { type AnyView, type AsyncOptions, inputOf, resultLike, runWithSignal } from "./define.js";

/** A square coefficient matrix of order N. */
type Coefficient<T extends Float, N extends number> = Operand<NoInfer<T>, NoInfer<N>, NoInfer<N>>;

function coefficientOf(operation: string, value: unknown, name: string, rhs: Handle): Handle {
  const handle = inputOf(operation, value, name);
  checkFloat(operation, handle);
  checkSameType(operation, handle, rhs);
  checkSquare(operation, handle);
  return handle;
}

function* sylvester(left: unknown, right: unknown, rhs: unknown, options?: unknown): Task<unknown> {
  const operation = "solveSylvester";
  optionsOf(operation, options);
  const c = inputOf(operation, rhs, "c");
  const a = coefficientOf(operation, left, "a", c);
  const b = coefficientOf(operation, right, "b", c);
  if (c.nrows !== a.nrows || c.ncols !== b.nrows) {
    throw shapeError(operation, "shapes m×m, n×n and m×n", a, b, c);
  }
  return resultLike(rhs as AnyView, yield* linalg.solveSylvester(a, b, c));
}

function* lyapunov(left: unknown, rhs: unknown, options?: unknown): Task<unknown> {
  const operation = "solveLyapunov";
  optionsOf(operation, options);
  const q = inputOf(operation, rhs, "q");
  const a = coefficientOf(operation, left, "a", q);
  if (q.nrows !== a.nrows || q.ncols !== a.nrows) throw shapeError(operation, "equal shapes", a, q);
  return resultLike(rhs as AnyView, yield* linalg.solveLyapunov(a, q));
}

/** The X of A X + X B = C. Throws SingularMatrixError if A and −B share an eigenvalue. */
export function solveSylvester<T extends Float, M extends number, N extends number>(
  a: Coefficient<T, M>,
  b: Coefficient<T, N>,
  c: Operand<T, M, N>,
): Matrix<T, M, N> {
  return runSync(sylvester(a, b, c)) as Matrix<T, M, N>;
}

/** {@link solveSylvester} off the JavaScript thread. */
export function solveSylvesterAsync<T extends Float, M extends number, N extends number>(
  a: Coefficient<T, M>,
  b: Coefficient<T, N>,
  c: Operand<T, M, N>,
  options?: AsyncOptions,
): Promise<Matrix<T, M, N>> {
  const task = sylvester(a, b, c, options) as Task<Matrix<T, M, N>>;
  return runWithSignal("solveSylvester", task, [options]);
}

/**
 * The X of A X + X Aᴴ = Q, which is Hermitian if Q is. Throws SingularMatrixError if A and −Aᴴ
 * share an eigenvalue.
 */
export function solveLyapunov<T extends Float, R extends number, C extends number>(
  a: Coefficient<T, R> & Coefficient<T, C>,
  q: Operand<T, R, C>,
): Matrix<T, R, C> {
  return runSync(lyapunov(a, q)) as Matrix<T, R, C>;
}

/** {@link solveLyapunov} off the JavaScript thread. */
export function solveLyapunovAsync<T extends Float, R extends number, C extends number>(
  a: Coefficient<T, R> & Coefficient<T, C>,
  q: Operand<T, R, C>,
  options?: AsyncOptions,
): Promise<Matrix<T, R, C>> {
  const task = lyapunov(a, q, options) as Task<Matrix<T, R, C>>;
  return runWithSignal("solveLyapunov", task, [options]);
}
