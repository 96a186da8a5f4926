import fc from "fast-check";
import { ArgumentError, complex, DMatrix, DTypeError, ShapeError, where } from "householder";
import { expect, test } from "vitest";
import { build, forAll, layouts, specs } from "../../support/arbitraries.js";
import { expectMatrix, isIntegerType, Model, stored } from "../../support/model.js";
import {
  dimensions,
  expectReduced,
  isNaNValue,
  isNonzero,
  matrices,
  ORDERED,
  partsOf,
} from "./support.js";

const isEqual = (x, y) => partsOf(x).every((part, k) => part === partsOf(y)[k]);
const TESTS = {
  eq: isEqual,
  ne: (x, y) => !isEqual(x, y),
  and: (x, y) => isNonzero(x) && isNonzero(y),
  or: (x, y) => isNonzero(x) || isNonzero(y),
};
const COMPARISONS = {
  lt: (x, y) => x < y,
  le: (x, y) => x <= y,
  gt: (x, y) => x > y,
  ge: (x, y) => x >= y,
};
const ARITHMETIC = {
  minimum: (x, y) => (typeof x === "number" ? Math.min(x, y) : x < y ? x : y),
  maximum: (x, y) => (typeof x === "number" ? Math.max(x, y) : x > y ? x : y),
  sub: (x, y) => x - y,
};

const broadcast = { broadcast: true };
const parts = fc.constantFrom("whole", "whole", "row", "col", "element");
const pairs = (options = {}) =>
  fc.constantFrom("special", "small").chain((flavour) => specs(2, { ...options, flavour }));

/** A matrix with one side or both cut to 1, and its element as it is repeated. */
function repeated(spec, part) {
  const nrows = part === "row" || part === "element" ? 1 : spec.nrows;
  const ncols = part === "col" || part === "element" ? 1 : spec.ncols;
  const { matrix, model } = build({ ...spec, nrows, ncols });
  return { matrix, at: (i, j) => model.get(nrows === 1 ? 0 : i, ncols === 1 ? 0 : j) };
}

function checkOperators(operators, dtypes, resultType) {
  forAll(fc.tuple(pairs({ dtypes }), parts, parts), ([[first, second], left, right]) => {
    const [a, b] = [repeated(first, left), repeated(second, right)];
    const joint = (side) => (a.matrix[side] === 1 ? b.matrix[side] : a.matrix[side]);
    const scalar = repeated(second, "element").at(0, 0);
    const dtype = resultType ?? first.dtype;
    for (const [name, f] of Object.entries(operators)) {
      const value = (x, y) => (resultType ? Number(f(x, y)) : f(x, y));
      const element = (i, j) => value(a.at(i, j), b.at(i, j));
      const wanted = new Model(dtype, joint("nrows"), joint("ncols"), element);
      expectMatrix(a.matrix[name](b.matrix, left === right ? undefined : broadcast), wanted);
      if (!resultType) expectMatrix(a.matrix.lazy()[name](b.matrix, broadcast).eval(), wanted);
      const withScalar = new Model(dtype, ...a.matrix.size(), (i, j) => value(a.at(i, j), scalar));
      expectMatrix(a.matrix[name](scalar), withScalar);
    }
  });
}

test("equality and logic, with either side repeated", () =>
  checkOperators(TESTS, undefined, "int8"));
test("comparisons, with either side repeated", () => checkOperators(COMPARISONS, ORDERED, "int8"));
test("minimum, maximum and sub, with either side repeated", () =>
  checkOperators(ARITHMETIC, ORDERED));

test("masks of one operand, and what they mark", () => {
  forAll(
    fc.tuple(matrices(), dimensions),
    ([spec, dimension]) => {
      const { matrix, model } = build(spec);
      const maskOf = (f) => model.map((x) => Number(f(x)), "int8");
      expectMatrix(
        matrix.not(),
        maskOf((x) => !isNonzero(x)),
      );
      expectMatrix(matrix.nanMask(), maskOf(isNaNValue));
      expectMatrix(
        matrix.finiteMask(),
        maskOf((x) => partsOf(x).map(Number).every(Number.isFinite)),
      );
      const marked = [...model.values.keys()].filter((k) => isNonzero(model.values[k]));
      expectMatrix(matrix.nonzero(), new Model("int32", marked.length, 1, (i) => marked[i]));
      const count = (line) => line.filter(isNonzero).length;
      expectReduced(matrix.countNonzero(dimension), model, dimension, "int32", count);
      for (const [name, method] of Object.entries({ any: "some", all: "every" })) {
        const holds = (line) => line[method](isNonzero);
        if (dimension === "all") expect(matrix[name]()).toBe(holds(model.values));
        else expectReduced(matrix[name](dimension), model, dimension, "int8", holds);
      }
    },
    200,
  );
});

test("where and setWhere", () => {
  const cases = fc.tuple(pairs({ writable: true }), layouts, parts, parts);
  forAll(
    cases,
    ([[first, second], layout, maskPart, valuePart]) => {
      const { matrix, model, expectMarginsIntact } = build(first);
      const maskSpec = {
        ...first,
        dtype: "int8",
        layout,
        flavour: "special",
        seed: first.seed + 1,
      };
      const [mask, value] = [repeated(maskSpec, maskPart), repeated(second, valuePart)];
      const scalar = repeated(second, "element").at(0, 0);
      const chosen = (f, g) => model.map((x, i, j) => (mask.at(i, j) ? f : g)(i, j));
      const own = (i, j) => model.get(i, j);
      expectMatrix(
        where(mask.matrix, matrix, scalar, broadcast),
        chosen(own, () => scalar),
      );
      expectMatrix(
        where(mask.matrix, scalar, matrix, broadcast),
        chosen(() => scalar, own),
      );
      expectMatrix(where(mask.matrix, value.matrix, matrix, broadcast), chosen(value.at, own));
      expect(matrix.setWhere(mask.matrix, value.matrix, broadcast)).toBe(matrix);
      expectMatrix(matrix, chosen(value.at, own));
      expectMarginsIntact();
    },
    300,
  );
});

