/** The principal square root, by the blocked Schur method. */
import { SingularMatrixError } from "../../core/errors.js";
import { type Handle, numbersOf } from "../../core/handle.js";
import { trsenComplex, trsenReal } from "../../lapack/steps.js";
import { schurRoot } from "../../native/kernels.js";
import { temporary, uninitialized } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import { copy } from "../../ops/copy.js";
import { norm } from "../../ops/norm.js";
import { multiply, multiplyInto } from "../../ops/product.js";
import { fill } from "../../ops/structure/fill.js";
import { rescale, timesPowerOfTwo } from "../exponents.js";
import { withoutOverflow } from "../overflow.js";
import { schur } from "../spectral/schur.js";
import { countAbove } from "../spectral/subspaces.js";
import { scaledSvd } from "../spectral/svd.js";
import { workingCopy } from "../working-copy.js";
import {
  type DeflatedForm,
  eigenvaluesOf,
  refuseSplitEigenvalue,
  roundingLevel,
  settleNegativeEigenvalues,
  singularError,
} from "./branch-cut.js";
import { equilibratedRcond } from "./quotients.js";
import { changeBasis, type SchurForm, schurFormOf } from "./schur-form.js";

/** Marks the eigenvalues that are zero but for rounding. */
function* zeroEigenvalues(form: DeflatedForm): Task<boolean[]> {
  const values = eigenvaluesOf(form.t);
  const sizes = values.map(({ re, im }) => Math.hypot(re, im));
  const level = roundingLevel(form);
  const noise = level * form.norm;
  // The tiny eigenvalues of a matrix that is only badly scaled are real information.
  const isSingular =
    !form.isExact &&
    sizes.some((size) => size <= noise) &&
    (form.regular !== undefined || (yield* equilibratedRcond("sqrtm", form.a)) <= level);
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
function* moveZerosLast(form: DeflatedForm): Task<number> {
  const { t, q } = form;
  const n = t.nrows;
  const isZero = yield* zeroEigenvalues(form);
  if (!isZero.includes(true)) return n;
  const select = Int32Array.from(isZero, (zero) => (zero ? 0 : 1));
  const values = (): Handle => temporary(t.type, n, 1);
  const { info, m: rank } = t.type.isComplex
    ? yield* trsenComplex("N", "V", select, n, t, q, values())
    : yield* trsenReal("N", "V", select, n, t, q, values(), values());
  yield* withoutOverflow("sqrtm", t);
  const remainder = yield* norm(t.block(rank, rank, n - rank, n - rank), "max");
  // Swaps add rounding errors of their own.
  if (info > 0 || remainder > 4 * roundingLevel(form) * form.norm) throw singularError("sqrtm", 0);
  return rank;
}

/**
 * Another Schur form of A, in which its null space gives exact zeros. Rounding errors move a zero
 * eigenvalue by its condition number times as much as a zero singular value, so the SVD decides.
 */
function* deflateNullSpace(form: SchurForm): Task<DeflatedForm> {
  const { a } = form;
  const n = a.nrows;
  const { u, s, exponent } = yield* scaledSvd("sqrtm", a, "thin", "none", temporary);
  const values = numbersOf(s);
  const rank = countAbove(s, roundingLevel(form) * values[0]);
  const range = u.block(0, 0, n, rank);
  const top = yield* multiply(yield* multiply(range.adjoint(), a, temporary), u, temporary);
  yield* withoutOverflow("sqrtm", top);
  const [block, coupling] = [top.block(0, 0, rank, rank), top.block(0, rank, rank, n - rank)];
  const inner = yield* schur("sqrtm", block, temporary);
  const t = temporary(a.type, n, n);
  yield* fill(t);
  yield* copy(inner.t, t.block(0, 0, rank, rank));
  yield* multiplyInto(inner.q.adjoint(), coupling, t.block(0, rank, rank, n - rank));
  yield* multiplyInto(range, inner.q, range);
  // An error in A turns the range by its size over the least singular value that was kept.
  const growth = 1 + timesPowerOfTwo(yield* norm(coupling), exponent) / values[rank - 1];
  const noise = timesPowerOfTwo(roundingLevel(form) * values[0] * growth, -exponent);
  return { ...form, q: u, t, regular: { block, noise } };
}

/** Overwrites T with its root. */
function* takeRoot(form: DeflatedForm): Task<SchurForm> {
  const rank = yield* moveZerosLast(form);
  yield* settleNegativeEigenvalues("sqrtm", form, rank);
  yield* schurRoot({ t: form.t, rank });
  yield* refuseSplitEigenvalue("sqrtm", form, form.t.block(0, 0, rank, form.t.ncols));
  return form;
}

/** `takeRoot`, which blames a zero eigenvalue only once the null space is out of the way. */
function* rootOfSchurForm(form: SchurForm): Task<SchurForm> {
  try {
    return yield* takeRoot(form);
  } catch (error) {
    if (form.isExact || !(error instanceof SingularMatrixError)) throw error;
    return yield* takeRoot(yield* deflateNullSpace(form));
  }
}

/** The principal square root of a square floating matrix. */
export function* sqrtm(a: Handle): Task<Handle> {
  const result = uninitialized(a.type, a.nrows, a.ncols);
  if (a.size === 0) return result;
  const form = yield* schurFormOf("sqrtm", yield* workingCopy("sqrtm", a, temporary));
  const { q, t: root } = yield* rootOfSchurForm(form);
  yield* withoutOverflow("sqrtm", yield* changeBasis(q, root, q, result));
  yield* rescale(result, -form.exponent / 2);
  return result;
}
