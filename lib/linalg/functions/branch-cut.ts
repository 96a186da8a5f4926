/** Eigenvalues on the closed negative real axis, where root and logarithm are not smooth. */
import { type Complex, imagPart, realPart } from "../../core/complex.js";
import { complexTypeOf } from "../../core/dtype.js";
import { readElement, writeElement } from "../../core/elements.js";
import { ArgumentError, DTypeError, SingularMatrixError } from "../../core/errors.js";
import { type Handle, numbersOf } from "../../core/handle.js";
import { squareStructure } from "../../native/kernels.js";
import { temporary } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import { packed } from "../../ops/copy.js";
import { norm } from "../../ops/norm.js";
import { algorithms } from "../../seam/algorithms.js";
import { timesPowerOfTwo } from "../exponents.js";
import { scaledSvd } from "../spectral/svd.js";
import { combine } from "./combine.js";
import { equilibratedRcond } from "./quotients.js";
import type { SchurForm } from "./schur-form.js";

/** The functions that have the cut. */
export type CutFunction = "sqrtm" | "logm";

/** A Schur form that may have had its null space split off. */
export interface DeflatedForm extends SchurForm {
  /** If it has: the block with the other eigenvalues, and the size of the errors in that. */
  readonly regular?: { readonly block: Handle; readonly noise: number };
}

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

function notRealError(operation: CutFunction, form: SchurForm, scaledValue: number): DTypeError {
  const eigenvalue = timesPowerOfTwo(scaledValue, -form.exponent);
  const finding = `the eigenvalue ${eigenvalue} leaves no real principal ${NOUNS[operation]}`;
  const remedy = `convert the matrix with astype("${complexTypeOf(form.a.type).name}")`;
  return new DTypeError(`${operation}: ${finding}; ${remedy}`);
}

/** (A − point) / 2, which cannot overflow. */
function* halfShifted(a: Handle, point: number): Task<Handle> {
  const shifted = yield* packed(a, temporary);
  yield* combine([shifted], [shifted, -point / 2, 0.5]);
  return shifted;
}

/** Whether errors as large as a decomposition's could move an eigenvalue to `point`. */
function* isWithinNoise(operation: CutFunction, form: DeflatedForm, point: number): Task<boolean> {
  const { block, noise } = form.regular ?? {
    block: form.a,
    noise: roundingLevel(form) * form.norm,
  };
  const shifted = yield* halfShifted(block, point);
  const { s, exponent } = yield* scaledSvd(operation, shifted, "none", "none", temporary);
  return timesPowerOfTwo(numbersOf(s)[s.size - 1], 1 - exponent) <= noise;
}

/** Whether errors in each element, in proportion to its row and column, could do so. */
function* mayHaveEigenvalue(
  operation: CutFunction,
  form: DeflatedForm,
  point: number,
): Task<boolean> {
  if (form.regular) return yield* isWithinNoise(operation, form, point);
  const rcond = yield* equilibratedRcond(operation, yield* halfShifted(form.a, point));
  return rcond <= roundingLevel(form);
}

/** The point between a negative eigenvalue and 0 that lies furthest from any real part. */
function widestGap(values: Complex[], least: number): number {
  const parts = values.map(({ re }) => re).filter((re) => re > least && re < 0);
  const points = [least, ...parts.sort((x, y) => x - y), 0];
  let widest = 1;
  for (let i = 2; i < points.length; i++) {
    if (points[i] - points[i - 1] > points[widest] - points[widest - 1]) widest = i;
  }
  return points[widest] / 2 + points[widest - 1] / 2;
}

function* isPositiveDefinite(a: Handle): Task<boolean> {
  if (!(yield* squareStructure({ a })).isHermitian) return false;
  return (yield* algorithms().factorCholesky(yield* packed(a, temporary))) < 0;
}

/** Whether a negative eigenvalue of T may be a zero or a tiny one of A that rounding has moved. */
function* isStrayZero(operation: CutFunction, form: DeflatedForm, value: number): Task<boolean> {
  if (form.isExact) return false;
  for (const point of [widestGap(eigenvaluesOf(form.t), value), 0]) {
    if (!(yield* isWithinNoise(operation, form, point))) return false;
  }
  if (form.regular || (yield* isPositiveDefinite(form.a))) return true;
  // Bad scaling can hide a true eigenvalue in the noise. It then makes A − λ far more singular.
  const atZero = yield* equilibratedRcond(operation, form.a);
  if (atZero <= roundingLevel(form)) return true;
  const atValue = yield* equilibratedRcond(operation, yield* halfShifted(form.a, value));
  return atValue > atZero / 100;
}

/**
 * Refuses a real matrix's negative eigenvalues, among the first `count`. In a complex T it puts
 * those that are negative but for rounding on the upper side of the cut, as the principal value is.
 */
export function* settleNegativeEigenvalues(
  operation: CutFunction,
  form: DeflatedForm,
  count = Infinity,
): Task<void> {
  const { t } = form;
  const noise = form.isExact ? 0 : roundingLevel(form) * form.norm;
  let least = 0;
  for (const [i, { re, im }] of eigenvaluesOf(t).slice(0, count).entries()) {
    if (re >= 0 || im > 0) continue;
    if (t.type.isComplex) {
      const isOnCut = -im <= Math.min(noise, -re * Math.sqrt(t.type.epsilon));
      if (isOnCut) writeElement(t, i, i, { re, im: 0 });
    } else if (im === 0) {
      least = Math.min(least, re);
    }
  }
  if (least === 0) return;
  if (yield* isStrayZero(operation, form, least)) throw singularError(operation, 0);
  throw notRealError(operation, form, least);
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
      const square = ({ re, im }: Complex): number => ((re - im) / 2) * (re + im);
      crossing = Math.min(0, square(x) + square(y));
    }
  });
  return crossing;
}

/**
 * Rounding scatters a defective eigenvalue to both sides of the cut, and the root of T then has
 * huge elements that mean nothing. Throws if that is why `root`, its rows that are not zero, is large.
 */
export function* refuseSplitEigenvalue(
  operation: CutFunction,
  form: DeflatedForm,
  root: Handle,
): Task<void> {
  const { a, isExact } = form;
  if (isExact) return;
  const rootNorm = yield* norm(root, "one");
  if (rootNorm <= Math.sqrt(form.norm) * a.type.epsilon ** (-1 / 6)) return;
  if (yield* mayHaveEigenvalue(operation, form, 0)) throw singularError(operation, 0);
  const crossing = narrowestCrossing(root.block(0, 0, root.nrows, root.nrows));
  if (!(yield* mayHaveEigenvalue(operation, form, crossing))) return;
  if (!a.type.isComplex) throw notRealError(operation, form, crossing);
  const eigenvalue = timesPowerOfTwo(crossing, -form.exponent);
  const finding = `the defective eigenvalue ${eigenvalue} lies on the negative real axis`;
  throw new ArgumentError(
    `${operation}: ${finding}, where rounding decides the ${NOUNS[operation]}`,
  );
}
