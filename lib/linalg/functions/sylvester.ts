/** Sylvester and Lyapunov equations, by the Bartels–Stewart method. */
import { SingularMatrixError } from "../../core/errors.js";
import type { Handle } from "../../core/handle.js";
import { fillArbitrarily, leastEigenvalueGap, squareStructure } from "../../native/kernels.js";
import { temporary, uninitialized } from "../../native/memory.js";
import { type Task, together } from "../../native/task.js";
import { packed } from "../../ops/copy.js";
import { norm } from "../../ops/norm.js";
import { algorithms } from "../../seam/algorithms.js";
import { LEAST_PARALLEL_SYLVESTER } from "../../tuning/spectral.js";
import { exponentOf, rescale, safeRange } from "../exponents.js";
import { withoutOverflow } from "../overflow.js";
import { workingCopy, type WorkingCopy } from "../working-copy.js";
import { makeHermitian } from "./combine.js";
import {
  changeBasis,
  liftingExponent,
  reversedForm,
  type SchurForm,
  schurFormOf,
} from "./schur-form.js";

type Side = Pick<SchurForm, "q" | "t" | "isExact">;

const CAUSES = {
  solveSylvester: "A and −B share an eigenvalue",
  solveLyapunov: "A and −Aᴴ share an eigenvalue",
};

type Equation = keyof typeof CAUSES;

/** Runs two tasks side by side if that pays: each then has only one thread. */
export function* both<Result>(
  first: Task<Result>,
  second: Task<Result>,
  pays: boolean,
): Task<Result[]> {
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
  yield* fillArbitrarily({ a: probe, scale, seed: 1 });
  yield* algorithms().solveSchurSylvester(a.t, b.t, probe);
  const size = yield* norm(probe, "fro");
  const estimate = 1 / (scale * size) || 0;
  if (estimate === 0 || estimate ** 2 > a.t.type.epsilon) return estimate;
  // The probe may nearly miss the worst direction, but its solution lies along it. The adjoint
  // equation for that, Aᴴ Z + Z Bᴴ = Y, is B Zᴴ + Zᴴ A = Yᴴ.
  const second = yield* packed(probe.adjoint(), temporary);
  yield* rescale(second, Math.round(Math.log2(scale) - Math.log2(size)));
  const given = yield* norm(second, "fro");
  yield* algorithms().solveSchurSylvester(b.t, a.t, second);
  return Math.min(estimate, given / scale / (scale * (yield* norm(second, "fro"))) || 0);
}

/** Overwrites C with the solution for the Schur forms, and returns their `leastEigenvalueGap`. */
function* solveReduced(a: Side, b: Side, c: Handle): Task<number> {
  yield* algorithms().solveSchurSylvester(a.t, b.t, c);
  return (yield* leastEigenvalueGap({ a: a.t, b: b.t })).gap;
}

/** Overwrites C with X, given the Schur forms of A and B. */
function* solveInPlace(equation: Equation, a: Side, b: Side, c: Handle): Task<void> {
  yield* changeBasis(a.q.adjoint(), c, b.q.adjoint(), c);
  const isLarge = c.size >= LEAST_PARALLEL_SYLVESTER ** 2;
  const rcond = Math.min(...(yield* both(solveReduced(a, b, c), separation(a, b), isLarge)));
  if (rcond <= 8 * c.type.epsilon) {
    const finding = `${CAUSES[equation]} to working precision (rcond ${rcond})`;
    throw new SingularMatrixError(`${equation}: no unique solution, since ${finding}`, rcond);
  }
  yield* changeBasis(a.q, c, b.q, c);
}

/**
 * The exponent that lifts the larger of some copies clear of underflow, or brings its norm down to
 * `most`. Scaling down flushes the smallest elements, so it goes no further than it must.
 */
export function commonExponent(copies: WorkingCopy[], most: number): number {
  const size = Math.max(...copies.map((copy) => copy.norm));
  if (size <= most) return liftingExponent(copies[0].matrix, size);
  // A norm that overflowed is still below 2¹⁰²⁵ for each row.
  const rows = Math.max(...copies.map((copy) => copy.matrix.nrows));
  return exponentOf(most) - (size < Infinity ? exponentOf(size) : 1025 + exponentOf(rows)) - 1;
}

/** Turns a copy of C into X, given the Schur forms of 2^exponent A and 2^exponent B. */
function* solveScaled(
  equation: Equation,
  a: SchurForm,
  b: Side,
  c: WorkingCopy,
  isHermitian: boolean,
): Task<Handle> {
  const x = c.matrix;
  if (x.size === 0) return x;
  const exponent = commonExponent([c], safeRange(x.type).mostForRightSide);
  yield* rescale(x, exponent);
  yield* solveInPlace(equation, a, b, x);
  if (isHermitian) yield* makeHermitian(x);
  yield* rescale(x, a.exponent - exponent);
  return yield* withoutOverflow(equation, x);
}

/** The X of A X + X B = C, for floating matrices whose shapes conform. */
export function* solveSylvester(a: Handle, b: Handle, c: Handle): Task<Handle> {
  const equation = "solveSylvester";
  const x = yield* workingCopy(equation, c, uninitialized);
  const ofA = yield* workingCopy(equation, a, temporary);
  const ofB = yield* workingCopy(equation, b, temporary);
  const exponent = commonExponent([ofA, ofB], safeRange(c.type).mostForMatrix);
  const [smaller, larger] = [Math.min(a.nrows, b.nrows), Math.max(a.nrows, b.nrows)];
  const [left, right] = yield* both(
    schurFormOf(equation, ofA, exponent),
    schurFormOf(equation, ofB, exponent),
    smaller >= LEAST_PARALLEL_SYLVESTER && larger <= 1.5 * smaller,
  );
  return yield* solveScaled(equation, left, right, x, false);
}

/** The X of A X + X Aᴴ = Q, which is exactly Hermitian if Q is. */
export function* solveLyapunov(a: Handle, q: Handle): Task<Handle> {
  const equation = "solveLyapunov";
  const x = yield* workingCopy(equation, q, uninitialized);
  const { isHermitian } = yield* squareStructure({ a: x.matrix });
  const copy = yield* workingCopy(equation, a, temporary);
  const exponent = commonExponent([copy], safeRange(a.type).mostForMatrix);
  const form = yield* schurFormOf(equation, copy, exponent);
  const adjoint = { ...form, ...(yield* reversedForm(form.q, form.t.adjoint())) };
  return yield* solveScaled(equation, form, adjoint, x, isHermitian);
}
