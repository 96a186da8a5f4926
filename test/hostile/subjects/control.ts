import { solveDiscreteLyapunov, solveDiscreteRiccati, solveRiccati } from "householder";
import { Dense, roundoff } from "../../support/dense.js";
import { check, checkResidual, logScale, unlessRefused } from "../checks.js";
import type { Draw } from "../draw.js";
import type { Property } from "../run.js";
import { GENERAL_BOUND, logLeastSingularValue } from "../spectra.js";
import { rangeOf, Wide } from "../wide.js";

const isHermitian = (x: Wide) => x.minus(x.adjoint()).logNorm === -Infinity;

/** The matrix of X ↦ X − A X Aᴴ. */
function steinOperator(a: Wide) {
  const n = a.nrows;
  const product = new Dense(n * n, n * n, (i, j) => {
    const [x, y] = [a.dense.get(i % n, j % n), a.dense.get(Math.floor(i / n), Math.floor(j / n))];
    return { re: x.re * y.re + x.im * y.im, im: x.im * y.re - x.re * y.im };
  });
  return Wide.identity(n * n).minus(new Wide(product, 2 * a.exponent));
}

/** A hostile matrix with a 1-norm of `size`, or 0. */
function ofSize(draw: Draw, m: number, n: number, size: number) {
  const { dense } = new Wide(draw.pattern(m, n));
  return dense.scaled(size / (dense.norm() || 1));
}

/** A system with one input. A tame one is stable and of moderate size, so it has a solution. */
function drawSystem(draw: Draw, isDiscrete: boolean) {
  const n = draw.size();
  const isTame = draw.chance(0.5);
  const note = (name: string, m: Dense) => draw.note(name, m.toMatrix(draw.dtype));
  const r = note("r", new Dense(1, 1, () => 2 ** (isTame ? draw.integer(-6, 6) : draw.exponent())));
  if (!isTame) {
    return {
      isTame,
      a: draw.matrix(n, n),
      b: draw.matrix(n, 1, "b"),
      q: draw.semidefinite(n, "q"),
      r,
    };
  }
  const a = ofSize(draw, n, n, 0.7).minus(Dense.identity(n).scaled(isDiscrete ? 0 : 1));
  const c = ofSize(draw, n, n, 1);
  const [b, q] = [ofSize(draw, n, 1, 1), c.adjoint().times(c)];
  return { isTame, a: note("a", a), b: note("b", b), q: note("q", q), r };
}

function riccati(name: string, solve: typeof solveRiccati, isDiscrete: boolean): Property {
  return {
    name,
    check(draw) {
      const { dtype } = draw;
      const given = drawSystem(draw, isDiscrete);
      const result = unlessRefused(() => solve(given.a, given.b, given.q, given.r), {
        SingularMatrixError: () => !given.isTame,
        LimitError: () => !given.isTame,
      });
      if (!result) return false;
      const [a, b, q, r, x] = [given.a, given.b, given.q, given.r, result].map(Wide.of);
      check(isHermitian(x), "X is Hermitian");
      // What underflow has taken from X can outweigh all the rest.
      if (x.logNorm < rangeOf(dtype).normal / 2) return;
      const weight = isDiscrete ? r.plus(b.adjoint().times(x).times(b)) : r;
      const inverse = new Wide(new Dense(1, 1, () => 1 / weight.dense.re[0]), -weight.exponent);
      const pull = isDiscrete ? b.adjoint().times(x).times(a) : b.adjoint().times(x);
      const gain = inverse.times(pull);
      const xa = x.times(a);
      const linear = isDiscrete ? a.adjoint().times(xa).minus(x) : xa.plus(xa.adjoint());
      const residual = linear.minus(pull.adjoint().times(gain)).plus(q);
      const loop = Math.max(a.logNorm, a.adjoint().logNorm, b.logNorm + gain.adjoint().logNorm);
      const scale = Math.max(q.logNorm, x.logNorm + (isDiscrete ? 2 * Math.max(0, loop) : loop));
      checkResidual("the equation holds", dtype, residual, scale + 1, GENERAL_BOUND);
    },
  };
}

export default [
  {
    name: "solveDiscreteLyapunov",
    check(draw) {
      const { dtype } = draw;
      const n = draw.size([16, 32]);
      const [givenA, givenQ] = [draw.matrix(n, n), draw.hermitian(n, "q")];
      const [a, q] = [Wide.of(givenA), Wide.of(givenQ)];
      const size = Math.max(0, a.logNorm + a.adjoint().logNorm);
      // The operator of a larger equation takes too long to decompose.
      const least = () => (n > 8 ? -Infinity : logLeastSingularValue(steinOperator(a)));
      const isSingular = () => least() <= size + Math.log2(100 * n * n * roundoff(dtype));
      const top = rangeOf(dtype).overflow - 16;
      const result = unlessRefused(() => solveDiscreteLyapunov(givenA, givenQ), {
        SingularMatrixError: isSingular,
        LimitError: () => size > top || isSingular() || q.logNorm - least() > top,
      });
      if (!result) return false;
      const x = Wide.of(result);
      check(isHermitian(x), "X is Hermitian");
      const residual = a.times(x).times(a.adjoint()).minus(x).plus(q);
      checkResidual(
        "A X Aᴴ − X + Q = 0",
        dtype,
        residual,
        size + logScale(dtype, x),
        GENERAL_BOUND,
      );
    },
  },
  riccati("solveRiccati", solveRiccati, false),
  riccati("solveDiscreteRiccati", solveDiscreteRiccati, true),
] satisfies Property[];
