import { complex, DMatrix } from "householder";
import { isComplexType } from "../../support/dense.js";
import { INTEGERS } from "../../support/exact.js";
import { bitsOf, stored } from "../../support/model.js";
import { checkCovariance, checkMean, checkSpread } from "../../support/statistics.js";
import type { Draw } from "../draw.js";
import type { Property } from "../run.js";

/** The limits of the loops in TypeScript, of a leaf across rows and of a leaf down a column. */
function length(draw: Draw) {
  return draw.chance(0.7) ? draw.size([16]) : draw.pick([16, 17, 33, 65, 129, 257, 513]);
}

/** Columns that are constant, or a few last places apart, far from zero. */
function clustered(draw: Draw, m: number, n: number) {
  const { dtype } = draw;
  const lastPlace = dtype === "float32" || dtype === "complex64" ? 2 ** -23 : 2 ** -52;
  const part = () => {
    const centre = (draw.uniform() * 2 - 1) * 2 ** (draw.chance(0.5) ? draw.exponent() : 0);
    const width = draw.pick([0, 0, 2, 2 ** 10, 2 ** 20, lastPlace < 1e-10 ? 2 ** 34 : 1]);
    return () => centre * (1 + lastPlace * draw.integer(0, width));
  };
  const columns = Array.from({ length: n }, () => [part(), part()]);
  const element = (_, j) =>
    isComplexType(dtype) ? complex(columns[j][0](), columns[j][1]()) : columns[j][0]();
  return draw.note("a", DMatrix.fromFn(m, n, element, { dtype }));
}

/** Integers about a centre, or at both ends of their range. */
function integers(draw: Draw, m: number, n: number) {
  const dtype = draw.pick(INTEGERS);
  const top = 1n << BigInt(bitsOf(dtype) - 1);
  const below = (bits: number) => (BigInt(draw.integer(0, 2 ** 40)) << BigInt(bits)) >> 40n;
  const centre = draw.pick([0n, top, below(bitsOf(dtype)), below(54)]);
  const width = draw.pick([0, 2, 9, draw.integer(0, bitsOf(dtype))]);
  const element = () => stored(dtype, centre + below(width) - below(width));
  return draw.note("a", DMatrix.fromFn(m, n, element, { dtype }));
}

/** At least two observations in each column, as a matrix or some view. */
function data(draw: Draw) {
  const [m, n] = [Math.max(2, length(draw)), draw.pick([1, 2, 3, 9])];
  const a = draw.pick([clustered, integers, () => draw.matrix(m, n)])(draw, m, n);
  const views = {
    owned: () => a,
    conjugated: () => a.conj(),
    rowMajor: () => a.transpose().t(),
    reversed: () => a.reverseRows(),
  };
  return views[draw.note("view", draw.pick(Object.keys(views)))]();
}

/** The data and a dimension along which the lines are those columns, or the whole. */
function lines(draw: Draw): [unknown, string] {
  const a = data(draw);
  const dimension = draw.note("dimension", draw.pick(["all", "rows", "cols"]));
  return [dimension === "rows" ? a.t() : a, dimension];
}

const ddof = (draw: Draw) => draw.note("ddof", draw.pick([0, 1]));

export default [
  { name: "mean", check: (draw) => checkMean(...lines(draw)) },
  { name: "variance and std", check: (draw) => checkSpread(...lines(draw), ddof(draw)) },
  { name: "covariance", check: (draw) => checkCovariance(data(draw), ddof(draw)) },
] satisfies Property[];
