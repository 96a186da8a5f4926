/** The algebraic Riccati equations. No solution is returned unless it is checked. */
import {
  ArgumentError,
  ConvergenceError,
  LimitError,
  NonFiniteError,
  SingularMatrixError,
} from "../../core/errors.js";
import type { Handle } from "../../core/handle.js";
import { expected } from "../../core/wording.js";
import { temporary, uninitialized, zeros } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import { packed } from "../../ops/copy.js";
import { norm } from "../../ops/norm.js";
import { rescale } from "../exponents.js";
import { combine, makeHermitian } from "../functions/combine.js";
import { withoutOverflow } from "../overflow.js";
import { inverse } from "../solve.js";
import { workingCopy } from "../working-copy.js";
import { type Estimate, estimateAt, refined, stabilises } from "./newton.js";
import { fromStableSubspace } from "./subspace.js";
import { type Balanced, Balancer, negated, type System } from "./system.js";

/** A solution's residual is at most this many n ε of the equation's terms. */
const MOST_ERROR = 8;

/** A copy of a weight, with the asymmetry that rounding may have left removed. */
function* hermitianWeight(operation: string, name: string, weight: Handle): Task<Handle> {
  const { matrix } = yield* workingCopy(`${operation} (${name})`, weight, temporary);
  if (matrix.size === 0) return matrix;
  const skew = yield* packed(matrix.adjoint(), temporary);
  yield* combine([matrix, skew], [skew, 0, 0.5, -0.5]);
  const asymmetry = yield* norm(skew, "max");
  if (asymmetry > Math.sqrt(matrix.type.epsilon) * (yield* norm(matrix, "max"))) {
    const got = `one that differs from its adjoint by up to ${2 * asymmetry}`;
    throw new ArgumentError(expected(operation, `${name} to be a Hermitian matrix`, got));
  }
  if (asymmetry > 0) yield* makeHermitian(matrix);
  return matrix;
}

function* checkInvertible(operation: string, r: Handle): Task<void> {
  try {
    yield* inverse(operation, r, true, temporary);
  } catch (error) {
    // An inverse that overflows exists, in other units.
    if (error instanceof LimitError) return;
    if (!(error instanceof SingularMatrixError)) throw error;
    const got = `one that is singular to working precision (rcond ${error.rcond})`;
    throw new SingularMatrixError(expected(operation, "r to be invertible", got), error.rcond);
  }
}

/** What a try in unsuitable units may end with, as may one at a system that has no solution. */
const FAILURES = [SingularMatrixError, LimitError, NonFiniteError, ConvergenceError];

/** What a task gives; undefined if it ends in one of those failures. */
function* unlessFailing<Result>(task: Task<Result>): Task<Result | undefined> {
  try {
    return yield* task;
  } catch (error) {
    if (FAILURES.some((kind) => error instanceof kind)) return undefined;
    throw error;
  }
}

function isAccurate({ x, error }: Estimate): boolean {
  return error <= MOST_ERROR * x.nrows * x.type.epsilon;
}

/** The X of a system in some units, and whether it has passed the checks. */
interface Candidate {
  readonly x: Handle;
  readonly units: Balanced;
  readonly isSolution: boolean;
}

/** Tries a system in some units, from `start` if that is given. */
function* attempt(
  operation: string,
  balancer: Balancer,
  units: Balanced,
  start?: Handle,
): Task<Candidate | undefined> {
  const first = start ?? (yield* fromStableSubspace(operation, units));
  if (!first) return undefined;
  const best = yield* refined(operation, units, yield* estimateAt(operation, units, first));
  if (!isAccurate(best) || !(yield* stabilises(units, best))) {
    return { x: best.x, units, isSolution: false };
  }
  // Balancing can shrink a part of X that matters to the caller, until its errors go unseen.
  const [plain, x] = yield* balancer.plain(best.x, units);
  return { x: best.x, units, isSolution: isAccurate(yield* estimateAt(operation, plain, x)) };
}

/** The stabilising solution, if any of the balancer's units give it. */
function* search(operation: string, system: System): Task<Candidate | undefined> {
  const balancer = yield* Balancer.of(system);
  const tryIn = (units: Balanced, start?: Handle): Task<Candidate | undefined> =>
    unlessFailing(attempt(operation, balancer, units, start));
  const { type, nrows: n } = system.a;
  if ((yield* norm(system.q, "max")) === 0) {
    // No residual but 0 is small beside the terms of a solution that is 0.
    const zero = yield* tryIn(yield* balancer.balanced(), zeros(type, n, n));
    if (zero?.isSolution) return zero;
  }
  const plainTries = balancer.guesses.map((guess) => balancer.forSolution(() => guess));
  for (const next of [balancer.balanced(), ...plainTries]) {
    const first = yield* tryIn(yield* next);
    if (first?.isSolution) return first;
    const second = first && (yield* tryIn(yield* balancer.around(first.x, first.units)));
    if (second?.isSolution) return second;
  }
  return undefined;
}

/** The stabilising X, for floating matrices whose shapes and dtypes conform. */
export function* stabilisingSolution(operation: string, given: System): Task<Handle> {
  const { isDiscrete } = given;
  const system = {
    isDiscrete,
    a: (yield* workingCopy(operation, given.a, temporary)).matrix,
    b: (yield* workingCopy(`${operation} (b)`, given.b, temporary)).matrix,
    q: yield* hermitianWeight(operation, "q", given.q),
    r: yield* hermitianWeight(operation, "r", given.r),
  };
  if (!isDiscrete) yield* checkInvertible(operation, system.r);
  if (system.a.size === 0) return uninitialized(system.a.type, 0, 0);
  const found = yield* search(operation, system);
  if (!found) {
    const edge = isDiscrete ? "unit circle" : "imaginary axis";
    const causes = `B cannot stabilise A, or a mode on the ${edge} has no weight in Q`;
    const message = `${operation}: no stabilising solution to working precision; ${causes}`;
    throw new SingularMatrixError(message, 0);
  }
  const x = yield* packed(found.x);
  const back = negated(found.units.state);
  yield* rescale(x, 0, back, back);
  return yield* withoutOverflow(operation, x);
}
