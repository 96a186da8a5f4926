import fc from "fast-check";
import { ArgumentError, complex, DMatrix } from "householder";
import { describe, expect, test } from "vitest";
import { layouts } from "../support/arbitraries.js";
import { FLOATS, isComplexType, randomMatrix, roundoff } from "../support/dense.js";
import {
  elementsOf,
  exactMatrix,
  forEachDraw,
  laidOut,
  linesOf,
  onEachThreadCount,
} from "../support/exact.js";
import { DTYPES } from "../support/model.js";

const KINDS = ["fro", "max", "one", "inf", "two", "nuclear"];
const magnitude = (x) => (typeof x === "object" ? Math.hypot(x.re, x.im) : Math.abs(Number(x)));

function expectClose(actual: number, wanted: number, tolerance: number) {
  expect(Math.abs(actual - wanted)).toBeLessThanOrEqual(tolerance * wanted);
}

test.each(DTYPES)("norms of %s agree with their definitions", (dtype) => {
  const side = fc.constantFrom(0, 1, 2, 5, 11, 16, 17, 40);
  forEachDraw(
    { m: side, n: side, layout: layouts, seed: fc.nat() },
    40,
    ({ m, n, layout, seed }) => {
      const a = laidOut(exactMatrix(dtype, m, n, seed), layout);
      const sizes = elementsOf(a).map(magnitude);
      const sums = (dimension) =>
        linesOf(a, dimension).map((line) => line.reduce((sum, x) => sum + magnitude(x), 0));
      expectClose(a.norm(), Math.hypot(...sizes), 1e-14);
      expectClose(a.norm("max"), Math.max(0, ...sizes), 1e-15);
      expectClose(a.norm("one"), Math.max(0, ...sums("cols")), 1e-14);
      expectClose(a.norm("inf"), Math.max(0, ...sums("rows")), 1e-14);
    },
  );
});

describe.each(FLOATS)("%s", (dtype) => {
  const unit = (x) => (isComplexType(dtype) ? complex(0, x) : x);

  test.each([2, 20])("nothing overflows or underflows at order %i", (n) => {
    const isSingle = roundoff(dtype) > 1e-10;
    for (const scale of isSingle ? [2 ** 120, 1, 2 ** -126] : [2 ** 1015, 1e-160, 1, 2 ** -1022]) {
      // Orthogonal rows of lengths 5 and 10.
      const rows = [
        [3, 4],
        [8, -6],
      ];
      const a = DMatrix.fromFn(n, n, (i, j) => unit((rows[i]?.[j] ?? 0) * scale), { dtype });
      const wanted = { fro: Math.sqrt(125), max: 8, one: 11, inf: 14, two: 10, nuclear: 15 };
      for (const kind of KINDS)
        expectClose(a.norm(kind), wanted[kind] * scale, 30 * roundoff(dtype));
    }
  });

  test.each([2, 20])("NaN beats Infinity, which beats the rest, at order %i", (n) => {
    const a = randomMatrix(dtype, n, n).set(0, 1, -Infinity);
    expect(KINDS.map((kind) => a.norm(kind))).toEqual(KINDS.map(() => Infinity));
    a.set(1, 0, NaN);
    expect(KINDS.map((kind) => a.norm(kind))).toEqual(KINDS.map(() => NaN));
  });
});

test("the singular norms of a vector, an empty matrix and integers", () => {
  for (const kind of ["two", "nuclear"]) {
    expect(DMatrix.fromRows([[3, 4]]).norm(kind)).toBe(5);
    expect(DMatrix.zeros(0, 3).norm(kind)).toBe(0);
    expect(DMatrix.fromValue(-128, 2, 2, { dtype: "int8" }).norm(kind)).toBeCloseTo(256, 11);
  }
});

test("norms do not depend on the number of threads", () => {
  const a = randomMatrix("float64", 600, 500);
  for (const kind of ["fro", "one", "inf"])
    expect(new Set(onEachThreadCount(() => a.norm(kind))).size).toBe(1);
});

test("an unknown kind is refused", () => {
  for (const kind of [2, "2", null])
    expect(() => DMatrix.ones(2, 2).norm(kind)).toThrow(ArgumentError);
});
