/** The algebraic Riccati equations. */
import { checkCall } from "../core/calls.js";
import { checkSameType, shapeError } from "../core/checks.js";
import type { Float } from "../core/dtype.js";
import { optionsOf } from "../core/options.js";
import { stabilisingSolution } from "../linalg/riccati/solve.js";
import { runSync, type Task } from "../native/task.js";
import type { Matrix, Operand } from "./classes.js";
import { ASYNC_OPTIONS, type AsyncOptions, runWithSignal } from "./define.js";
import type { Coefficient } from "./equations.js";
import { floatInput } from "./factorizations/inputs.js";
import { type AnyView, resultLike } from "./handles.js";

function* riccati(operation: string, operands: unknown[], options?: unknown): Task<unknown> {
  optionsOf(operation, options);
  const [a, b, q, r] = operands.map((operand, i) => floatInput(operation, operand, "abqr"[i]));
  for (const other of [b, q, r]) checkSameType(operation, a, other);
  const { nrows: n, ncols: m } = b;
  const fit = [a.nrows, a.ncols, q.nrows, q.ncols].every((size) => size === n);
  if (!fit || r.nrows !== m || r.ncols !== m) {
    throw shapeError(operation, "shapes n×n, n×m, n×n and m×m", a, b, q, r);
  }
  const isDiscrete = operation === "solveDiscreteRiccati";
  const x = yield* stabilisingSolution(operation, { isDiscrete, a, b, q, r });
  return resultLike(operands[1] as AnyView, x);
}

/**
 * The stabilising X of Aᴴ X + X A − X B R⁻¹ Bᴴ X + Q = 0, for a Hermitian Q and R. Throws
 * SingularMatrixError if there is none, or R is singular. By balancing, the ordered QZ form (`gges`
 * and `tgsen`) and Newton's method.
 */
export function solveRiccati<T extends Float, N extends number, M extends number>(
  a: Coefficient<T, N>,
  b: Operand<T, N, M>,
  q: Coefficient<T, N>,
  r: Coefficient<T, M>,
): Matrix<T, N, N> {
  checkCall("solveRiccati", arguments, 4);
  return runSync(riccati("solveRiccati", [a, b, q, r])) as Matrix<T, N, N>;
}

/** {@link solveRiccati} off the JavaScript thread. */
export async function solveRiccatiAsync<T extends Float, N extends number, M extends number>(
  a: Coefficient<T, N>,
  b: Operand<T, N, M>,
  q: Coefficient<T, N>,
  r: Coefficient<T, M>,
  options?: AsyncOptions,
): Promise<Matrix<T, N, N>> {
  checkCall("solveRiccatiAsync", arguments, 5, ASYNC_OPTIONS);
  const task = riccati("solveRiccati", [a, b, q, r], options) as Task<Matrix<T, N, N>>;
  return await runWithSignal("solveRiccati", task, [options]);
}

/**
 * The stabilising X of Aᴴ X A − X − Aᴴ X B (R + Bᴴ X B)⁻¹ Bᴴ X A + Q = 0, for a Hermitian Q and R.
 * A and R may be singular. Throws SingularMatrixError if there is none. By the method of
 * {@link solveRiccati}.
 */
export function solveDiscreteRiccati<T extends Float, N extends number, M extends number>(
  a: Coefficient<T, N>,
  b: Operand<T, N, M>,
  q: Coefficient<T, N>,
  r: Coefficient<T, M>,
): Matrix<T, N, N> {
  checkCall("solveDiscreteRiccati", arguments, 4);
  return runSync(riccati("solveDiscreteRiccati", [a, b, q, r])) as Matrix<T, N, N>;
}

/** {@link solveDiscreteRiccati} off the JavaScript thread. */
export async function solveDiscreteRiccatiAsync<
  T extends Float,
  N extends number,
  M extends number,
>(
  a: Coefficient<T, N>,
  b: Operand<T, N, M>,
  q: Coefficient<T, N>,
  r: Coefficient<T, M>,
  options?: AsyncOptions,
): Promise<Matrix<T, N, N>> {
  checkCall("solveDiscreteRiccatiAsync", arguments, 5, ASYNC_OPTIONS);
  const task = riccati("solveDiscreteRiccati", [a, b, q, r], options) as Task<Matrix<T, N, N>>;
  return await runWithSignal("solveDiscreteRiccati", task, [options]);
}
