/**
 * The principal logarithm, by inverse scaling and squaring of the Schur form (Al-Mohy and Higham,
 * 2012), in real arithmetic for a real matrix.
 */
import type { Complex } from "../../core/complex.js";
import { TYPES } from "../../core/dtype.js";
import type { Handle } from "../../core/handle.js";
import { powerNormEstimate, schurRoot, writeBand } from "../../native/kernels.js";
import { temporary, uninitialized } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import { packed } from "../../ops/copy.js";
import { converted } from "../../ops/structure/convert.js";
import { overflowError, withoutOverflow } from "../overflow.js";
import { workingCopy } from "../working-copy.js";
import {
  eigenvaluesOf,
  refuseSplitEigenvalue,
  settleNegativeEigenvalues,
  singularError,
} from "./branch-cut.js";
import { combine } from "./combine.js";
import { divideInPlace, equilibratedRcond } from "./quotients.js";
import { changeBasis, type SchurForm, schurFormOf } from "./schur-form.js";

/** For degrees 1 to 7, the largest ‖Xᵏ‖^(1/k) at which log(I + X) is exact in double precision. */
const RADII = [1.59e-5, 2.31e-3, 1.94e-2, 6.21e-2, 1.28e-1, 2.06e-1, 2.88e-1];
const HIGHEST_DEGREE = RADII.length;

/** After more roots than this, the factor that undoes them overflows. */
const MOST_ROOTS = 1023;

/** The Gauss–Legendre rule on [0, 1], by Newton's method on the Legendre polynomial. */
function gaussLegendre(degree: number): { node: number; weight: number }[] {
  return Array.from({ length: degree }, (_, i) => {
    let x = Math.cos((Math.PI * (i + 0.75)) / (degree + 0.5));
    let slope = 1;
    for (let iteration = 0; iteration < 8; iteration++) {
      let [previous, value] = [1, x];
      for (let k = 2; k <= degree; k++) {
        [previous, value] = [value, ((2 * k - 1) * x * value - (k - 1) * previous) / k];
      }
      slope = (degree * (previous - x * value)) / (1 - x * x);
      x -= value / slope;
    }
    return { node: (1 + x) / 2, weight: 1 / ((1 - x * x) * slope * slope) };
  });
}

/** Applied to ∫ X (I + t X)⁻¹ dt, each rule is the Padé approximant of its degree. */
const RULES = RADII.map((_, i) => gaussLegendre(i + 1));

/** The least degree, from `least`, whose radius holds `size`; Infinity if none does. */
function degreeFor(size: number, least: number): number {
  const index = RADII.findIndex((radius, i) => i + 1 >= least && size <= radius);
  return index < 0 ? Infinity : index + 1;
}

/** How many roots bring an eigenvalue within the largest radius of 1. */
function rootsToReachOne({ re, im }: Complex): number {
  const logSize = Math.log(Math.min(Math.hypot(re, im), Number.MAX_VALUE));
  const angle = Math.atan2(im, re);
  for (let count = 0, part = 1; ; count++, part /= 2) {
    const size = Math.exp(logSize * part);
    const distance = Math.hypot(size * Math.cos(angle * part) - 1, size * Math.sin(angle * part));
    if (!(distance > RADII[HIGHEST_DEGREE - 1])) return count;
  }
}

