/** The discrete Lyapunov equation, by Barraud's form of the Bartels–Stewart method. */
import { realTypeOf } from "../../core/dtype.js";
import { SingularMatrixError } from "../../core/errors.js";
import type { Handle } from "../../core/handle.js";
import { fillArbitrarily, schurStein, squareStructure } from "../../native/kernels.js";
import { temporary, uninitialized } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import { norm } from "../../ops/norm.js";
import { multiply } from "../../ops/product.js";
import { rounded } from "../../ops/scalars.js";
import { LEAST_PARALLEL_SYLVESTER } from "../../tuning/spectral.js";
import { rescale, safeRange } from "../exponents.js";
import { overflowError, withoutOverflow } from "../overflow.js";
import { workingCopy } from "../working-copy.js";
import { makeHermitian } from "./combine.js";
import { changeBasis, reversedForm, type SchurForm, schurFormOf } from "./schur-form.js";
import { both, commonExponent } from "./sylvester.js";

/**
 * Estimates how far the equation is from singular, relative to an A that was rounded on the way to
 * Schur form. A defective eigenvalue hides from the diagonal, so this solves for an arbitrary Q.
 */
function* separation({ t, isExact }: SchurForm, adjoint: Handle): Task<number> {
  if (isExact) return 1;
  const probe = temporary(t.type, t.nrows, t.nrows);
  yield* fillArbitrarily({ a: probe, scale: 1, seed: 1 });
  yield* schurStein({ a: t, b: adjoint, c: probe });
  // A change E in A changes the equation by about E X Aᴴ.
  const sensitivity = yield* norm(yield* multiply(t, probe, temporary));
  return 1 / ((yield* norm(t, "max")) * sensitivity) || 0;
}

/** Overwrites C with the solution for the Schur forms, and says how far from 1 λ μ stays. */
function* solveReduced({ t, isExact }: SchurForm, adjoint: Handle, c: Handle): Task<number> {
  const { gap } = yield* schurStein({ a: t, b: adjoint, c });
  return isExact ? gap : gap / Math.sqrt(t.nrows);
}

/** The X of A X Aᴴ − X + Q = 0, which is exactly Hermitian if Q is. */
export function* solveStein(a: Handle, q: Handle): Task<Handle> {
  const equation = "solveDiscreteLyapunov";
  const rightSide = yield* workingCopy(equation, q, uninitialized);
  const copy = yield* workingCopy(equation, a, temporary);
  const x = rightSide.matrix;
  if (x.size === 0) return x;
  // The equation is not homogeneous in A, which therefore cannot be scaled.
  if (!Number.isFinite(rounded(realTypeOf(x.type), (2 * copy.norm * x.nrows) ** 2))) {
    throw overflowError(equation, x);
  }
  const { isHermitian } = yield* squareStructure({ a: x });
  const form = yield* schurFormOf(equation, copy, 0);
  const adjoint = yield* reversedForm(form.q, form.t.adjoint());
  const exponent = commonExponent([rightSide], safeRange(x.type).mostForRightSide);
  yield* rescale(x, exponent);
  yield* changeBasis(form.q.adjoint(), x, adjoint.q.adjoint(), x);
  const tasks = [solveReduced(form, adjoint.t, x), separation(form, adjoint.t)] as const;
  const rcond = Math.min(...(yield* both(...tasks, x.nrows >= LEAST_PARALLEL_SYLVESTER)));
  if (rcond <= 8 * x.type.epsilon) {
    const finding = `an eigenvalue of A times one of Aᴴ is 1 to working precision (rcond ${rcond})`;
    throw new SingularMatrixError(`${equation}: no unique solution, since ${finding}`, rcond);
  }
  yield* changeBasis(form.q, x, adjoint.q, x);
  if (isHermitian) yield* makeHermitian(x);
  yield* rescale(x, -exponent);
  return yield* withoutOverflow(equation, x);
}
