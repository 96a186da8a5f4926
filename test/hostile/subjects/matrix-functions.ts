import { solveLyapunov, solveSylvester } from "householder";
import { Dense, isComplexType, roundoff } from "../../support/dense.js";
import { check, checkResidual, LAPACK_BOUND, logScale, unlessRefused } from "../checks.js";
import type { Draw } from "../draw.js";
import type { Property } from "../run.js";
import {
  eigenvalueRatio,
  GENERAL_BOUND,
  isNearOverflow,
  logLeastSingularValue,
  ORDERS,
} from "../spectra.js";
import { rangeOf, Wide } from "../wide.js";

/** A hostile matrix, or more often one that has no negative eigenvalue. */
function awayFromCut(draw: Draw) {
  const n = draw.size(ORDERS);
  if (draw.chance(0.4)) return draw.matrix(n, n);
  if (draw.chance(0.5)) return draw.semidefinite(n);
  const { dense } = new Wide(draw.pattern(n, n));
  return draw.finish("a", dense.times(dense));
}

const hasEigenvalue = (a, value: number) => eigenvalueRatio(a, value) <= GENERAL_BOUND;

/** The eigenvalue that an error names is one, to working precision, and is not positive. */
function namesEigenvalue(a, { message }: Error) {
  const value = Number(/eigenvalue (\S+)/.exec(message)![1]);
  return value <= 0 && hasEigenvalue(a, value);
}

/** The errors of sqrtm and logm. They overflow only with A, or if A − z is singular on the cut. */
function refusalsAtCut(a) {
  const touchesCut = () =>
    [0, ...Dense.of(a.eigvals()).re].some((re) => re <= 0 && hasEigenvalue(a, re));
  return {
    SingularMatrixError: () => hasEigenvalue(a, 0),
    DTypeError: (error) => !isComplexType(a.dtype) && namesEigenvalue(a, error),
    ArgumentError: (error) => isComplexType(a.dtype) && namesEigenvalue(a, error),
    LimitError: () => Wide.of(a).logNorm > rangeOf(a.dtype).overflow / 2 || touchesCut(),
  };
}

/** exp(2^−halvings A) by Taylor's series. */
function taylor(a: Wide, halvings: number) {
  const step = new Wide(a.dense, a.exponent - halvings);
  let sum = Wide.identity(a.nrows);
  for (let k = 18; k > 0; k--) sum = Wide.identity(a.nrows).plus(step.times(sum), 1 / k);
  return sum;
}

/** exp A, and log₂ of how far errors of relative size 1 in A and in the squarings can move it. */
function exponential(a: Wide) {
  const halvings = Math.max(0, Math.ceil(a.logNorm));
  let value = taylor(a, halvings);
  let logError = value.logNorm;
  for (let k = 0; k < halvings; k++) {
    logError += 1 + value.logNorm;
    value = value.times(value);
  }
  return { value, logError };
}

/** log₂ of the least singular value of X ↦ A X + X B. */
function logSeparation(a: Wide, b: Wide) {
  const [m, n] = [a.nrows, b.nrows];
  const kron = (w: Wide, element) => new Wide(new Dense(m * n, m * n, element), w.exponent);
  const block = (i: number) => Math.floor(i / m);
  const ofA = kron(a, (i, j) => (block(i) === block(j) ? a.dense.get(i % m, j % m) : 0));
  const ofB = kron(b, (i, j) => (i % m === j % m ? b.dense.get(block(j), block(i)) : 0));
  return logLeastSingularValue(ofA.plus(ofB));
}

/** Above this many unknowns it takes too long to confirm an equation's error. */
const MOST_CONFIRMED = 150;

function checkEquation(dtype: string, a: Wide, b: Wide, c: Wide, solve: () => unknown) {
  const size = Math.max(a.logNorm, b.logNorm);
  const unknowns = c.nrows * c.ncols;
  const noise = size + Math.log2(LAPACK_BOUND * unknowns * roundoff(dtype));
  const separation = () => (unknowns > MOST_CONFIRMED ? -Infinity : logSeparation(a, b));
  const solution = unlessRefused(solve, {
    SingularMatrixError: () => separation() <= noise,
    LimitError: () =>
      separation() <= noise ||
      c.logNorm + Math.log2(unknowns) - separation() > rangeOf(dtype).overflow - 2,
  });
  if (!solution) return false;
  const x = Wide.of(solution);
  const residual = a.times(x).plus(x.times(b)).minus(c);
  checkResidual("A X + X B = C", dtype, residual, 1 + size + logScale(dtype, x), GENERAL_BOUND);
  return true;
}

