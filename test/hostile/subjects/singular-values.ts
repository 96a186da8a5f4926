import { Dense, roundoff } from "../../support/dense.js";
import {
  check,
  checkOrthonormal,
  checkRebuilds,
  checkResidual,
  logScale,
  unlessRefused,
} from "../checks.js";
import type { Draw } from "../draw.js";
import { scaledBy } from "../patterns.js";
import type { Property } from "../run.js";
import { logLeastSingularValue, ORDERS, SVD_BOUND, unlessOverflowing } from "../spectra.js";
import { rangeOf, Wide } from "../wide.js";

function anyShape(draw: Draw) {
  const m = draw.size(ORDERS);
  return draw.matrix(m, draw.chance(0.4) ? m : draw.size(ORDERS));
}

function checkFactors(a, u, middle: Wide, v) {
  checkOrthonormal("U", u, SVD_BOUND);
  checkOrthonormal("V", v, SVD_BOUND);
  const rebuilt = Wide.of(u).times(middle).times(Wide.of(v).adjoint());
  checkRebuilds("A = U M Vᴴ", a.dtype, Wide.of(a), rebuilt, SVD_BOUND);
}

/** A well-conditioned positive definite matrix with a known determinant: full, or tridiagonal. */
function definite(n: number, isFull: boolean) {
  if (isFull)
    return { core: new Dense(n, n, (i, j) => (i === j ? 2 : 1)), logDet: Math.log(n + 1) };
  const core = new Dense(n, n, (i, j) => [4, 1][Math.abs(i - j)] ?? 0);
  let [pivot, logDet] = [Infinity, 0];
  for (let k = 0; k < n; k++) logDet += Math.log((pivot = 4 - 1 / pivot));
  return { core, logDet };
}

/** Checks that the values multiply to the determinant, which needs the least to be accurate too. */
function checkProduct(dtype: string, values, logDet: number, exponent: number) {
  let [logProduct, left] = [0, exponent];
  for (const value of Dense.of(values).re) {
    const own = Math.floor(Math.log2(value));
    logProduct += Math.log(value / 2 ** own);
    left -= own;
  }
  const ratio =
    Math.abs(logProduct - left * Math.LN2 - logDet) / values.nrows ** 2 / roundoff(dtype);
  check(ratio <= SVD_BOUND, `the values multiply to det A, but the ratio is ${ratio}`);
}

