// The addon's own exp, ln and tanh, against fixed-point arithmetic on bigints.
import { DMatrix } from "householder";
import { describe, expect, test } from "vitest";
import { seeded } from "../support/dense.js";

const BITS = 200n;
const ONE = 1n << BITS;

/** Exact from 2⁻¹⁴⁰ up. */
const fixed = (x: number) => BigInt(x * 2 ** 200);

/** e^x · 2^-shift, by Taylor's series for x / 1024 and ten squarings. */
function exp(x: bigint, shift = 0): bigint {
  let [sum, term] = [ONE, ONE];
  const size = x < 0n ? -x : x;
  for (let k = 1n; term !== 0n; k++) sum += term = ((term * size) >> (BITS + 10n)) / k;
  for (let k = 0; k < 10; k++) sum = (sum * sum) >> BITS;
  return x < 0n ? ((ONE * ONE) << BigInt(-shift)) / sum : sum >> BigInt(shift);
}

const exponentOf = (x: number) => Math.floor(Math.log2(Math.abs(x)));

describe.each([
  ["float64", 52, 700],
  ["float32", 23, 85],
])("within 1 ulp in %s", (dtype, fractionBits, largest) => {
  const ulp = (x: number) => 2 ** (exponentOf(x) - fractionBits);

  /** The arguments at which `holds(x, f(x))` fails, of many from 2⁻²⁰ to `largest` in size. */
  function failures(name: string, argumentOf: (x: number) => number, holds) {
    const uniform = seeded(1);
    const draw = (i: number) =>
      (2 * uniform() - 1) * [1, 2, 2 ** (-20 * uniform()), 20, largest][i % 5];
    const x = DMatrix.fromFn(3000, 1, (i) => argumentOf(draw(i)), { dtype });
    const y = x[name]().data;
    return [...x.data].filter((value, i) => !holds(value, y[i]));
  }

  const isWithin = (y: number, error: number, exact: bigint) =>
    fixed(y) - fixed(error) < exact && exact < fixed(y) + fixed(error);

  test("exp", () => {
    const holds = (x, y) => {
      const shift = exponentOf(y);
      return isWithin(y * 2 ** -shift, ulp(y) * 2 ** -shift, exp(fixed(x), shift));
    };
    expect(failures("exped", (x) => x, holds)).toEqual([]);
  });

  test("tanh", () => {
    const holds = (x, y) => {
      const square = exp(2n * fixed(x));
      return isWithin(y, ulp(y), ((square - ONE) << BITS) / (square + ONE));
    };
    expect(failures("tanhed", (x) => x, holds)).toEqual([]);
  });

  test("ln", () => {
    const holds = (x, y) => {
      if (x === 1) return y === 0;
      const shift = exponentOf(x);
      const [below, above] = [-1n, 1n].map((side) => exp(fixed(y) + side * fixed(ulp(y)), shift));
      return below < fixed(x * 2 ** -shift) && fixed(x * 2 ** -shift) < above;
    };
    expect(failures("lned", Math.exp, holds)).toEqual([]);
  });
});
