/** The principal square root, by the blocked Schur method. */
import type { Handle } from "../../core/handle.js";
import { trsenComplex, trsenReal } from "../../lapack/steps.js";
import { temporary, uninitialized } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import { norm } from "../../ops/norm.js";
import {
  eigenvaluesOf,
  refuseSplitEigenvalue,
  roundingLevel,
  settleNegativeEigenvalues,
  singularError,
} from "./branch-cut.js";
import { schurRoot } from "./kernels.js";
import {
  changeBasis,
  equilibratedRcond,
  type SchurForm,
  schurFormOf,
  withoutOverflow,
} from "./shared.js";

/** Marks the eigenvalues that are zero but for rounding. */
function* zeroEigenvalues(form: SchurForm): Task<boolean[]> {
  const values = eigenvaluesOf(form.t);
  const sizes = values.map(({ re, im }) => Math.hypot(re, im));
  const level = roundingLevel(form);
  const noise = level * form.norm;
  // The tiny eigenvalues of a matrix that is only badly scaled are real information.
  const isSingular =
    !form.isExact &&
    sizes.some((size) => size <= noise) &&
    (yield* equilibratedRcond("sqrtm", form.a)) <= level;
  if (!isSingular) return sizes.map((size) => size === 0);
  // A positive eigenvalue does no harm, so it is kept if it stands clear of the others' noise.
  let radius = (form.t.type.epsilon / 2) * form.norm;
  sizes.forEach((size, i) => {
    if (size <= noise && values[i].re <= 0) radius = Math.max(radius, size);
  });
  return sizes.map((size) => size <= radius);
}

/**
 * Moves the zero eigenvalues to the end of T, and returns how many others there are. A root that is
 * a polynomial in A exists just if the block at the end is then zero.
 */
function* deflateZeros(form: SchurForm): Task<number> {
  const { t, q } = form;
  const n = t.nrows;
  const isZero = yield* zeroEigenvalues(form);
  if (!isZero.includes(true)) return n;
  const select = Int32Array.from(isZero, (zero) => (zero ? 0 : 1));
  const values = (): Handle => temporary(t.type, n, 1);
  const { info, m: rank } = t.type.isComplex
    ? yield* trsenComplex("V", select, n, t, q, values())
    : yield* trsenReal("V", select, n, t, q, values(), values());
  const remainder = yield* norm(t.block(rank, rank, n - rank, n - rank), "max");
  // Swaps add rounding errors of their own.
  if (info > 0 || remainder > 4 * roundingLevel(form) * form.norm) throw singularError("sqrtm", 0);
  return rank;
}

/** The principal square root of a square floating matrix. */
export function* sqrtm(a: Handle): Task<Handle> {
  const result = uninitialized(a.type, a.nrows, a.ncols);
  if (a.size === 0) return result;
  const form = yield* schurFormOf("sqrtm", a);
  const rank = yield* deflateZeros(form);
  yield* settleNegativeEigenvalues("sqrtm", form, rank);
  yield* schurRoot(form.t, rank);
  yield* refuseSplitEigenvalue("sqrtm", form, form.t);
  return yield* withoutOverflow("sqrtm", yield* changeBasis(form.q, form.t, form.q, result));
}
