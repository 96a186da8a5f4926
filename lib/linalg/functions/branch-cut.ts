/** Eigenvalues on the closed negative real axis, where root and logarithm are not smooth. */
import { type Complex, imagPart, realPart } from "../../core/complex.js";
import { complexTypeOf } from "../../core/dtype.js";
import { readElement, writeElement } from "../../core/elements.js";
import { ArgumentError, DTypeError, SingularMatrixError } from "../../core/errors.js";
import type { Handle } from "../../core/handle.js";
import { temporary } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import { norm } from "../../ops/norm.js";
import { combine } from "./kernels.js";
import { equilibratedRcond, type SchurForm } from "./shared.js";

/** The functions that have the cut. */
export type CutFunction = "sqrtm" | "logm";

const NOUNS = { sqrtm: "square root", logm: "logarithm" };

/** The eigenvalues of a Schur form, in the order of its diagonal. */
export function eigenvaluesOf(t: Handle): Complex[] {
  const at = (i: number, j: number) => readElement(t, i, j) as Complex | number;
  const values: Complex[] = [];
  while (values.length < t.nrows) {
    const i = values.length;
    const re = realPart(at(i, i));
    const below = t.type.isComplex || i + 1 === t.nrows ? 0 : realPart(at(i + 1, i));
    if (below === 0) {
      values.push({ re, im: imagPart(at(i, i)) });
    } else {
      const im = Math.sqrt(Math.abs(below)) * Math.sqrt(Math.abs(realPart(at(i, i + 1))));
      values.push({ re, im }, { re, im: -im });
    }
  }
  return values;
}

/** The relative size of the rounding errors in a Schur decomposition. */
export function roundingLevel({ t }: SchurForm): number {
  return 4 * Math.sqrt(t.nrows) * t.type.epsilon;
}

/** The error for a singular matrix that lacks the function. */
export function singularError(operation: CutFunction, rcond: number): SingularMatrixError {
  const cause = operation === "logm" ? "singular" : "singular with a defective zero eigenvalue";
  const finding = `the matrix is ${cause}, to working precision`;
  const message = `${operation}: ${finding}, so it has no principal ${NOUNS[operation]}`;
  return new SingularMatrixError(message, rcond);
}

function notRealError(operation: CutFunction, { type }: Handle, eigenvalue: number): DTypeError {
  const finding = `the eigenvalue ${eigenvalue} leaves no real principal ${NOUNS[operation]}`;
  const remedy = `convert the matrix with astype("${complexTypeOf(type).name}")`;
  return new DTypeError(`${operation}: ${finding}; ${remedy}`);
}

/** Whether rounding errors could move an eigenvalue to `point`. */
function* mayHaveEigenvalue(operation: CutFunction, form: SchurForm, point: number): Task<boolean> {
  const shifted = temporary(form.a.type, form.a.nrows, form.a.ncols);
  // Halved, so that the difference cannot overflow.
  yield* combine([form.a], [shifted, -point / 2, 0.5]);
  return (yield* equilibratedRcond(operation, shifted)) <= roundingLevel(form);
}

/** Whether a negative eigenvalue of T is a defective zero of A, which rounding moves far. */
function* isScatteredZero(operation: CutFunction, form: SchurForm, value: number): Task<boolean> {
  if (form.isExact || -value <= form.norm * form.a.type.epsilon ** (2 / 3)) return false;
  if (!(yield* mayHaveEigenvalue(operation, form, 0))) return false;
  return yield* mayHaveEigenvalue(operation, form, value / 2);
}

/**
 * Refuses a real matrix's negative eigenvalues, among the first `count`. In a complex T it puts
 * those that are negative but for rounding on the upper side of the cut, as the principal value is.
 */
export function* settleNegativeEigenvalues(
  operation: CutFunction,
  form: SchurForm,
  count = Infinity,
): Task<void> {
  const { t } = form;
  const noise = form.isExact ? 0 : roundingLevel(form) * form.norm;
  for (const [i, { re, im }] of eigenvaluesOf(t).slice(0, count).entries()) {
    if (re >= 0 || im > 0) continue;
    if (t.type.isComplex) {
      const isOnCut = -im <= Math.min(noise, -re * Math.sqrt(t.type.epsilon));
      if (isOnCut) writeElement(t, i, i, { re, im: 0 });
    } else if (im === 0) {
      if (yield* isScatteredZero(operation, form, re)) throw singularError(operation, 0);
      throw notRealError(operation, t, re);
    }
  }
}

/** The point of the cut between the two eigenvalues whose roots have the least sum. */
function narrowestCrossing(root: Handle): number {
  const roots = eigenvaluesOf(root).sort((x, y) => Math.abs(x.im) - Math.abs(y.im));
  let least = Infinity;
  let crossing = 0;
  // Roots that nearly cancel have imaginary parts of like size, so they are close in this order.
  const NEIGHBOURS = 16;
  roots.forEach((x, i) => {
    for (const y of roots.slice(i + 1, i + 1 + NEIGHBOURS)) {
      const sum = Math.hypot(x.re + y.re, x.im + y.im);
      if (sum >= least) continue;
      least = sum;
      crossing = Math.min(0, (x.re ** 2 - x.im ** 2) / 2 + (y.re ** 2 - y.im ** 2) / 2);
    }
  });
  return crossing;
}

/**
 * Rounding scatters a defective eigenvalue to both sides of the cut, and the root of T then has
 * huge elements that mean nothing. Throws if that is why `root` is large.
 */
export function* refuseSplitEigenvalue(
  operation: CutFunction,
  form: SchurForm,
  root: Handle,
): Task<void> {
  const { a, isExact } = form;
  if (isExact) return;
  const rootNorm = yield* norm(root, "one");
  if (rootNorm <= Math.sqrt(form.norm) * a.type.epsilon ** (-1 / 6)) return;
  const crossing = narrowestCrossing(root);
  if (!(yield* mayHaveEigenvalue(operation, form, crossing))) return;
  if (yield* mayHaveEigenvalue(operation, form, 0)) throw singularError(operation, 0);
  if (!a.type.isComplex) throw notRealError(operation, a, crossing);
  const finding = `the defective eigenvalue ${crossing} lies on the negative real axis`;
  throw new ArgumentError(
    `${operation}: ${finding}, where rounding decides the ${NOUNS[operation]}`,
  );
}
