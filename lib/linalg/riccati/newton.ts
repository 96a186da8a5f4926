/** Judges a solution of a Riccati equation, and refines it by Newton's method. */
import type { Complex } from "../../core/complex.js";
import { readElement } from "../../core/elements.js";
import { LimitError, SingularMatrixError } from "../../core/errors.js";
import type { Handle } from "../../core/handle.js";
import { temporary } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import { packed } from "../../ops/copy.js";
import { norm } from "../../ops/norm.js";
import { multiply, multiplyInto } from "../../ops/product.js";
import { combine, makeHermitian } from "../functions/combine.js";
import { solveStein } from "../functions/stein.js";
import { solveLyapunov } from "../functions/sylvester.js";
import { solve } from "../solve.js";
import { eigvals } from "../spectral/eig.js";
import type { System } from "./system.js";

/** Each step doubles the correct digits, or nearly. */
const MOST_STEPS = 8;

/** A Hermitian X, and what follows from it. */
export interface Estimate {
  readonly x: Handle;
  /** A − B K, for the gain K. */
  readonly closedLoop: Handle;
  /** The left side of the equation. */
  readonly residual: Handle;
  readonly residualNorm: number;
  /** The residual over the size of the terms that make it. */
  readonly error: number;
}

/** Throws if the gain cannot be found. */
export function* estimateAt(operation: string, system: System, x: Handle): Task<Estimate> {
  const { isDiscrete, a, b, q, r } = system;
  const [xa, xb] = [yield* multiply(x, a, temporary), yield* multiply(x, b, temporary)];
  const weight = yield* packed(r, temporary);
  if (isDiscrete) yield* multiplyInto(b.adjoint(), xb, weight, 1, 1);
  const pull = isDiscrete ? yield* multiply(b.adjoint(), xa, temporary) : xb.adjoint();
  const gain = yield* solve(operation, weight, pull, "general", false, temporary);
  const closedLoop = yield* packed(a, temporary);
  yield* multiplyInto(b, gain, closedLoop, -1, 1);

  // Of 2 X A, the Hermitian part is what the continuous equation has.
  const residual = temporary(x.type, x.nrows, x.nrows);
  yield* combine([q, isDiscrete ? x : xa], [residual, 0, 1, isDiscrete ? -1 : 2]);
  if (isDiscrete) yield* multiplyInto(a.adjoint(), xa, residual, 1, 1);
  yield* multiplyInto(pull.adjoint(), gain, residual, -1, 1);
  yield* makeHermitian(residual);

  const ofGain = yield* norm(gain);
  const ofLoop = (yield* norm(a)) + (yield* norm(b)) * ofGain;
  const ofX = (yield* norm(x)) * (isDiscrete ? 1 + ofLoop ** 2 : 2 * ofLoop);
  const terms = (yield* norm(q)) + ofX + (yield* norm(r)) * ofGain ** 2;
  const residualNorm = yield* norm(residual);
  return { x, closedLoop, residual, residualNorm, error: residualNorm && residualNorm / terms };
}

/** Undefined where the closed loop is too near to unstable for a step. */
function* step(operation: string, system: System, from: Estimate): Task<Estimate | undefined> {
  const { x, closedLoop, residual } = from;
  const lyapunov = system.isDiscrete ? solveStein : solveLyapunov;
  try {
    const next = yield* lyapunov(closedLoop.adjoint(), residual);
    yield* combine([x, next], [next, 0, 1, system.isDiscrete ? 1 : -1]);
    return yield* estimateAt(operation, system, next);
  } catch (error) {
    if (error instanceof SingularMatrixError || error instanceof LimitError) return undefined;
    throw error;
  }
}

/** Takes steps for as long as they shrink the residual. */
export function* refined(operation: string, system: System, first: Estimate): Task<Estimate> {
  let best = first;
  for (let count = 0; count < MOST_STEPS && best.error > 0; count++) {
    const next = yield* step(operation, system, best);
    if (!next || !(next.residualNorm < best.residualNorm)) break;
    const { epsilon } = next.x.type;
    const change = temporary(next.x.type, next.x.nrows, next.x.nrows);
    yield* combine([next.x, best.x], [change, 0, 1, -1]);
    best = next;
    // The next change would be about the square of this one.
    if ((yield* norm(change)) <= epsilon ** 0.75 * (yield* norm(next.x))) break;
  }
  return best;
}

/** Whether the closed loop is stable by more than rounding errors could account for. */
export function* stabilises({ isDiscrete }: System, { closedLoop }: Estimate): Task<boolean> {
  const margin = 4 * closedLoop.type.epsilon * (yield* norm(closedLoop));
  const values = yield* eigvals(closedLoop);
  const list = Array.from({ length: values.nrows }, (_, i) => readElement(values, i, 0) as Complex);
  return list.every(({ re, im }) => (isDiscrete ? Math.hypot(re, im) - 1 : re) < -margin);
}
