import fc from "fast-check";
import { ArgumentError, DMatrix, DTypeError, MovedError } from "householder";
import { describe, expect, test } from "vitest";
import { seeded } from "../support/dense.js";
import { layouts, writableLayouts } from "../support/arbitraries.js";
import {
  elementsOf,
  exactMatrix,
  forEachDraw,
  laidOut,
  linesOf,
  onEachThreadCount,
  ORDERED,
} from "../support/exact.js";
import { isIntegerType } from "../support/model.js";

const SPECIALS = [NaN, Infinity, -Infinity, 0, -0, 5e-324, -5e-324, 1e-45, Number.MAX_VALUE];

/** Floating matrices are half special values, among them NaN of both signs. */
function unsorted(dtype, nrows, ncols, seed) {
  if (isIntegerType(dtype)) return exactMatrix(dtype, nrows, ncols, seed);
  const uniform = seeded(seed);
  const element = () => SPECIALS[Math.floor(20 * uniform())] ?? uniform() - 0.5;
  const a = DMatrix.fromFn(nrows, ncols, element, { dtype });
  const bytes = new Uint8Array(a.data.buffer, a.data.byteOffset, a.data.byteLength);
  for (let i = 0; i < a.data.length; i += 2) bytes[(i + 1) * a.data.BYTES_PER_ELEMENT - 1] ^= 0x80;
  return a;
}

/** A typed array's own sort has the order that we promise. */
function inOrder(values) {
  if (typeof values[0] !== "bigint") return [...Float64Array.from(values).sort()];
  return values.toSorted((x, y) => (x < y ? -1 : Number(x > y)));
}

function expectSorted(result, original, dimension) {
  expect(result.size()).toEqual(original.size());
  const wanted = linesOf(original, dimension).flatMap(inOrder);
  const actual = linesOf(result, dimension).flat();
  expect(actual.findIndex((value, i) => !Object.is(value, wanted[i]))).toBe(-1);
}

const shape = fc.oneof(
  fc.tuple(fc.nat(9), fc.nat(9)),
  fc.constantFrom([6, 6], [37, 1], [1, 37], [40, 35], [600, 2], [3, 600]),
);
const cases = { shape, seed: fc.nat(), dimension: fc.constantFrom("all", "rows", "cols") };

describe.each(ORDERED)("%s", (dtype) => {
  test("sorted leaves its operand alone", () => {
    forEachDraw({ ...cases, layout: layouts }, 50, ({ shape, seed, dimension, layout }) => {
      const original = unsorted(dtype, ...shape, seed);
      const a = layout === "owned" ? original.clone() : laidOut(original, layout);
      expectSorted(a.sorted(dimension), original, dimension);
      expect(elementsOf(a).join()).toBe(elementsOf(original).join());
    });
  });

  test("many short columns, of every length up to 70 and either side of 512", () => {
    for (const nrows of [...Array(70).keys(), 255, 257, 512, 513]) {
      const a = unsorted(dtype, nrows, 67, nrows);
      expectSorted(a.sorted("cols"), a, "cols");
    }
  });

  test("a few long columns, which take a network's deepest merges", () => {
    const ncols = dtype === "int16" ? 24 : 13;
    for (const nrows of [1025, 4096]) {
      const a = unsorted(dtype, nrows, ncols, nrows);
      expectSorted(a.sorted("cols"), a, "cols");
    }
  });

  test("sort writes only inside its view", () => {
    forEachDraw({ ...cases, layout: writableLayouts }, 50, ({ shape, seed, dimension, layout }) => {
      const original = unsorted(dtype, ...shape, seed);
      const a = laidOut(original, layout);
      expect(a.sort(dimension)).toBe(a);
      expectSorted(a, original, dimension);
      expect(a.data.join()).toBe(laidOut(a, layout).data.join());
    });
  });
});

test.each(["float32", "float64", "int16", "int64"])(
  "a long %s sequence, on any threads",
  (dtype) => {
    const a = isIntegerType(dtype)
      ? DMatrix.fromUniformRandom(-3e4, 3e4, 600, 560, { seed: 1 }).astype(dtype)
      : unsorted(dtype, 600, 560, 1);
    const wanted = a.data.toSorted();
    for (const { data } of onEachThreadCount(() => a.sorted())) {
      expect(data.findIndex((value, i) => !Object.is(value, wanted[i]))).toBe(-1);
    }
  },
);

test("many rows and columns are shared among threads", () => {
  const a = unsorted("float64", 150, 170, 2);
  for (const dimension of ["rows", "cols"]) expectSorted(a.sorted(dimension), a, dimension);
});

test("a long int128 sequence with many repeats", () => {
  const pool = elementsOf(exactMatrix("int128", 5, 1, 1)).flatMap((x) => [x, x ^ 1n]);
  const a = DMatrix.fromFn(3000, 1, (i) => pool[(i * i + (i >> 3)) % 10], { dtype: "int128" });
  expectSorted(a.sorted(), a, "all");
});

test("infinities stay infinite at every length", () => {
  for (let n = 1; n < 300; n += 7) {
    expect(DMatrix.fromValue(Infinity, n, 1).set(0, -Infinity).sorted().absMin()).toBe(Infinity);
  }
});

test("intoSorted moves the storage", () => {
  const a = DMatrix.fromRows([
    [3, 1],
    [2, 0],
  ]);
  const { data } = a;
  expect(() => a.intoSorted("diagonal")).toThrow(ArgumentError);
  const sorted = a.intoSorted("rows");
  expect(sorted.data).toBe(data);
  expect(sorted.toArray()).toEqual([
    [1, 3],
    [0, 2],
  ]);
  expect(() => a.sum()).toThrow(MovedError);
});

test("complex numbers have no order", () => {
  const a = DMatrix.ones(2, 2, { dtype: "complex128" });
  for (const name of ["sort", "sorted", "intoSorted"]) expect(() => a[name]()).toThrow(DTypeError);
});
