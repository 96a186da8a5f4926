import fc from "fast-check";
import { ArgumentError, complex, DMatrix } from "householder";
import { describe, expect, it } from "vitest";
import { build, filledShapes, forAll, layouts, spec } from "../support/arbitraries.js";
import { conjugated, isIntegerType, lanes, realize, stored } from "../support/model.js";

const squares = fc.integer({ min: 2, max: 40 }).map((n): [number, number] => [n, n]);

/** The model in a layout, with one element replaced. */
function changed(model, layout, position, value) {
  const copy = model.map((x) => x);
  copy.values[position % copy.values.length] = stored(model.dtype, value);
  return realize(copy, layout).matrix;
}

it("equals finds one differing element in any two layouts", () =>
  forAll(
    fc.tuple(spec({ shape: filledShapes, flavour: "small" }), layouts, fc.nat()),
    ([given, layout, k]) => {
      const { matrix, model } = build(given);
      const other = changed(model, layout, k, 100);
      expect(matrix.equals(realize(model, layout).matrix)).toBe(true);
      expect([matrix.equals(other), matrix.approxEquals(other)]).toEqual([false, false]);
      expect(matrix.approxEquals(other, { atol: 90 })).toBe(false);
      expect(matrix.approxEquals(other, { atol: 110 })).toBe(true);
    },
  ));

it("finds one NaN or Infinity in either part", () => {
  const values = fc.constantFrom(
    NaN,
    Infinity,
    -Infinity,
    3e38,
    complex(0, NaN),
    complex(0, Infinity),
  );
  forAll(
    fc.tuple(spec({ shape: filledShapes, flavour: "finite" }), fc.nat(), values),
    ([given, k, value]) => {
      const { dtype, layout } = given;
      const parts = isIntegerType(dtype) ? [1] : lanes(dtype, stored(dtype, value));
      const matrix = changed(build(given).model, layout, k, isIntegerType(dtype) ? 1 : value);
      expect(matrix.hasNaN()).toBe(parts.some(Number.isNaN));
      expect(matrix.isAllFinite()).toBe(parts.every(Number.isFinite));
    },
  );
});

it("recognizes diagonal and Hermitian matrices", () =>
  forAll(fc.tuple(spec({ shape: squares, flavour: "small" }), fc.nat()), ([given, k]) => {
    const { model } = build(given);
    const { layout, nrows: n } = given;
    const isOnDiagonal = (k % (n * n)) % (n + 1) === 0;
    const diagonal = model.map((x, i, j) => (i === j ? x : 0));
    const hermitian = model.map((x, i, j) => (i > j ? x : i < j ? conjugated(model.get(j, i)) : 1));
    expect(
      realize(diagonal, layout)
        .matrix.rows(0, n - 2)
        .isDiagonal(),
    ).toBe(true);
    expect(changed(diagonal, layout, k, 100).isDiagonal()).toBe(isOnDiagonal);
    expect(realize(hermitian, layout).matrix.isHermitian()).toBe(true);
    expect(changed(hermitian, layout, k, 100).isHermitian()).toBe(isOnDiagonal);
    expect(changed(hermitian, layout, k, 100).isHermitian({ tol: 110 })).toBe(true);
  }));

describe.each([1, 11])("%i rows and columns", (n) => {
  const of = (value, dtype = "float64") => DMatrix.fromValue(value, n, n, { dtype });

  it("compares special values as === does", () => {
    expect([of(0).equals(of(-0)), of(NaN).equals(of(NaN))]).toEqual([true, false]);
    expect(of(Infinity).approxEquals(of(Infinity))).toBe(true);
    expect(of(Infinity).approxEquals(of(1e308), { rtol: 1 })).toBe(false);
    expect(of(2n ** 100n, "int128").equals(of(2n ** 101n, "int128"))).toBe(false);
    expect(of(2n ** 62n, "int64").approxEquals(of(2n ** 62n + 2n, "int64"), { atol: 1 })).toBe(
      false,
    );
    const huge = (im) => of(complex(1.7e308, im), "complex128");
    expect([huge(1.7e308).isAllFinite(), huge(1.7e308).approxEquals(huge(1.6e308))]).toEqual([
      true,
      false,
    ]);
    expect(of(complex(1, 1), "complex64").isHermitian()).toBe(false);
  });

  it("has tolerances that suit the precision", () => {
    expect([1e-10, 1e-8].map((gap) => of(1).approxEquals(of(1 + gap)))).toEqual([true, false]);
    expect([1e-13, 1e-11].map((gap) => of(0).approxEquals(of(gap)))).toEqual([true, false]);
    expect(of(1, "float32").approxEquals(of(1 + 1e-6, "float32"))).toBe(true);
    expect(of(100).approxEquals(of(101), { rtol: 0.01 })).toBe(true);
  });
});

it("calls other shapes unequal, and refuses other dtypes", () => {
  const m = DMatrix.ones(2, 3);
  expect([m.equals(m.t()), m.approxEquals(m.t()), m.isHermitian()]).toEqual([false, false, false]);
  expect(() => m.equals(m.astype("float32"))).toThrow(/astype/);
  expect(() => m.approxEquals(m, { rtol: -1 })).toThrow(ArgumentError);
});
