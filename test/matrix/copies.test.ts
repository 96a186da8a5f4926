import fc from "fast-check";
import { ArgumentError, complex, DMatrix, DTypeError, ShapeError, SMatrix } from "householder";
import { describe, expect, it } from "vitest";
import { build, filledShapes, forAll, spec, specs } from "../support/arbitraries.js";
import {
  bitsOf,
  conjugated,
  DTYPES,
  expectMatrix,
  isIntegerType,
  lanes,
  Model,
  randomModel,
  realize,
} from "../support/model.js";

const REAL_TYPES = { complex64: "float32", complex128: "float64" };

/** Shapes that span several of the addon's pieces, and so its threads. */
const largeShapes = fc.constantFrom<[number, number][]>([300, 250], [70000, 2]);

function checkCopies([given, k]) {
  const { matrix, model } = build(given);
  const { dtype, nrows, ncols } = model;
  const real = REAL_TYPES[dtype] ?? dtype;
  const copies = [
    [matrix.clone(), model],
    [matrix.toDMatrix(), model],
    [matrix.toSMatrix(nrows, ncols), model],
    [matrix.transpose(), model.transposed()],
    [matrix.conjugate(), model.map(conjugated)],
    [matrix.adjoint(), model.map(conjugated).transposed()],
    [matrix.real(), model.map((value) => value.re ?? value, real)],
    [matrix.imag(), model.map((value) => value.im ?? 0, real)],
    [
      matrix.reshape(ncols, nrows),
      new Model(dtype, ncols, nrows, (i, j) => model.values[i + j * ncols]),
    ],
    [matrix.tril(k), model.map((value, i, j) => (j - i <= k ? value : 0))],
    [matrix.triu(k), model.map((value, i, j) => (j - i >= k ? value : 0))],
    [matrix.triu(), model.map((value, i, j) => (j >= i ? value : 0))],
  ];
  for (const [copy, wanted] of copies) {
    expectMatrix(copy, wanted);
    expect(copy.data === matrix.data).toBe(false);
  }
}

const diagonals = fc.oneof(fc.integer({ min: -12, max: 12 }), fc.constantFrom(-1e20, 1e20));

it("copies in every orientation", () => forAll(fc.tuple(spec(), diagonals), checkCopies));

it("copies large matrices", () =>
  forAll(
    fc.tuple(spec({ shape: largeShapes, dtypes: ["float32"] }), fc.constant(-7)),
    checkCopies,
    1,
  ));

it("lists its elements", () =>
  forAll(
    spec(),
    (given) => {
      const { matrix, model } = build(given);
      const flat = ({ values }) => values.flatMap((value) => lanes(model.dtype, value));
      expect(matrix.toArray()).toEqual(model.rows());
      expect([...matrix.toColMajor()]).toEqual(flat(model));
      expect([...matrix.toRowMajor()]).toEqual(flat(model.transposed()));
      expect([...matrix]).toEqual(model.values);
      const places = model.values.map((value, k) => [
        k % model.nrows,
        Math.floor(k / model.nrows),
        value,
      ]);
      expect([...matrix.entries()]).toEqual(places);
      expect([matrix.length, matrix.isEmpty(), matrix.isSquare()]).toEqual([
        places.length,
        places.length === 0,
        model.nrows === model.ncols,
      ]);
    },
    60,
  ));

it("selects rows and columns", () => {
  const indices = fc.array(fc.nat(), { maxLength: 20, size: "max" });
  forAll(fc.tuple(spec({ shape: filledShapes }), indices, indices), ([given, is, js]) => {
    const { matrix, model } = build(given);
    const { dtype, nrows, ncols } = model;
    const [rows, cols] = [is.map((i) => i % nrows), Int32Array.from(js, (j) => j % ncols)];
    expectMatrix(
      matrix.select(rows, cols),
      new Model(dtype, rows.length, cols.length, (i, j) => model.get(rows[i], cols[j])),
    );
    expectMatrix(
      matrix.selectRows(rows),
      new Model(dtype, rows.length, ncols, (i, j) => model.get(rows[i], j)),
    );
    expectMatrix(
      matrix.selectCols(cols),
      new Model(dtype, nrows, cols.length, (i, j) => model.get(i, cols[j])),
    );
  });
});

