// Band matrices, and changes of low rank to a Cholesky factor.
import { BandMatrix } from "householder";
import { mirrored, withinBand } from "../../lapack/support/forms.js";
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
import { isDefinite } from "../reference.js";
import type { Property } from "../run.js";
import { rangeOf, Wide } from "../wide.js";
import { checkDeterminant, checkSolution, growing, refusals } from "./square.js";

/** Beyond the widest band of our own loops, and LAPACK's blocks. */
const ORDERS = [20, 40, 80];

function drawBand(draw: Draw, assume: string) {
  const n = draw.size(ORDERS);
  const width = () => draw.pick([0, 1, 1, 1, 2, 3, n, n]);
  const [lower, upper] = draw.note("widths", [width(), width()]);
  const general = () => (draw.chance(0.1) ? growing(draw, n, n) : draw.matrix(n, n));
  const given = assume === "positive-definite" ? draw.semidefinite(n) : general();
  const kept = withinBand(Dense.of(given), lower, upper);
  const a = new Wide(assume === "general" ? kept : mirrored(kept, "L"));
  return { band: BandMatrix.from(given, lower, upper), a };
}

const assumption = (draw: Draw, others: string[]) =>
  draw.note("assume", draw.pick(["general", "general", ...others]));

export default [
  {
    name: "band.solve",
    check(draw) {
      const assume = assumption(draw, ["hermitian", "positive-definite"]);
      const { band, a } = drawBand(draw, assume);
      const b = draw.matrix(a.nrows, draw.pick([1, 1, 3]), "b");
      const x = unlessRefused(() => band.solve(b, { assume }), refusals(a, draw.dtype));
      return checkSolution(a, x, Wide.of(b));
    },
  },
  {
    name: "band.factors",
    check(draw) {
      const assume = assumption(draw, ["positive-definite"]);
      const { band, a } = drawBand(draw, assume);
      const allowed = refusals(a, draw.dtype);
      const factors = unlessRefused(
        () => (assume === "general" ? band.lu() : band.cholesky()),
        allowed,
      );
      if (!factors) return false;
      if ("l" in factors) {
        const l = Wide.of(factors.l);
        checkRebuilds("A = L Lᴴ", draw.dtype, a, l.times(l.adjoint()));
      }
      checkDeterminant(a, draw.dtype, factors);
      const b = draw.matrix(a.nrows, 1, "b");
      const x = unlessRefused(() => factors.solve(b, { adjoint: true }), allowed);
      return checkSolution(a.adjoint(), x, Wide.of(b));
    },
  },
  {
    name: "band.symeigvals",
    check(draw) {
      const { band, a } = drawBand(draw, "hermitian");
      const { overflow, normal } = rangeOf(draw.dtype);
      const values = unlessRefused(() => band.symeigvals(), {
        LimitError: () => a.logNorm > overflow - 1,
      });
      if (!values) return false;
      // The dense method is another algorithm, and has a property of its own.
      const reference = a.dense.toMatrix("complex128").symeigvals();
      const error = Wide.of(values).minus(new Wide(Dense.of(reference), a.exponent));
      checkResidual("the eigenvalues agree", draw.dtype, error, Math.max(a.logNorm, normal));
    },
  },
  {
    name: "cholesky.update",
    check(draw) {
      const { dtype } = draw;
      const given = draw.semidefinite(draw.size([22, 40]));
      const factors = unlessRefused(() => given.cholesky(), refusals(Wide.of(given), dtype));
      if (!factors) return false;
      const method = draw.note("method", draw.pick(["update", "downdate"] as const));
      const isNear = method === "downdate" && draw.chance(0.5);
      const x = isNear
        ? draw.note("x", factors.l.col(0).mul(1 - 2 ** -draw.integer(1, 60)))
        : draw.matrix(given.nrows, draw.integer(1, 3), "x");
      const [a, change] = [Wide.of(given), Wide.of(x).times(Wide.of(x).adjoint())];
      const wanted = a.plus(change, method === "update" ? 1 : -1);
      const scale = Math.max(logScale(dtype, a), change.logNorm);
      const slack = LAPACK_BOUND * a.nrows * roundoff(dtype) * 2 ** (scale - wanted.logNorm);
      const changed = unlessRefused(() => factors[method](x), {
        NotPositiveDefiniteError: () => method === "downdate" && !isDefinite(wanted, -slack),
        LimitError: () => wanted.logNorm >= 2 * rangeOf(dtype).overflow - 1,
      });
      if (!changed) return false;
      check(!hasInfinity(changed.l), "L is finite");
      const l = Wide.of(changed.l);
      const product = l.times(l.adjoint());
      checkResidual("L Lᴴ = A ± X Xᴴ", dtype, product.minus(wanted), scale);
      const b = draw.matrix(a.nrows, 1, "b");
      checkSolution(
        product,
        unlessRefused(() => changed.solve(b), refusals(product, dtype)),
        Wide.of(b),
      );
    },
  },
] satisfies Property[];
