import {
  ArgumentError,
  complex,
  DMatrix,
  DTypeError,
  IndexError,
  MatrixViewMut,
  MovedError,
  scalars,
  ShapeError,
  sin,
  SMatrix,
} from "householder";
import { inspect } from "node:util";
import { expect, test } from "vitest";
import { build, forAll, spec, specs } from "../support/arbitraries.js";
import { conjugated, DTYPES, expectMatrix, Model, stored } from "../support/model.js";

test("map, tile and blocks", () => {
  forAll(
    specs(2),
    ([first, second]) => {
      const [a, b] = [build(first), build({ ...second, ncols: second.seed % 4 })];
      const { dtype, nrows, ncols } = first;
      const flipped = (_, i, j) => a.model.get(nrows - 1 - i, j);
      expectMatrix(a.matrix.map(flipped), a.model.map(flipped));
      const [r, c] = [first.seed % 4, second.seed % 4];
      const repeated = (i, j) => a.model.get(i % nrows, j % ncols);
      expectMatrix(a.matrix.tile(r, c), new Model(dtype, r * nrows, c * ncols, repeated));

      const width = b.model.ncols;
      const beside = (x, y, i, j) => (j < x.ncols ? x.get(i, j) : y.get(i, j - x.ncols));
      const joined = (i, j) =>
        i < nrows ? beside(a.model, b.model, i, j) : beside(b.model, a.model, i - nrows, j);
      const blocks = DMatrix.fromBlocks([
        [a.matrix, b.matrix],
        [b.matrix, a.matrix],
      ]);
      expectMatrix(blocks, new Model(dtype, 2 * nrows, ncols + width, joined));
      const diagonal = (i, j) =>
        i < nrows !== j < ncols ? 0 : beside(a.model, b.model, i % nrows, j);
      expectMatrix(
        DMatrix.blockDiag([a.matrix, b.matrix]),
        new Model(dtype, 2 * nrows, ncols + width, diagonal),
      );
    },
    60,
  );
});

test("toeplitz and vandermonde", () => {
  forAll(
    spec({ flavour: "small" }),
    (drawn) => {
      const { dtype, nrows, ncols } = drawn;
      const col = build({ ...drawn, ncols: 1 });
      const row = build({ ...drawn, nrows: 1, seed: drawn.seed + 1 });
      const [down, across] = [col.model.values, row.model.values];
      const wanted = new Model(dtype, nrows, ncols, (i, j) =>
        i >= j ? down[i - j] : across[j - i],
      );
      expectMatrix(DMatrix.toeplitz(col.matrix, row.matrix), wanted);
      expectMatrix(DMatrix.toeplitz(down, across, { dtype }), wanted);
      const mirrored = (i, j) => (i >= j ? down[i - j] : conjugated(down[j - i]));
      expectMatrix(DMatrix.toeplitz(down, { dtype }), new Model(dtype, nrows, nrows, mirrored));
      const { one, mul } = scalars(dtype);
      const power = (i, j) => (j === 0 ? one : j === 1 ? down[i] : mul(power(i, j - 1), down[i]));
      expectMatrix(
        DMatrix.vandermonde(col.matrix, ncols % 6),
        new Model(dtype, nrows, ncols % 6, power),
      );
    },
    60,
  );
  expect([...DMatrix.vandermonde([2, 3], { dtype: "int64" })]).toEqual([1n, 1n, 2n, 3n]);
});

test("linspace has exact ends", () => {
  expect(DMatrix.linspace(0, 1, 5).toArray()).toEqual([[0], [0.25], [0.5], [0.75], [1]]);
  expect(DMatrix.linspace(0.1, 0.7, 50).get(49)).toBe(0.7);
  expect([0, 1].map((n) => [...DMatrix.linspace(3, 4, n)])).toEqual([[], [3]]);
  expect([...DMatrix.linspace(-1.5e308, 1.5e308, 3)]).toEqual([-1.5e308, 0, 1.5e308]);
  expect([...DMatrix.linspace(4, 0, 3, { dtype: "int64" })]).toEqual([4n, 2n, 0n]);
  expect(DMatrix.linspace(0, complex(2, 4), 3, { dtype: "complex64" }).get(1)).toEqual(
    complex(1, 2),
  );
});

test("wrap reads and writes row-major memory where it lies", () => {
  const data = Float32Array.of(1, 2, 3, 4, 5, 6);
  const view = DMatrix.wrap(data, 2, 3, { order: "row" });
  expect(view.constructor).toBe(MatrixViewMut);
  expect([...view.row(1)]).toEqual([4, 5, 6]);
  view.set(0, 2, 9);
  expect(data[2]).toBe(9);
  expect(SMatrix.wrap(data, 2, 3)).toBeInstanceOf(SMatrix);
  expect(SMatrix.wrap(data, 2, 3, { order: "row" }).clone()).toBeInstanceOf(SMatrix);
  expect(DMatrix.wrap(data, 1, 3, { order: "row", dtype: "complex64" }).get(0, 2)).toEqual(
    complex(5, 6),
  );
  expect(DMatrix.wrap(new Int8Array(0), 3, 0, { order: "row" }).size()).toEqual([3, 0]);
});