it("joins matrices", () =>
  forAll(
    specs(2),
    (given) => {
      const [a, b] = given.map(build);
      const { dtype, nrows, ncols } = a.model;
      const models = [a.model, b.model, a.model];
      expectMatrix(
        a.matrix.hcat(b.matrix, a.matrix),
        new Model(dtype, nrows, 3 * ncols, (i, j) =>
          models[Math.floor(j / ncols)].get(i, j % ncols),
        ),
      );
      expectMatrix(
        a.matrix.vcat(b.matrix),
        new Model(dtype, 2 * nrows, ncols, (i, j) =>
          models[Math.floor(i / nrows)].get(i % nrows, j),
        ),
      );
    },
    60,
  ));

it("refuses what does not fit", () => {
  const m = SMatrix.ones(2, 3);
  expect(() => m.hcat(m.t())).toThrow("hcat: expected equally many rows, got 2×3 and 3×2");
  expect(() => m.vcat(m.t())).toThrow(ShapeError);
  expect(() => m.vcat(m.astype("int8"))).toThrow(/astype/);
  expect(() => m.reshape(4, 2)).toThrow(ShapeError);
  expect(() => m.toSMatrix(3, 2)).toThrow(ShapeError);
  expect(() => m.tril(0.5)).toThrow(ArgumentError);
  expect(() => m.select([0])).toThrow(ArgumentError);
  expect(() => m.astype()).toThrow(DTypeError);
  expect(m.hcat(m)).toBeInstanceOf(SMatrix);
  expect(m.hcat(m.toDMatrix())).toBeInstanceOf(DMatrix);
});

describe.each([1, 120])("astype of %i elements", (n) => {
  const convert = (value, from, to) =>
    DMatrix.fromValue(value, n, 1, { dtype: from })
      .astype(to)
      .get(n - 1);

  it.each(DTYPES)("converts %s to every dtype", (from) => {
    for (const to of DTYPES) {
      const keepsImaginary = to in REAL_TYPES;
      const random = randomModel(from, n, 1, 5, isIntegerType(from) ? "special" : "finite");
      const source = isIntegerType(from)
        ? random
        : random.map((x) => (keepsImaginary ? x : 127 * (x.re ?? x)));
      const wanted = source.map((value) => {
        if (!isIntegerType(to)) return keepsImaginary ? value : (value.re ?? value);
        return isIntegerType(from) ? value : Math.trunc(value.re ?? value);
      }, to);
      for (const layout of ["owned", "bothReversed", "adjoint"]) {
        expectMatrix(realize(source, layout).matrix.astype(to), wanted);
      }
    }
  });

  it.each(DTYPES.filter(isIntegerType))("refuses floats that %s cannot hold", (to) => {
    const limit = 2 ** (bitsOf(to) - 1);
    const largest = limit * (1 - 2 ** -53);
    expect(Number(convert(-limit, "float64", to))).toBe(-limit);
    expect(Number(convert(largest, "float64", to))).toBe(Math.trunc(largest));
    for (const value of [NaN, Infinity, -Infinity, limit, -limit * (1 + 2 ** -52) - 1]) {
      expect(() => convert(value, "float64", to)).toThrow(DTypeError);
    }
  });

  it("refuses to drop an imaginary part, and says where it is", () => {
    const m = DMatrix.zeros(n, 1, { dtype: "complex128" }).set(n - 1, complex(1, 1e-300));
    expect(() => m.astype("float32")).toThrow(`imaginary part 1e-300 at (${n - 1}, 0)`);
    expect(() => convert(complex(1, NaN), "complex64", "int8")).toThrow(DTypeError);
    expect(convert(complex(NaN, -0), "complex64", "float64")).toBeNaN();
  });

  it("rounds a wide integer once", () => {
    expect(convert(2n ** 60n + 2n ** 36n + 1n, "int64", "float32")).toBe(2 ** 60 + 2 ** 37);
    expect(convert(-(2n ** 100n + 2n ** 76n + 1n), "int128", "float32")).toBe(
      -(2 ** 100 + 2 ** 77),
    );
    expect(convert(2n ** 64n + 2n ** 11n + 1n, "int128", "float64")).toBe(2 ** 64 + 2 ** 12);
    expect(convert(2n ** 80n + 2n ** 27n + 1n, "int128", "float64")).toBe(2 ** 80 + 2 ** 28);
  });
});
