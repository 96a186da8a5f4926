import { ArgumentError, complex, DMatrix, DTypeError } from "householder";
import { expect, it } from "vitest";
import { portableLog } from "../../lib/core/random.js";
import { seeded } from "../support/dense.js";
import { DTYPES } from "../support/model.js";

const N = 20_000;
const mean = (values: number[]) => values.reduce((sum, x) => sum + x, 0) / values.length;

/** Pearson's statistic for counts that should be equal. */
function chiSquare(labels: unknown[], kinds: number) {
  const counts = new Map();
  for (const label of labels) counts.set(label, (counts.get(label) ?? 0) + 1);
  expect(counts.size).toBe(kinds);
  const even = labels.length / kinds;
  return [...counts.values()].reduce((sum, count) => sum + (count - even) ** 2 / even, 0);
}

// Programs depend on these values, so they may never change. The uniform floats match a separate
// Python implementation exactly, and the normal ones match it, with libm's log, to 2 ulp.
it("gives the same values for a seed, for ever", () => {
  const seed = 42;
  expect([...DMatrix.fromUniformRandom(0, 1, 3, 1, { seed })]).toEqual([
    0.4690228074086935, 0.10237657397161637, 0.8368379458866404,
  ]);
  expect(DMatrix.fromUniformRandom(0, 1, 1, 1, { seed: -(2 ** 40) }).get(0)).toBe(
    0.8894659943670271,
  );
  expect([...DMatrix.fromNormalRandom(0, 1, 2, 2, { seed })]).toEqual([
    -0.07386088981267652, -0.9480788154141351, 0.6218343234840705, -0.48689060378774723,
  ]);
  expect([...DMatrix.fromUniformRandom(-5, 5, 6, 1, { seed, dtype: "int8" })]).toEqual([
    -1, -2, -2, -1, -4, 3,
  ]);
  expect(DMatrix.fromUniformRandom(0, 2n ** 100n, 1, 1, { seed, dtype: "int128" }).get(0)).toBe(
    839071909325297310985685388227n,
  );
  expect([...DMatrix.fromFn(6, 1, (i) => i).shuffleRows({ seed })]).toEqual([2, 4, 3, 1, 0, 5]);
});

it("differs between seeds, and between calls without one", () => {
  const seeds = [0, 1, -1, 2 ** 32, 2 ** 32 + 1, undefined, undefined];
  const firsts = seeds.map((seed) => DMatrix.fromUniformRandom(0, 1, 1, 1, { seed }).get(0));
  expect(new Set(firsts).size).toBe(seeds.length);
});

it("computes logarithms to a few ulp", () => {
  const uniform = seeded(1);
  const xs = Array.from({ length: N }, (_, k) => (1 - uniform()) * 2 ** -(k % 2 ? 0 : k % 106));
  const errors = xs.map((x) => Math.abs(portableLog(x) / Math.log(x) - 1));
  expect(Math.max(...errors)).toBeLessThan(3 * Number.EPSILON);
});

it.each(DTYPES)("spreads %s evenly over [lo, hi)", (dtype) => {
  const values = [...DMatrix.fromUniformRandom(-3, 7, N, 1, { dtype, seed: 1 })];
  const bins = values
    .flatMap((x) => (typeof x === "object" ? [x.re, x.im] : [Number(x)]))
    .map(Math.floor);
  expect([Math.min(...bins), Math.max(...bins)]).toEqual([-3, 6]);
  // The 99.9th percentile for 9 degrees of freedom.
  expect(chiSquare(bins, 10)).toBeLessThan(27.9);
});

it("keeps to the narrowest and the widest ranges", () => {
  const draw = (lo, hi, dtype) => [
    ...DMatrix.fromUniformRandom(lo, hi, 4000, 1, { dtype, seed: 1 }),
  ];
  expect(new Set(draw(1, 1 + 2 ** -23, "float32"))).toEqual(new Set([1]));
  expect(new Set(draw(2, 2, "float64"))).toEqual(new Set([2]));
  expect(new Set(draw(-128, 128, "int8")).size).toBe(256);
  expect(new Set(draw(-(2 ** 31), 2 ** 31, "int32").map(Math.sign))).toEqual(new Set([-1, 1]));
  expect(draw(-1.7e308, 1.7e308, "float64").every(Number.isFinite)).toBe(true);
});

it("draws normal values with the right moments", () => {
  const z = [...DMatrix.fromNormalRandom(5, 2, N, 1, { seed: 1 })].map((x) => (x - 5) / 2);
  // Each moment with the variance of its estimate; four standard errors are allowed.
  for (const [power, moment, variance] of [
    [1, 0, 1],
    [2, 1, 2],
    [3, 0, 15],
    [4, 3, 96],
  ]) {
    expect(Math.abs(mean(z.map((x) => x ** power)) - moment)).toBeLessThan(
      4 * Math.sqrt(variance / N),
    );
  }
  const w = [...DMatrix.fromNormalRandom(complex(1, -2), 1, N, 1, { seed: 1, dtype: "complex64" })];
  const spread = mean(w.map(({ re, im }) => (re - 1) ** 2 + (im + 2) ** 2));
  expect(Math.abs(spread - 1)).toBeLessThan(4 / Math.sqrt(N));
});

it("shuffles into every order equally often", () => {
  const order = (_, seed) => [...DMatrix.fromFn(3, 1, (i) => i).shuffleRows({ seed })].join();
  // The 99.9th percentile for 5 degrees of freedom.
  expect(chiSquare(Array.from({ length: 3000 }, order), 6)).toBeLessThan(20.5);
});

it("refuses bad parameters", () => {
  expect(() => DMatrix.fromUniformRandom(1, 0, 1, 1)).toThrow(ArgumentError);
  expect(() => DMatrix.fromUniformRandom(0, 1e39, 1, 1, { dtype: "float32" })).toThrow(
    ArgumentError,
  );
  expect(() => DMatrix.fromUniformRandom(1, 1, 1, 1, { dtype: "int8" })).toThrow(ArgumentError);
  expect(() => DMatrix.fromUniformRandom(0, 129, 1, 1, { dtype: "int8" })).toThrow(DTypeError);
  expect(() => DMatrix.fromUniformRandom(0, 1, 1, 1, { seed: 0.5 })).toThrow(ArgumentError);
  expect(() => DMatrix.fromNormalRandom(0, -1, 1, 1)).toThrow(ArgumentError);
  expect(() => DMatrix.fromNormalRandom(NaN, 1, 1, 1)).toThrow(ArgumentError);
  expect(() => DMatrix.fromNormalRandom(0, 1, 1, 1, { dtype: "int32" })).toThrow(DTypeError);
});
