// LU, Cholesky and LDL, and what is computed with them.
import { Dense, roundoff } from "../../support/dense.js";
import {
  check,
  checkRebuilds,
  checkResidual,
  hasInfinity,
  LAPACK_BOUND,
  logScale,
  unlessRefused,
} from "../checks.js";
import type { Draw } from "../draw.js";
import { eliminated, isDefinite, isNearlySingular } from "../reference.js";
import type { Property } from "../run.js";
import { rangeOf, Wide } from "../wide.js";

/** The small paths' limits, and the widths of leaves, panels and LAPACK's blocks. */
const ORDERS = [4, 16, 22, 32, 64, 72, 96, 128, 200, 600];

const FACTORIZATIONS = { general: "lu", hermitian: "ldl", "positive-definite": "cholesky" };

/** Partial pivoting doubles the last columns at every step. */
export function growing(draw: Draw, m: number, n: number) {
  const lower = -draw.pick([1, 0.99, 0.5]);
  const steps = draw.integer(Math.max(0, n - 3), n - 1);
  const element = (i, j) => (j >= steps ? 1 + draw.uniform() : i > j ? lower : Number(i === j));
  return draw.finish("a", new Dense(m, n, element));
}

const general = (draw: Draw, m: number, n = m) =>
  draw.chance(0.05) ? growing(draw, m, n) : draw.matrix(m, n);

function suiting(draw: Draw, assume: string) {
  const n = draw.size(ORDERS);
  if (assume === "general") return general(draw, n);
  return draw.chance(assume === "hermitian" ? 0.8 : 0.2) ? draw.hermitian(n) : draw.semidefinite(n);
}

const rightSide = (draw: Draw, n: number) => draw.matrix(n, draw.pick([1, 1, 2, 9, 70]), "b");

/** The errors that a solve with A may throw. */
export function refusals(a: Wide, dtype: string) {
  return {
    SingularMatrixError: () => isNearlySingular(a, dtype),
    NotPositiveDefiniteError: () => !isDefinite(a, -LAPACK_BOUND * a.nrows * roundoff(dtype)),
  };
}

/** Whether growth by this many binary digits takes A's elements out of the range. */
const mayOverflow = (a: Wide, dtype: string, digits: number) =>
  a.logNorm + digits >= rangeOf(dtype).overflow;

/** LU works on a tiny A after scaling it up, and a complex step can grow elements by 1 + √2. */
const mayGrowOutOfRange = (a: Wide, dtype: string) =>
  mayOverflow(a, dtype, 1.3 * a.nrows - Math.min(0, a.logNorm));

/** Checks A X = B, or for an inverse X A = B if that is closer, as LAPACK's tests do. */
export function checkSolution(a: Wide, x, b: Wide, isInverse = false) {
  if (x === undefined) return false;
  const { dtype } = x;
  if (hasInfinity(x)) {
    const { logInverseNorm } = eliminated(a);
    const isTrue = mayOverflow(b, dtype, logInverseNorm + 2) || isNearlySingular(a, dtype);
    check(isTrue, "only a solution beyond the range overflows");
    return false;
  }
  const wide = Wide.of(x);
  const residuals = [a.times(wide), ...(isInverse ? [wide.times(a)] : [])].map((p) => p.minus(b));
  const least = residuals.reduce((one, other) => (other.logNorm < one.logNorm ? other : one));
  checkResidual("A X = B", dtype, least, logScale(dtype, a, wide));
}

export function checkDeterminant(a: Wide, dtype: string, source) {
  const [value, { sign, logAbs }] = [source.determinant(), source.slogdet()];
  const [size, unit] = [value, sign].map((z) => Math.hypot(z.re ?? z, z.im ?? 0));
  check(!Number.isNaN(value.re ?? value) && !Number.isNaN(value.im ?? 0), "det A is a number");
  check(logAbs < Infinity, "ln |det A| is a number");
  const slack = LAPACK_BOUND * a.nrows * roundoff(dtype);
  check(logAbs === -Infinity ? unit === 0 : Math.abs(unit - 1) < slack, "the sign has magnitude 1");
  const { normal, overflow } = rangeOf(dtype);
  const clamped = (log) => Math.max(normal * Math.LN2, Math.min((overflow - 1) * Math.LN2, log));
  const logSlack = slack + 4 * Number.EPSILON * Math.abs(logAbs);
  check(Math.abs(clamped(Math.log(size)) - clamped(logAbs)) <= logSlack, "slogdet agrees");
  const { logAbsDeterminant, logInverseNorm } = eliminated(a);
  const error = slack * 2 ** (logInverseNorm + a.logNorm);
  if (!(error < 0.5)) return false;
  const isClose = Math.abs(logAbs - logAbsDeterminant) <= error + logSlack;
  check(isClose, `ln |det A| is ${logAbsDeterminant}, not ${logAbs}`);
}

