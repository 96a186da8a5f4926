import fc from "fast-check";
import { ArgumentError, DMatrix, DTypeError } from "householder";
import { expect, test } from "vitest";
import { build, forAll } from "../../support/arbitraries.js";
import { expectMatrix, Model } from "../../support/model.js";
import {
  dimensions,
  expectReduced,
  fromLines,
  lengthOf,
  linesOf,
  matrices,
  ORDERED,
} from "./support.js";

/** The positions in stable order, with NaN last. */
function orderOf(line, isDescending: boolean) {
  const compare = (x, y) =>
    Number(x !== x) - Number(y !== y) || (isDescending ? -1 : 1) * (Number(x > y) - Number(x < y));
  return [...line.keys()].sort((i, j) => compare(line[i], line[j]));
}

/** Lines in the shape of the model that they came from. */
function shapedLike(model: Model, dtype, lines, dimension) {
  const result = fromLines(dtype, lines, lengthOf(model, dimension), dimension);
  return model.map((_, i, j) => result.values[i + j * model.nrows], dtype);
}

function expectTop(matrix, model: Model, k: number, dimension, smallest: boolean) {
  const lines = linesOf(model, dimension);
  const orders = lines.map((line) => orderOf(line, !smallest));
  const { values, indices } = matrix.topK(k, dimension, { smallest });
  expectMatrix(indices, fromLines("int32", orders, k, dimension));
  const best = orders.map((order, j) => order.map((i) => lines[j][i]));
  expectMatrix(values, fromLines(model.dtype, best, k, dimension));
}

const cases = fc.tuple(matrices(ORDERED), dimensions, fc.boolean(), fc.nat());

test("argsort is stable, with NaN last either way", () => {
  forAll(
    cases,
    ([spec, dimension, descending]) => {
      const { matrix, model } = build(spec);
      const orders = linesOf(model, dimension).map((line) => orderOf(line, descending));
      expectMatrix(
        matrix.argsort(dimension, { descending }),
        shapedLike(model, "int32", orders, dimension),
      );
    },
    300,
  );
});

test.each([
  ["float64", "scattered", (i, j) => Math.sin(i * i + j)],
  ["float64", "apart only in their last bits", (i, j) => 1 + ((i * 7919) % (j + 1)) * 2 ** -52],
  ["float32", "tied, or NaN", (i, j) => [0, -0, NaN, -1, Infinity][(i * i + j) % 5]],
  ["int8", "of both signs", (i, j) => ((i * 37 + j) % 256) - 128],
] as const)("many %s lines, whose values are %s, are ranked together", (dtype, _, element) => {
  for (const length of [16, 17, 300]) {
    const a = DMatrix.fromFn(length, 21, element, { dtype });
    const model = Model.of(a);
    const orders = linesOf(model, "cols").map((line) => orderOf(line, false));
    expectMatrix(a.argsort("cols"), fromLines("int32", orders, length, "cols"));
    expectTop(a.transpose(), Model.of(a.transpose()), length - 2, "rows", false);
  }
});

test("a descending sort reverses all but NaN", () => {
  forAll(
    cases,
    ([spec, dimension]) => {
      const { matrix, model } = build(spec);
      const lines = linesOf(Model.of(matrix.sorted(dimension)), dimension).map((line) => [
        ...line.filter((x) => x === x).reverse(),
        ...line.filter((x) => x !== x),
      ]);
      const wanted = shapedLike(model, spec.dtype, lines, dimension);
      expectMatrix(matrix.sorted(dimension, { descending: true }), wanted);
      expectMatrix(matrix.clone().intoSorted(dimension, { descending: true }), wanted);
    },
    200,
  );
});

test("topK is the start of that order", () => {
  forAll(
    cases,
    ([spec, dimension, smallest, draw]) => {
      const { matrix, model } = build(spec);
      const length = lengthOf(model, dimension);
      for (const k of [Math.min(1, length), Math.min(draw % 12, length), draw % (length + 1)]) {
        expectTop(matrix, model, k, dimension, smallest);
      }
    },
    200,
  );
});

test("argmin and argmax give the first of equals, or the first NaN", () => {
  forAll(
    cases,
    ([spec, , isRows]) => {
      const { matrix, model } = build(spec);
      const dimension = isRows ? "rows" : "cols";
      for (const name of ["argmin", "argmax"]) {
        const position = (line) =>
          line.some((x) => x !== x)
            ? line.findIndex((x) => x !== x)
            : (orderOf(line, name === "argmax")[0] ?? -1);
        expectReduced(matrix[name](dimension), model, dimension, "int32", position);
      }
    },
    300,
  );
});

test.each([
  ["scattered", (i) => Math.sin(i * i)],
  ["rising", (i) => i],
  ["constant", () => 1],
  ["nearly all NaN", (i) => (i % 20_000 === 7 ? i : NaN)],
  [
    "different only in their last bits",
    (i) => (i === 0 ? -1e300 : 1 + ((i * 7919) % 1000) * 2 ** -52),
  ],
])("a line of many segments, whose values are %s", (_, element) => {
  const a = DMatrix.fromFn(70_001, 1, element);
  const model = Model.of(a);
  for (const k of [1, 10]) expectTop(a, model, k, "all", k === 1);
  expect(a.argsort().data.join()).toBe(orderOf(model.values, false).join());
});

test("the indices of a sort permute the rows", () => {
  const a = DMatrix.from([3, 1, 2]);
  expect([...a.permuteRows(a.argsort())]).toEqual([1, 2, 3]);
  expect(a.argmax("all")).toEqual({ row: 0, col: 0, value: 3 });
});

test("bad input is refused", () => {
  const a = DMatrix.ones(2, 3);
  for (const k of [-1, 4, 1.5, NaN, "1", undefined]) {
    expect(() => a.topK(k, "rows")).toThrow(ArgumentError);
  }
  expect(() => a.sort("rows", { descending: 1 })).toThrow(ArgumentError);
  expect(() => a.argmin("diagonal")).toThrow(ArgumentError);
  const z = a.astype("complex64");
  for (const call of [() => z.topK(1), () => z.argsort(), () => z.argmax("rows")]) {
    expect(call).toThrow(DTypeError);
  }
});