export default [
  {
    name: "sqrtm",
    check(draw) {
      const a = awayFromCut(draw);
      const root = unlessRefused(() => a.sqrtm(), refusalsAtCut(a));
      if (!root) return false;
      const [wide, x] = [Wide.of(a), Wide.of(root)];
      const scale = Math.max(logScale(a.dtype, wide), 2 * x.logNorm);
      checkResidual("X² = A", a.dtype, x.times(x).minus(wide), scale, GENERAL_BOUND);
    },
  },
  {
    name: "sqrtm-semidefinite",
    check(draw) {
      // A product of semidefinite matrices has no negative eigenvalue, and no defective one.
      const n = draw.size(ORDERS);
      const gram = () => {
        const factor = new Dense(n, draw.integer(1, Math.min(n, 6)), () =>
          draw.scalar(() => draw.integer(-3, 3)),
        );
        return factor.times(factor.adjoint());
      };
      const isProduct = roundoff(draw.dtype) < 1e-10 && draw.chance(0.7);
      const exact = isProduct ? gram().times(gram()) : undefined;
      const a = exact ? draw.note("a", exact.toMatrix(draw.dtype)) : draw.semidefinite(n);
      const root = unlessRefused(() => a.sqrtm(), {
        LimitError: () => isNearOverflow(a),
        // Elements that underflow are rounded so coarsely that the matrix is truly indefinite.
        DTypeError: () =>
          Array.from({ length: n }, (_, i) => a.get(i, i)).some(
            (x) => x < n * 2 ** rangeOf(a.dtype).normal,
          ) && !exact,
      });
      if (!root) return false;
      const [wide, x] = [Wide.of(a), Wide.of(root)];
      const scale = Math.max(logScale(a.dtype, wide), 2 * x.logNorm);
      checkResidual("X² = A", a.dtype, x.times(x).minus(wide), scale, GENERAL_BOUND);
    },
  },
  {
    name: "logm",
    check(draw) {
      const a = awayFromCut(draw);
      const log = unlessRefused(() => a.logm(), refusalsAtCut(a));
      if (!log) return false;
      const x = Wide.of(log);
      // Beyond this the rounding errors in X leave no digit of exp X.
      if (x.logNorm > -Math.log2(roundoff(a.dtype))) return false;
      const { value, logError } = exponential(x);
      checkResidual("exp X = A", a.dtype, value.minus(Wide.of(a)), logError, GENERAL_BOUND);
    },
  },
  {
    name: "expm",
    check(draw) {
      const n = draw.size(ORDERS);
      const a = draw.matrix(n, n);
      const { overflow, normal } = rangeOf(a.dtype);
      const wide = Wide.of(a);
      const result = unlessRefused(() => a.expm(), {
        LimitError: () =>
          wide.logNorm > -Math.log2(LAPACK_BOUND * n * roundoff(a.dtype)) ||
          exponential(wide).logError > overflow - 2,
      });
      if (!result) return false;
      const x = Wide.of(result);
      if (wide.logNorm > -Math.log2(roundoff(a.dtype))) return false;
      const { value, logError } = exponential(wide);
      checkResidual("X = exp A", a.dtype, x.minus(value), Math.max(logError, normal));
    },
  },
  {
    name: "solveSylvester",
    check(draw) {
      const [m, n] = [draw.size(ORDERS), draw.size(ORDERS)];
      const [a, b, c] = [draw.matrix(m, m), draw.matrix(n, n, "b"), draw.matrix(m, n, "c")];
      const solve = () => solveSylvester(a, b, c);
      return checkEquation(a.dtype, Wide.of(a), Wide.of(b), Wide.of(c), solve);
    },
  },
  {
    name: "solveLyapunov",
    check(draw) {
      const n = draw.size(ORDERS);
      const [a, q] = [draw.matrix(n, n), draw.hermitian(n, "q")];
      const solve = () => {
        const x = solveLyapunov(a, q);
        check(Dense.of(x).minus(Dense.of(x).adjoint()).norm() === 0, "X is Hermitian");
        return x;
      };
      return checkEquation(a.dtype, Wide.of(a), Wide.of(a).adjoint(), Wide.of(q), solve);
    },
  },
] satisfies Property[];