/** Writes X = T^(1/2ˢ) − I for the least s that an approximant serves, and returns s and degree. */
function* approachIdentity(form: SchurForm, x: Handle): Task<{ roots: number; degree: number }> {
  const { t } = form;
  const root = yield* packed(t, temporary);
  const fewest = eigenvaluesOf(t).reduce((most, z) => Math.max(most, rootsToReachOne(z)), 0);
  function* rootOfNorm(power: number): Task<number> {
    return (yield* powerNormEstimate({ a: x, power })).estimate ** (1 / power);
  }
  let optionalRoots = 2;
  for (let roots = 0; roots <= MOST_ROOTS; roots++) {
    if (roots > 0) yield* schurRoot({ t: root, rank: root.nrows });
    if (roots === 1) yield* refuseSplitEigenvalue("logm", form, root);
    if (roots < fewest) continue;
    yield* combine([root], [x, -1, 1]);
    if (roots > 0) yield* writeBand({ t, result: x, f: "rootMinusOne", halvings: roots });

    // Degree m may go by the powers p and p + 1 if p (p − 1) ≤ 2m + 1.
    const third = yield* rootOfNorm(3);
    if (third === Infinity) yield* withoutOverflow("logm", root);
    if (third <= RADII[1]) {
      const degree = degreeFor(Math.max(third, yield* rootOfNorm(2)), 1);
      if (degree <= 2) return { roots, degree };
    }
    const fourth = yield* rootOfNorm(4);
    const size = Math.max(third, fourth);
    let degree = degreeFor(size, 3);
    // One more root halves the size, and is worth it if that saves two degrees.
    if (degree === HIGHEST_DEGREE && size / 2 <= RADII[4] && optionalRoots-- > 0) continue;
    if (degree >= HIGHEST_DEGREE && fourth <= RADII[HIGHEST_DEGREE - 1]) {
      degree = Math.min(degree, degreeFor(Math.max(fourth, yield* rootOfNorm(5)), 6));
    }
    if (degree <= HIGHEST_DEGREE) return { roots, degree };
  }
  throw overflowError("logm", t);
}

/** The logarithm of 2^−exponent T. */
function* logOfSchurForm(form: SchurForm): Task<Handle> {
  const fresh = (): Handle => temporary(form.t.type, form.t.nrows, form.t.ncols);
  const [x, denominator, term, sum] = [fresh(), fresh(), fresh(), fresh()];
  const { roots, degree } = yield* approachIdentity(form, x);
  for (const [i, { node, weight }] of RULES[degree - 1].entries()) {
    const quotient = i === 0 ? sum : term;
    yield* combine([x], [denominator, 1, node], [quotient, 0, weight]);
    yield* divideInPlace(denominator, quotient);
    if (i > 0) yield* combine([sum, term], [sum, 0, 1, 1]);
  }
  yield* combine([sum], [sum, 0, 2 ** roots]);
  yield* writeBand({ t: form.t, result: sum, f: "log", halvings: 0 });
  if (form.exponent !== 0) yield* combine([sum], [sum, -form.exponent * Math.LN2, 1]);
  return sum;
}

/** With no decomposition to round it, an exact T's error is that of the roots, so widen those. */
function* logOfExactForm(form: SchurForm): Task<Handle> {
  const { type } = form.t;
  const wide = type.isComplex ? TYPES.complex128 : TYPES.float64;
  if (type === wide) return yield* logOfSchurForm(form);
  const log = yield* logOfSchurForm({ ...form, t: yield* converted(form.t, wide, temporary) });
  return yield* converted(log, type, temporary);
}

/** The principal logarithm of a square floating matrix. */
export function* logm(a: Handle): Task<Handle> {
  const result = uninitialized(a.type, a.nrows, a.ncols);
  if (a.size === 0) return result;
  const form = yield* schurFormOf("logm", yield* workingCopy("logm", a, temporary));
  if (eigenvaluesOf(form.t).some(({ re, im }) => re === 0 && im === 0)) {
    throw singularError("logm", 0);
  }
  if (!form.isExact) {
    const rcond = yield* equilibratedRcond("logm", form.a);
    if (rcond < a.type.epsilon / 2) throw singularError("logm", rcond);
  }
  yield* settleNegativeEigenvalues("logm", form);
  const log = yield* form.isExact ? logOfExactForm(form) : logOfSchurForm(form);
  return yield* withoutOverflow("logm", yield* changeBasis(form.q, log, form.q, result));
}