function triangle(draw: Draw) {
  const n = draw.size(ORDERS);
  const given = draw.matrix(n, n);
  const options = draw.note("options", { lower: draw.chance(0.5), unitDiagonal: draw.chance(0.3) });
  const element = (i, j) =>
    i === j && options.unitDiagonal ? 1 : i === j || i > j === options.lower ? given.get(i, j) : 0;
  return { given, options, a: new Wide(new Dense(n, n, element)) };
}

/** One of the matrix and its factorization, which have the same methods. */
function solver(draw: Draw) {
  const assume = draw.note("assume", draw.pick(["general", ...Object.keys(FACTORIZATIONS)]));
  const given = suiting(draw, assume);
  const a = Wide.of(given);
  const allowed = {
    ...refusals(a, draw.dtype),
    LimitError: () => assume === "general" && mayGrowOutOfRange(a, draw.dtype),
  };
  const factors = unlessRefused(() => given[FACTORIZATIONS[assume]](), allowed);
  return { a, factors };
}

export default [
  {
    name: "lu",
    check(draw) {
      const m = draw.size(ORDERS);
      const given = general(draw, m, draw.chance(0.5) ? m : draw.size(ORDERS));
      const a = Wide.of(given);
      const overflows = () => mayGrowOutOfRange(a, draw.dtype);
      const factors = unlessRefused(() => given.lu(), { LimitError: overflows });
      if (!factors) return false;
      const { l, u, permutation } = factors;
      // Complex pivots are chosen by |re| + |im|.
      check(l.norm("max") <= Math.SQRT2 * (1 + 1e-6), "pivoting bounds L");
      if (hasInfinity(u)) return (check(overflows(), "U overflows only by growth"), false);
      const residual = Wide.of(given.permuteRows(permutation)).minus(Wide.of(l).times(Wide.of(u)));
      const scale = Math.max(logScale(draw.dtype, a), logScale(draw.dtype, Wide.of(u)));
      checkResidual("P A = L U", draw.dtype, residual, scale);
    },
  },
  {
    name: "cholesky",
    check(draw) {
      const given = suiting(draw, "positive-definite");
      const a = Wide.of(given);
      const factors = unlessRefused(() => given.cholesky(), refusals(a, draw.dtype));
      if (!factors) return false;
      const l = Wide.of(factors.l);
      checkRebuilds("A = L Lᴴ", draw.dtype, a, l.times(l.adjoint()));
    },
  },
  {
    name: "choleskyPivoted",
    check(draw) {
      const given = suiting(draw, "positive-definite");
      const [a, epsilon] = [Wide.of(given), roundoff(draw.dtype)];
      const isSemidefinite = a.logNorm === -Infinity || isDefinite(a, 4 * epsilon);
      const factors = unlessRefused(() => given.choleskyPivoted(), {
        NotPositiveDefiniteError: () => !isSemidefinite,
      });
      if (!factors) return false;
      const { permutation } = factors;
      const permuted = Wide.of(given.permuteRows(permutation).permuteCols(permutation));
      const l = Wide.of(factors.l);
      // Up to n² elements are left, each as large as the tolerance of n ε.
      const bound = isSemidefinite ? LAPACK_BOUND + 2 * a.nrows : LAPACK_BOUND / Math.sqrt(epsilon);
      checkRebuilds("P A Pᵀ = L Lᴴ", draw.dtype, permuted, l.times(l.adjoint()), bound);
    },
  },
  {
    name: "ldl",
    check(draw) {
      const given = suiting(draw, "hermitian");
      const { l, d, permutation } = given.ldl();
      const a = Wide.of(given.permuteRows(permutation).permuteCols(permutation));
      const wide = Wide.of(l);
      if (hasInfinity(d)) return (check(mayOverflow(a, draw.dtype, 8), "D is in range"), false);
      checkRebuilds("P A Pᵀ = L D Lᴴ", draw.dtype, a, wide.times(Wide.of(d)).times(wide.adjoint()));
    },
  },
  {
    name: "solve",
    check(draw) {
      const assume = draw.pick(["general", ...Object.keys(FACTORIZATIONS)]);
      const given = suiting(draw, assume);
      const [a, b] = [Wide.of(given), rightSide(draw, given.nrows)];
      const options = draw.note("options", { assume, checkCondition: draw.chance(0.7) });
      const x = unlessRefused(() => given.solve(b, options), refusals(a, draw.dtype));
      return checkSolution(a, x, Wide.of(b));
    },
  },
  {
    name: "inverse",
    check(draw) {
      const given = suiting(draw, "general");
      const a = Wide.of(given);
      const options = draw.note("options", { checkCondition: draw.chance(0.7) });
      const x = unlessRefused(() => given.inverse(options), refusals(a, draw.dtype));
      return checkSolution(a, x, Wide.identity(a.nrows), true);
    },
  },
  {
    name: "determinant",
    check(draw) {
      const given = suiting(draw, "general");
      return checkDeterminant(Wide.of(given), draw.dtype, given);
    },
  },
  {
    name: "factors.solve",
    check(draw) {
      const { a, factors } = solver(draw);
      if (!factors) return false;
      const b = rightSide(draw, a.nrows);
      const options = { adjoint: draw.chance(0.5), checkCondition: draw.chance(0.7) };
      draw.note("options", options);
      const x = unlessRefused(() => factors.solve(b, options), refusals(a, draw.dtype));
      return checkSolution(options.adjoint ? a.adjoint() : a, x, Wide.of(b));
    },
  },
  {
    name: "factors.inverse",
    check(draw) {
      const { a, factors } = solver(draw);
      const x = factors && unlessRefused(() => factors.inverse(), refusals(a, draw.dtype));
      return checkSolution(a, x, Wide.identity(a.nrows), true);
    },
  },
  {
    name: "factors.determinant",
    check(draw) {
      const { a, factors } = solver(draw);
      return factors !== undefined && checkDeterminant(a, draw.dtype, factors);
    },
  },
  {
    name: "factors.rcond",
    check(draw) {
      const { a, factors } = solver(draw);
      if (!factors) return false;
      const estimate = factors.rcond();
      const exact = 2 ** -(eliminated(a).logInverseNorm + a.logNorm) || 0;
      const noise = LAPACK_BOUND * a.nrows * roundoff(draw.dtype);
      // An estimate of a norm is from below, and nothing bounds how far.
      check(estimate <= 1 && estimate >= exact / 2 - noise, `rcond is ${exact}, not ${estimate}`);
    },
  },
  {
    name: "solveTriangular",
    check(draw) {
      const { given, options, a } = triangle(draw);
      const [b, adjoint] = [rightSide(draw, a.nrows), draw.note("adjoint", draw.chance(0.5))];
      const solve = () => given.solveTriangular(b, { ...options, adjoint });
      const x = unlessRefused(solve, refusals(a, draw.dtype));
      return checkSolution(adjoint ? a.adjoint() : a, x, Wide.of(b));
    },
  },
  {
    name: "inverseTriangular",
    check(draw) {
      const { given, options, a } = triangle(draw);
      const x = unlessRefused(() => given.inverseTriangular(options), refusals(a, draw.dtype));
      return checkSolution(a, x, Wide.identity(a.nrows), true);
    },
  },
  {
    name: "matrixPower",
    check(draw) {
      const given = suiting(draw, "general");
      const k = draw.note("k", draw.pick([2, 3, 4, 5, 7, -2, -3]));
      const inverse = () =>
        unlessRefused(() => given.inverse(), refusals(Wide.of(given), draw.dtype));
      const base = k > 0 ? given : inverse();
      if (!base) return false;
      const factors = hasInfinity(base) ? undefined : Array(Math.abs(k)).fill(Wide.of(base));
      const scale = factors ? logScale(draw.dtype, ...factors) : Infinity;
      const { normal, overflow } = rangeOf(draw.dtype);
      const overflows = () => scale >= overflow - 1;
      const power = unlessRefused(() => given.matrixPower(k), { LimitError: overflows });
      if (!power) return false;
      if (hasInfinity(power)) return (check(overflows(), "the power is in range"), false);
      const residual = Wide.of(power).minus(factors!.reduce((one, other) => one.times(other)));
      checkResidual("Aᵏ is the product", draw.dtype, residual, Math.max(scale, normal));
    },
  },
] satisfies Property[];