test.each(["float32", "complex128"])("an array serves as a %s vector", async (dtype) => {
  const a = DMatrix.fromNormalRandom(0, 1, 3, 3, { dtype, seed: 1 });
  const list = [1, 2, 3];
  const b = DMatrix.from(list, { dtype });
  const calls = [
    ...["matmul", "matmulAsync", "solve", "solveAsync", "solveTriangular", "lstsq"].map((name) => [
      a,
      name,
    ]),
    ...["dot", "cross", "outer", "angle"].map((name) => [a.row(0), name]),
    [a.lu(), "solve"],
    [a.qr(), "solve"],
  ];
  for (const [owner, name] of calls) {
    expect(await owner[name](list), name).toEqual(await owner[name](b));
    expect(await owner[name](Int32Array.from(list)), name).toEqual(await owner[name](b));
  }
  expect(() => a.solve([1, 2])).toThrow(ShapeError);
  expect(() => a.solve([1, 2, "3"])).toThrow(DTypeError);
  const hostile = Object.defineProperty([1, 2, 3], 0, { get: () => (a.dispose(), 1) });
  expect(() => a.matmul(hostile)).toThrow(MovedError);
});

test.each(DTYPES)("the scalars of %s", (dtype) => {
  const { zero, one, add, sub, mul, div, neg, conj, abs } = scalars(dtype);
  const results = [zero, one, add(100, 100), sub(2, 5), mul(-7, 90), div(7, 2), add(neg(3), 0)];
  const half = dtype.startsWith("int") ? 3 : 3.5;
  expect(results).toEqual([0, 1, 200, -3, -630, half, -3].map((x) => stored(dtype, x)));
  expect(Number(abs(conj(-4)))).toBe(4);
  expect(() => add("1", 1)).toThrow(DTypeError);
});

test("scalars round, divide and conjugate as matrices do", () => {
  expect(scalars("float32").div(1, 3)).toBe(Math.fround(1 / 3));
  expect(() => scalars("int32").div(1, 0)).toThrow(ArgumentError);
  const { mul, div, conj, abs } = scalars("complex128");
  const z = complex(3, 4);
  expect([mul(z, z), div(mul(z, z), z), conj(z), abs(z)]).toEqual([
    complex(-7, 24),
    z,
    complex(3, -4),
    5,
  ]);
  expect(() => scalars("uint8")).toThrow(DTypeError);
});

test("an expression prints its shape and formula, however long", () => {
  const a = DMatrix.ones(2, 3);
  expect(inspect(a.lazy().mul(2).add(sin(a)))).toBe(
    "Expr 2×3 float64: add(mul(matrix, 2), sin(matrix))",
  );
  let long = a.lazy();
  for (let k = 0; k < 10_000; k++) long = long.mul(long);
  expect(inspect(long)).toMatch(/^Expr 2×3 float64: mul\(.{20,400}…\)$/);
});

test("bad input is refused, in words that say why", () => {
  const a = DMatrix.ones(2, 3);
  expect(a.submatrix(1, 1, 1, 1).item()).toBe(1);
  const refusals = [
    [IndexError, /ranges include both ends/, () => a.rows(0, 2)],
    [ShapeError, /ragged/, () => SMatrix.fromRows([[1, 2], [3]])],
    [ShapeError, /ragged/, () => DMatrix.fromBlocks([[a, a], [a]])],
    [ShapeError, /ragged/, () => DMatrix.fromBlocks([[a, a.t()]])],
    [ShapeError, /1×1/, () => a.item()],
    [ShapeError, /6 entries/, () => SMatrix.wrap(new Float64Array(5), 2, 3, { order: "row" })],
    [ShapeError, /vector/, () => DMatrix.toeplitz(a)],
    [DTypeError, /one dtype/, () => DMatrix.blockDiag([a, a.astype("int8")])],
    [ArgumentError, /a matrix/, () => DMatrix.fromBlocks([[a, {}]])],
    [ArgumentError, /array of arrays/, () => DMatrix.fromBlocks([a])],
    [ArgumentError, /order/, () => DMatrix.wrap(new Float64Array(6), 2, 3, { order: "C" })],
    [ArgumentError, /finite/, () => DMatrix.linspace(0, Infinity, 3)],
    [ArgumentError, /integer/, () => a.tile(-1, 1)],
    [ArgumentError, /function/, () => a.map(1)],
  ];
  for (const [error, words, call] of refusals) {
    expect(call, String(call)).toThrow(error);
    expect(call).toThrow(words);
  }
});