test("setWhere reads operands that overlap it first", () => {
  const a = DMatrix.fromUniformRandom(-1, 2, 70, 70, { dtype: "int8", seed: 1 });
  const model = Model.of(a);
  a.setWhere(a.t(), a.reverseRows());
  expectMatrix(
    a,
    model.map((x, i, j) => (model.get(j, i) ? model.get(69 - i, j) : x)),
  );
});

test("two scalars choose the dtype", () => {
  const mask = DMatrix.from([1, 0], { dtype: "int8" });
  expect([...where(mask, 0.5, 2)]).toEqual([0.5, 2]);
  expect([...where(mask, 1n, 2)]).toEqual([1n, 2n]);
  expect([...where(mask, 1, complex(0, 1))]).toEqual([complex(1, 0), complex(0, 1)]);
});

test("filters, and selection by a matrix of indices", () => {
  forAll(fc.tuple(matrices(), layouts), ([spec, layout]) => {
    const { matrix, model } = build(spec);
    const mask = build({ ...spec, dtype: "int8", ncols: 1, layout, flavour: "special" });
    const rows = [...mask.model.values.keys()].filter((i) => mask.model.values[i] !== 0);
    const wanted = new Model(spec.dtype, rows.length, spec.ncols, (i, j) => model.get(rows[i], j));
    expectMatrix(matrix.filterRows(mask.matrix), wanted);
    expectMatrix(matrix.filterRows(mask.model.values.map(Boolean)), wanted);
    expectMatrix(matrix.t().filterCols(mask.matrix.t()), wanted.transposed());
    expectMatrix(matrix.selectRows(mask.matrix.nonzero()), wanted);
    expectMatrix(matrix.t().selectCols(mask.matrix.nonzero().t()), wanted.transposed());
  });
});

test("abs and clamp of integers", () => {
  forAll(matrices(ORDERED.filter(isIntegerType)), (spec) => {
    const { matrix, model } = build(spec);
    expectMatrix(
      matrix.absed(),
      model.map((x) => (x < 0 ? -x : x)),
    );
    expectMatrix(
      matrix.clamped(-3, 5),
      model.map((x) => (x < -3 ? -3 : x > 5 ? 5 : x)),
    );
    expectMatrix(
      matrix.clamped(stored(spec.dtype, 2), Infinity),
      model.map((x) => (x < 2 ? 2 : x)),
    );
    expectMatrix(matrix.lazy().clamp(-Infinity, 1e300).eval(), model);
  });
});

test("a mask large enough to be shared among threads", () => {
  const a = DMatrix.fromUniformRandom(0, 1, 300, 400, { seed: 1 });
  const marked = [...a.data.keys()].filter((k) => a.data[k] < 0.3);
  const mask = a.t().lt(0.3).t();
  expect(mask.countNonzero()).toBe(marked.length);
  expect(mask.nonzero().data.join()).toBe(marked.join());
  expect(where(mask, a, 0.3).equals(a.minimum(0.3))).toBe(true);
});

test("bad input is refused, and changes nothing", () => {
  const a = DMatrix.ones(2, 3);
  const mask = a.gt(0);
  const z = a.astype("complex128");
  const refusals = [
    [ShapeError, () => a.lt(a.row(0))],
    [ShapeError, () => a.eq(a.t(), broadcast)],
    [ShapeError, () => a.setWhere(mask.t(), 0)],
    [ShapeError, () => a.setWhere(mask, a.row(0))],
    [ShapeError, () => a.rowMut(0).setWhere(mask, 0, broadcast)],
    [ShapeError, () => a.rowMut(0).addAssign(a.col(0), broadcast)],
    [ShapeError, () => where(mask, a.t(), 0)],
    [ShapeError, () => a.filterRows(mask.row(0))],
    [ShapeError, () => DMatrix.ones(6, 1).filterRows(mask)],
    [ShapeError, () => a.selectRows(mask.astype("int32"))],
    [DTypeError, () => a.setWhere(a, 0)],
    [DTypeError, () => a.setWhere(mask, z)],
    [DTypeError, () => a.setWhere(mask, "0")],
    [DTypeError, () => where(mask, a, z)],
    [DTypeError, () => a.and(mask)],
    [DTypeError, () => z.le(0)],
    [DTypeError, () => z.maximum(0)],
    [DTypeError, () => mask.gt(0.5)],
    [DTypeError, () => mask.clamp(0.5, 1)],
    [DTypeError, () => a.selectRows(mask.col(0))],
    [ArgumentError, () => where({}, a, a)],
    [ArgumentError, () => a.filterRows(["yes", "no"])],
    [ArgumentError, () => a.any("diagonal")],
  ];
  for (const [error, call] of refusals) expect(call, String(call)).toThrow(error);
  expect([...a, ...mask]).toEqual(new Array(12).fill(1));
  expect(() => a.col(0).lt(a.row(0))).toThrow(/broadcast: true/);
});
