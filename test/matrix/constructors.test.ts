import {
  ArgumentError,
  complex,
  DMatrix,
  DTypeError,
  DVector,
  LimitError,
  Matrix,
  MatrixView,
  MatrixViewMut,
  SCVector,
  ShapeError,
  SMatrix,
  SRVector,
  VecType,
} from "householder";
import { describe, expect, it } from "vitest";
import { build, filledShapes, forAll, spec } from "../support/arbitraries.js";
import { DTYPES, expectMatrix, Model } from "../support/model.js";

describe.each([
  ["DMatrix", DMatrix],
  ["SMatrix", SMatrix],
])("%s", (name, Class) => {
  it("makes constant matrices", () =>
    forAll(spec(), (given) => {
      const { model } = build(given);
      const { dtype, nrows, ncols } = model;
      const options = { dtype, shared: given.layout === "shared" };
      const value = model.values[0] ?? 1;
      const made = [
        [Class.zeros(nrows, ncols, options), () => 0],
        [Class.ones(nrows, ncols, options), () => 1],
        [Class.identity(nrows, ncols, options), (_, i, j) => Number(i === j)],
        [Class.fromValue(value, nrows, ncols, options), () => value],
      ];
      for (const [matrix, element] of made) {
        expectMatrix(matrix, model.map(element));
        expect(matrix.constructor.name).toBe(name);
        expect(matrix.data.buffer instanceof SharedArrayBuffer).toBe(options.shared);
      }
    }));

  it("reads elements from arrays, typed arrays, vectors and functions", () =>
    forAll(
      spec({ shape: filledShapes }),
      (given) => {
        const { matrix, model } = build(given);
        const { dtype, nrows, ncols } = model;
        const made = [
          Class.fromColSlice(model.values, nrows, ncols, { dtype }),
          Class.fromRowSlice(model.transposed().values, nrows, ncols, { dtype }),
          Class.fromColSlice(matrix.toColMajor(), nrows, ncols, { dtype }),
          Class.fromRowSlice(matrix.toRowMajor(), nrows, ncols, { dtype }),
          Class.fromRows(model.rows(), { dtype }),
          Class.fromCols(new Set(model.transposed().rows()), { dtype }),
          Class.fromRows(matrix.iterRows()),
          Class.fromCols([...matrix.iterCols()]),
          Class.fromFn(nrows, ncols, (i, j) => model.get(i, j), { dtype }),
        ];
        for (const result of made) expectMatrix(result, model);
        const diagonal = new Model(dtype, nrows, nrows, (i, j) => (i === j ? model.get(i, 0) : 0));
        if (nrows <= 40) expectMatrix(Class.fromDiag(matrix.col(0)), diagonal);
      },
      60,
    ));

  it("takes options in place of the identity's second size", () => {
    expect(Class.identity(2, { dtype: "int64" }).toArray()).toEqual([
      [1n, 0n],
      [0n, 1n],
    ]);
    expect(Class.identity(3).size()).toEqual([3, 3]);
  });

  it.each([-1, 1.5, NaN, Infinity, "2", 2n, null, undefined])("refuses the size %s", (size) => {
    expect(() => Class.zeros(size, 2)).toThrow(ArgumentError);
    expect(() => Class.fromFn(2, size, () => 0)).toThrow(ArgumentError);
  });

  it("refuses other bad arguments", () => {
    expect(() => Class.zeros(2 ** 30, 2 ** 30)).toThrow(LimitError);
    expect(() => Class.zeros(0, 1e300)).toThrow(LimitError);
    expect(() => Class.zeros(1, 1, { dtype: "uint8" })).toThrow(DTypeError);
    expect(() => Class.zeros(1, 1, "float32")).toThrow(ArgumentError);
    expect(() => Class.fromRows([[1, 2], [3]])).toThrow(ShapeError);
    expect(() => Class.fromRows([1, 2])).toThrow(ArgumentError);
    expect(() => Class.fromRows("12")).toThrow(ArgumentError);
    expect(() => Class.fromRows(null)).toThrow(ArgumentError);
    expect(() => Class.fromRows([["1"]])).toThrow(DTypeError);
    expect(() => Class.fromRows([new Array(2)])).toThrow(DTypeError);
    expect(() => Class.fromRows([DMatrix.ones(2, 2)])).toThrow(ShapeError);
    expect(() => Class.fromRows([DVector.ones(2)], { dtype: "int8" })).toThrow(/astype/);
    expect(() => Class.fromColSlice([1, 2, 3], 2, 2)).toThrow(ShapeError);
    expect(() => Class.fromValue(complex(1, 1), 1, 1)).toThrow(DTypeError);
    expect(() => Class.fromFn(1, 1, 5)).toThrow(ArgumentError);
  });
});

it("copies each row of a generator that reuses its buffer", () => {
  function* rows() {
    const row = new Float64Array(2);
    for (const value of [1, 2]) yield row.fill(value);
  }
  expect(DMatrix.fromRows(rows()).toArray()).toEqual([
    [1, 1],
    [2, 2],
  ]);
});

it.each(DTYPES.filter((dtype) => dtype.startsWith("int")))(
  "%s takes only what it holds",
  (dtype) => {
    const limit = 2 ** (Number(dtype.slice(3)) - 1);
    expect(Number(DMatrix.fromValue(-limit, 1, 1, { dtype }).get(0))).toBe(-limit);
    for (const value of [limit, -2 * limit, 0.5, NaN, BigInt(limit)]) {
      expect(() => DMatrix.fromValue(value, 1, 1, { dtype })).toThrow(DTypeError);
    }
  },
);

it("makes vectors of either orientation", () => {
  expect(DVector.zeros(2).toArray()).toEqual([[0], [0]]);
  expect(DVector.ones(2, VecType.Row, { dtype: "int64" }).toArray()).toEqual([[1n, 1n]]);
  expect(DVector.ones(1, undefined, { dtype: "int8" }).dtype).toBe("int8");
  expect(DVector.fromValue(7, 2, { dtype: "int64" }).toArray()).toEqual([[7n], [7n]]);
  expect(DVector.fromSlice([1, 2], "row").toArray()).toEqual([[1, 2]]);
  expect(DVector.fromUniformRandom(0, 1, 3, "row", { seed: 1 }).toArray()).toEqual(
    DMatrix.fromUniformRandom(0, 1, 1, 3, { seed: 1 }).toArray(),
  );
  expect(SRVector.fromSlice([1, 2]).toArray()).toEqual([[1, 2]]);
  expect(SCVector.fromNormalRandom(0, 1, 3).size()).toEqual([3, 1]);
  expect(SCVector.ones(3)).toBeInstanceOf(SMatrix);
  expect(() => DVector.zeros(2, "rows")).toThrow(ArgumentError);
});

it("answers instanceof", () => {
  const classes = [DMatrix, SMatrix, MatrixViewMut, MatrixView];
  const answers = (value) => classes.map((Class) => value instanceof Class);
  expect(answers(DMatrix.zeros(1, 1))).toEqual([true, false, true, true]);
  expect(answers(SMatrix.zeros(1, 1))).toEqual([false, true, true, true]);
  expect(answers(DMatrix.zeros(1, 1).tMut())).toEqual([false, false, true, true]);
  expect(answers(DMatrix.zeros(1, 1).t())).toEqual([false, false, false, true]);
});

it.each([DMatrix, SMatrix, Matrix, MatrixView, MatrixViewMut])("refuses new", (Class) => {
  for (const args of [[], [2, 2], [[[1]]], [DMatrix.ones(1, 1).toRawParts()]]) {
    expect(() => new Class(...args)).toThrow(ArgumentError);
  }
});