export default [
  {
    name: "svd",
    check(draw) {
      const a = anyShape(draw);
      const mode = draw.note("mode", draw.pick(["thin", "thin", "full"] as const));
      const both = unlessOverflowing(a, () => [a.svd({ mode }), a.singularValues()] as const);
      if (!both) return false;
      const [{ u, s, v }, alone] = both;
      const middle = (values) =>
        new Wide(new Dense(u.ncols, v.ncols, (i, j) => (i === j ? values.get(i) : 0)));
      checkFactors(a, u, middle(s), v);
      checkRebuilds("singularValues agrees", a.dtype, middle(s), middle(alone), SVD_BOUND);
      for (const { re } of [s, alone].map(Dense.of)) {
        check(
          re.every((value, i) => value >= (re[i + 1] ?? 0)),
          "the values descend, to no less than 0",
        );
      }
    },
  },
  {
    name: "graded-values",
    check(draw) {
      const { dtype } = draw;
      const n = draw.note("order", draw.size(ORDERS));
      const isFull = draw.note("isFull", draw.chance(0.6));
      const { core, logDet } = definite(n, isFull);
      // LAPACK works on squares, so it has half of the range of exponents.
      const steepest = Math.floor(-rangeOf(dtype).normal / 5 / n);
      const step = draw.note("step", draw.integer(0, steepest));
      const rises = draw.note("rises", !isFull && draw.chance(0.5));
      const grade = (i: number) => -step * (rises ? n - 1 - i : i);
      const total = 2 * Array.from({ length: n }, (_, i) => grade(i)).reduce((x, y) => x + y);
      const a = scaledBy(core, (i, j) => grade(i) + grade(j)).toMatrix(dtype);
      checkProduct(dtype, a.symeigvals(), logDet, total);
      if (!rises) checkProduct(dtype, a.singularValues(), logDet, total);
      const ones = new Dense(n, n, (i, j) => [2, 1][j - i] ?? 0);
      const bidiagonal = scaledBy(ones, (i) => 2 * grade(i)).toMatrix(dtype);
      checkProduct(dtype, bidiagonal.singularValues(), 0, total + n);
    },
  },
  {
    name: "bidiagonal",
    check(draw) {
      const a = anyShape(draw);
      const result = unlessOverflowing(a, () => a.bidiagonal());
      if (!result) return false;
      checkFactors(a, result.u, Wide.of(result.b), result.v);
    },
  },
  {
    name: "subspaces",
    check(draw) {
      const a = anyShape(draw);
      const [wide, kernel, range] = [Wide.of(a), a.nullSpace(), a.orth()];
      checkOrthonormal("the null space", kernel, SVD_BOUND);
      checkOrthonormal("the range", range, SVD_BOUND);
      const scale = logScale(a.dtype, wide) + Math.log2(Math.max(a.nrows, a.ncols) / a.nrows);
      checkResidual("A N = 0", a.dtype, wide.times(Wide.of(kernel)), scale, SVD_BOUND);
      const projected = Wide.of(range).times(Wide.of(range).adjoint().times(wide));
      checkRebuilds("Q Qᴴ A = A", a.dtype, wide, projected, SVD_BOUND);
      const rank = a.rank();
      check(rank > 0 === wide.exponent > -Infinity, "only zero has rank 0");
      const size = Math.max(a.nrows, a.ncols);
      const isClear =
        logLeastSingularValue(wide) >
        wide.logNorm + Math.log2(30 * size ** 1.5 * roundoff(a.dtype));
      const full = Math.min(a.nrows, a.ncols);
      const counts = [rank, range.ncols, a.ncols - kernel.ncols];
      check(!isClear || counts.every((count) => count === full), "full rank is found");
    },
  },
  {
    name: "pinv",
    check(draw) {
      const a = anyShape(draw);
      const { dtype } = a;
      const wide = Wide.of(a);
      const smallestKept = wide.logNorm + Math.log2(roundoff(dtype));
      const result = unlessRefused(() => a.pinv(), {
        LimitError: () => -smallestKept > rangeOf(dtype).overflow,
      });
      if (!result) return false;
      const x = Wide.of(result);
      const holds = (identity: string, residual: Wide, ...factors: Wide[]) =>
        checkResidual(identity, dtype, residual, logScale(dtype, ...factors), SVD_BOUND);
      const [ax, xa] = [wide.times(x), x.times(wide)];
      holds("A X A = A", ax.times(wide).minus(wide), wide, x, wide.adjoint());
      holds("X A X = X", xa.times(x).minus(x), x, wide, x.adjoint());
      holds("A X is Hermitian", ax.minus(ax.adjoint()), wide, x);
      holds("X A is Hermitian", xa.minus(xa.adjoint()), x, wide);
    },
  },
  {
    name: "cond",
    check(draw) {
      const n = draw.size(ORDERS);
      const a = draw.matrix(n, n);
      const wide = Wide.of(a);
      const kind = draw.note("kind", draw.pick(["two", "one", "inf", "fro", "nuclear"] as const));
      // Its reciprocal is the relative distance to a singular matrix, within the norms' factors.
      const distance = 2 ** (logLeastSingularValue(wide) - wide.logNorm) || 0;
      const [got, noise] = [1 / a.cond(kind), SVD_BOUND * n * roundoff(a.dtype)];
      const factor = 2 * n ** 2.5;
      const isNear = got <= factor * (distance + noise) && distance <= factor * (got + noise);
      check(isNear, `1 / cond = ${got} is near ${distance}`);
    },
  },
] satisfies Property[];
