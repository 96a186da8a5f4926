// Least squares with weights, a ridge or bounds, and over a stream of rows.
import { StreamingQr } from "householder";
import { stacked } from "../../lapack/support/forms.js";
import { Dense, roundoff } from "../../support/dense.js";
import { check, checkResidual, hasInfinity, logScale, unlessRefused } from "../checks.js";
import type { Draw } from "../draw.js";
import type { Property } from "../run.js";
import { rangeOf, Wide } from "../wide.js";
import { checkMinimizes, isNearlyDeficient } from "./orthogonal.js";

function problem(draw: Draw) {
  const a = draw.matrix(draw.size([16, 64]), draw.size([16]));
  return { a, b: draw.matrix(a.nrows, draw.integer(1, 2), "b") };
}

function above(top: Wide, bottom: Wide) {
  const exponent = Math.max(top.exponent, bottom.exponent, -1e9);
  const [upper, lower] = [top, bottom].map((part) =>
    part.dense.scaled(2 ** (part.exponent - exponent)),
  );
  return new Wide(stacked(upper, lower), exponent);
}

/** Checks `solve` against the problem with the ridge's equations beneath its own. */
function checkFit(draw: Draw, a: Wide, b: Wide, solve: (ridge: number) => { x }) {
  const ridge = draw.note("ridge", draw.pick([0, 0, 0.5, 2 ** draw.exponent()]));
  const whole = above(a, new Wide(Dense.identity(a.ncols).scaled(Math.sqrt(ridge))));
  const result = unlessRefused(() => solve(ridge), {
    LimitError: () =>
      isNearlyDeficient(whole, draw.dtype) ||
      b.logNorm - whole.logNorm > rangeOf(draw.dtype).overflow - 30,
  });
  const right = above(b, new Wide(new Dense(a.ncols, b.ncols)));
  return result !== undefined && checkMinimizes(whole, result.x, right) !== undefined;
}

export default [
  {
    name: "lstsq.weights",
    check(draw) {
      const { a, b } = problem(draw);
      const [level, span] = [draw.chance(0.3) ? draw.integer(-100, 100) : 0, draw.pick([2, 24])];
      const weight = () => (draw.chance(0.1) ? 0 : 2 ** (level + draw.integer(-span, span)));
      const weights = draw.note("weights", Array.from({ length: a.nrows }, weight));
      const roots = new Wide(
        new Dense(a.nrows, a.nrows, (i, j) => (i === j ? Math.sqrt(weights[i]) : 0)),
      );
      // A row of weight 0 must not set the scale of the reference.
      const weighed = (m) =>
        roots.times(
          new Wide(new Dense(m.nrows, m.ncols, (i, j) => (weights[i] > 0 ? m.get(i, j) : 0))),
        );
      return checkFit(draw, weighed(a), weighed(b), (ridge) => a.lstsq(b, { weights, ridge }));
    },
  },
  {
    name: "StreamingQr",
    check(draw) {
      const { a, b } = problem(draw);
      const fresh = () => new StreamingQr(a.ncols, { dtype: a.dtype });
      const [whole, rows] = [fresh(), [...Array(a.nrows).keys()]];
      while (rows.length > 0) {
        const some = rows.splice(0, draw.integer(1, 9));
        const target = draw.chance(0.5) ? whole : fresh();
        target.push(a.selectRows(some), b.selectRows(some));
        if (target !== whole) whole.merge(StreamingQr.fromJSON(JSON.stringify(target)));
      }
      return checkFit(draw, Wide.of(a), Wide.of(b), (ridge) => whole.solve({ ridge }));
    },
  },
  {
    name: "nnls",
    dtypes: ["float32", "float64"],
    check(draw) {
      const { dtype } = draw;
      const given = problem(draw);
      const [a, b] = [Wide.of(given.a), Wide.of(given.b)];
      const { x } = given.a.nnls(given.b);
      const values = Dense.of(x).re;
      check(
        values.every((value) => value >= 0),
        "X ≥ 0",
      );
      if (hasInfinity(x)) {
        // The bounds may leave only a tiny column to do the work.
        const top = rangeOf(dtype).overflow + Math.log2(roundoff(dtype));
        const isTiny = (j: number) => b.logNorm - Wide.of(given.a.col(j)).logNorm > top;
        const isTrue = values.every((value, at) => value < Infinity || isTiny(at % a.ncols));
        check(isTrue, "only the unknown of a tiny column overflows");
        return false;
      }
      const slopes = a.adjoint().times(b.minus(a.times(Wide.of(x))));
      // At the bound only a slope that leads away from it counts.
      slopes.dense.re.forEach(
        (slope, at, all) => (all[at] = values[at] > 0 || slope > 0 ? slope : 0),
      );
      const scale = Math.max(logScale(dtype, a, Wide.of(x)), logScale(dtype, b));
      const longer = Math.log2(Math.max(a.nrows, a.ncols));
      checkResidual(
        "no allowed step lowers the residual",
        dtype,
        slopes,
        scale + longer + logScale(dtype, a.adjoint()),
      );
    },
  },
] satisfies Property[];
