/** Sylvester and Lyapunov equations, by the Bartels–Stewart method. */
import { SingularMatrixError } from "../../core/errors.js";
import type { Handle } from "../../core/handle.js";
import { temporary, uninitialized } from "../../native/memory.js";
import { type Task, together } from "../../native/task.js";
import { packed } from "../../ops/copy.js";
import { norm } from "../../ops/norm.js";
import { rescale } from "../exponents.js";
import { workingCopy } from "../working-copy.js";
import { combine, schurSylvester, structureOf } from "./kernels.js";
import {
  changeBasis,
  reversedForm,
  type SchurForm,
  schurFormOf,
  withoutOverflow,
} from "./shared.js";

type Side = Pick<SchurForm, "q" | "t" | "isExact">;

/** Below this order a second thread costs more than it saves. */
const LEAST_PARALLEL_ORDER = 32;

const CAUSES = {
  solveSylvester: "A and −B share an eigenvalue",
  solveLyapunov: "A and −Aᴴ share an eigenvalue",
};

type Equation = keyof typeof CAUSES;

/** Runs two tasks side by side if that pays: each then has only one thread. */
function* both<Result>(first: Task<Result>, second: Task<Result>, pays: boolean): Task<Result[]> {
  return pays ? yield* together([first, second]) : [yield* first, yield* second];
}

/**
 * Estimates how far the equation is from singular, relative to the matrices that were rounded on
 * the way to Schur form. A defective eigenvalue hides from a comparison of the diagonals, and a
 * consistent C from the size of X, so this solves for an arbitrary right-hand side.
 */
function* separation(a: Side, b: Side): Task<number> {
  let rounded = 0;
  for (const { t, isExact } of [a, b]) if (!isExact) rounded += (yield* norm(t, "max")) / 2;
  if (rounded === 0) return 1;
  // A right-hand side of this size keeps the solution in range, whatever the scale of A and B.
  const scale = Math.sqrt(rounded);
  const probe = temporary(a.t.type, a.t.nrows, b.t.nrows);
  yield* schurSylvester(a.t, b.t, probe, scale);
  const size = yield* norm(probe, "fro");
  const estimate = 1 / (scale * size) || 0;
  if (estimate === 0 || estimate ** 2 > a.t.type.epsilon) return estimate;
  // The probe may nearly miss the worst direction, but its solution lies along it. The adjoint
  // equation for that, Aᴴ Z + Z Bᴴ = Y, is B Zᴴ + Zᴴ A = Yᴴ.
  const second = yield* packed(probe.adjoint(), temporary);
  yield* rescale(second, Math.round(Math.log2(scale) - Math.log2(size)));
  const given = yield* norm(second, "fro");
  yield* schurSylvester(b.t, a.t, second);
  return Math.min(estimate, given / scale / (scale * (yield* norm(second, "fro"))) || 0);
}

/** Overwrites C with X, given the Schur forms of A and B. */
function* solveInPlace(equation: Equation, a: Side, b: Side, c: Handle): Task<void> {
  yield* changeBasis(a.q.adjoint(), c, b.q.adjoint(), c);
  const isLarge = c.size >= LEAST_PARALLEL_ORDER ** 2;
  const rcond = Math.min(...(yield* both(schurSylvester(a.t, b.t, c), separation(a, b), isLarge)));
  if (rcond <= 8 * c.type.epsilon) {
    const finding = `${CAUSES[equation]} to working precision (rcond ${rcond})`;
    throw new SingularMatrixError(`${equation}: no unique solution, since ${finding}`, rcond);
  }
  yield* changeBasis(a.q, c, b.q, c);
}

/** The X of A X + X B = C, for floating matrices whose shapes conform. */
export function* solveSylvester(a: Handle, b: Handle, c: Handle): Task<Handle> {
  const equation = "solveSylvester";
  const { matrix: x } = yield* workingCopy(equation, c, uninitialized);
  const [smaller, larger] = [Math.min(a.nrows, b.nrows), Math.max(a.nrows, b.nrows)];
  const areAlike = smaller >= LEAST_PARALLEL_ORDER && larger <= 1.5 * smaller;
  const [left, right] = yield* both(schurFormOf(equation, a), schurFormOf(equation, b), areAlike);
  if (x.size > 0) yield* solveInPlace(equation, left, right, x);
  return yield* withoutOverflow(equation, x);
}

/** The X of A X + X Aᴴ = Q, which is exactly Hermitian if Q is. */
export function* solveLyapunov(a: Handle, q: Handle): Task<Handle> {
  const equation = "solveLyapunov";
  const { matrix: x } = yield* workingCopy(equation, q, uninitialized);
  if (x.size === 0) return x;
  const { isHermitian } = yield* structureOf(x);
  const form = yield* schurFormOf(equation, a);
  const adjoint = { ...form, ...(yield* reversedForm(form.q, form.t.adjoint())) };
  yield* solveInPlace(equation, form, adjoint, x);
  if (isHermitian) yield* combine([x, yield* packed(x.adjoint(), temporary)], [x, 0, 0.5, 0.5]);
  return yield* withoutOverflow(equation, x);
}
