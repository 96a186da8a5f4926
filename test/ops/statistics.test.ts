import { complex, DMatrix } from "householder";
import { describe, expect, test } from "vitest";
import { FLOATS, isComplexType } from "../support/dense.js";
import { elementsOf } from "../support/exact.js";
import { checkCovariance, checkMean, checkSpread } from "../support/statistics.js";

const column = (values, dtype = "float64") =>
  DMatrix.fromColSlice(values, values.length, 1, { dtype });

test("the mean's rounding does not become a spread", () => {
  expect(column([0.1, 0.1, 0.1]).std()).toBe(0);
  expect(column([0.1, 0.1, 0.1]).mean()).toBe(0.1);
  expect(column([1e16, 1e16 + 2]).variance()).toBe(2);
});

test("a statistic overflows or underflows only if its value does", () => {
  for (const size of [1e155, 1e308, 1e-170, 1e-300]) {
    expect(column([size, -size]).std() / size).toBeCloseTo(Math.SQRT2, 15);
  }
  expect(column([1e155, -1e155]).variance()).toBe(Infinity);
  expect(column([1.5e308, 1.7e308]).mean()).toBe(1.6e308);
  expect(column([1e308, 1e308, -Infinity]).mean()).toBe(-Infinity);
  const covariance = column([1e19, -1e19, 1e19, -1e19, 1e19, -1e19], "float32").covariance();
  expect(covariance.get(0, 0) / 1.2e38).toBeCloseTo(1, 6);
});

test.each(["int64", "int128"])("%s is centred before it is rounded", (dtype) => {
  const times = column(
    [0n, 100n, 200n, 300n].map((step) => 17n * 10n ** 17n + step),
    dtype,
  );
  expect(times.variance()).toBe(50000 / 3);
  expect(times.covariance().get(0, 0)).toBe(50000 / 3);
  expect(column([2n ** 62n + 1n, -(2n ** 62n)], dtype).mean()).toBe(0.5);
  expect(column([2n ** 63n - 1n, 2n ** 63n - 1n, 2n ** 63n - 1n], dtype).mean()).toBe(2 ** 63);
});

describe.each(FLOATS)("%s", (dtype) => {
  const scalar = (x: number) => (isComplexType(dtype) ? complex(x, -3 * x) : x);

  test.each([3, 70, 1500])("%i equal rows have their own mean, and no spread", (m) => {
    const a = DMatrix.fromFn(m, 9, (_, j) => scalar(0.1 * j), { dtype });
    for (const [view, dimension] of [
      [a, "cols"],
      [a.h(), "rows"],
      [a.transpose(), "rows"],
    ]) {
      const first = dimension === "cols" ? view.row(0) : view.col(0);
      expect(view.mean(dimension).equals(first)).toBe(true);
      expect(elementsOf(view.std(dimension))).toEqual(Array(9).fill(0));
    }
    expect(a.covariance().norm()).toBe(0);
    expect(a.col(3).variance()).toBe(0);
  });

  test.each([4, 300])("ordinary columns keep their digits beside extreme ones, in %i rows", (m) => {
    const [huge, tiny] =
      dtype === "float32" || dtype === "complex64" ? [1e37, 1e-40] : [1e307, 1e-310];
    const columns = [(x) => x, (x) => huge * x, (x) => tiny * x, (x) => 1e6 + x, () => 0];
    const a = DMatrix.fromFn(m, 5, (i, j) => scalar(columns[j](Math.sin(i * (j + 1)))), { dtype });
    for (const dimension of ["all", "rows", "cols"]) {
      checkMean(a, dimension);
      checkSpread(a, dimension, 1);
    }
    checkCovariance(a, 1);
  });

  test.each([NaN, Infinity])("%d spoils its own line alone", (value) => {
    const a = DMatrix.fromFn(200, 2, (i, j) => scalar(j === 0 ? value : i % 2), { dtype });
    const spreads = elementsOf(a.variance("cols", { ddof: 0 }));
    expect(spreads).toEqual([NaN, isComplexType(dtype) ? 2.5 : 0.25]);
    expect(elementsOf(a.covariance().real()).map(Number.isNaN)).toEqual([true, true, true, false]);
  });
});
