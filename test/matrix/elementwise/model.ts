// A naive model of elementwise arithmetic, and matrices of every dtype, size and layout.
import fc from "fast-check";
import { DMatrix, type Field } from "householder";
import { expect } from "vitest";
import { layouts, writableLayouts } from "../../support/arbitraries.js";
import { isComplexType, roundoff, seeded } from "../../support/dense.js";
import {
  bitsOf,
  DTYPES,
  isIntegerType,
  isSame,
  Model,
  realize,
  stored,
} from "../../support/model.js";

export { DTYPES };
export const INTEGERS = DTYPES.filter(isIntegerType);

const OPERATORS = {
  add: (x, y) => x + y,
  sub: (x, y) => x - y,
  mul: (x, y) => x * y,
  div: (x, y) => x / y,
};
export const OPERATOR_NAMES = Object.keys(OPERATORS);

const COMPLEX_OPERATORS = {
  add: (z, w) => [z.re + w.re, z.im + w.im],
  sub: (z, w) => [z.re - w.re, z.im - w.im],
  mul: (z, w) => [z.re * w.re - z.im * w.im, z.re * w.im + z.im * w.re],
  div: (z, w) =>
    COMPLEX_OPERATORS.mul(z, { re: w.re, im: -w.im }).map((x) => x / (w.re ** 2 + w.im ** 2)),
};

/** One operator on two elements, wrapped or rounded to the dtype. */
export function model(dtype: Field, name: string, x, y) {
  if (isIntegerType(dtype)) return stored(dtype, OPERATORS[name](BigInt(x), BigInt(y)));
  if (!isComplexType(dtype)) return stored(dtype, OPERATORS[name](x, y));
  const [re, im] = COMPLEX_OPERATORS[name](x, y);
  return stored(dtype, { re, im });
}

/** Elements that are never zero. Integers have every length of digits, and both extremes. */
export function elements(dtype: Field, seed: number) {
  const uniform = seeded(seed);
  const real = () => 8 * uniform() - 4;
  if (isComplexType(dtype)) return () => stored(dtype, { re: real(), im: real() });
  if (!isIntegerType(dtype)) return () => stored(dtype, real());
  const bits = bitsOf(dtype);
  const edges = [-1n, 1n << BigInt(bits - 1), (1n << BigInt(bits - 1)) - 1n];
  return () => {
    let digits = 0n;
    for (let i = 0; i < bits; i += 32) digits = (digits << 32n) + BigInt(uniform() * 2 ** 32);
    const value = BigInt.asIntN(1 + Math.floor(uniform() * bits), digits);
    return stored(dtype, edges[Math.floor(uniform() * 12)] ?? (value || 1n));
  };
}

/** A seed and a layout, from which `matrixOf` makes a matrix of any dtype and shape. */
export const readable = fc.record({ seed: fc.nat(1e6), layout: layouts });
export const writable = fc.record({ seed: fc.nat(1e6), layout: writableLayouts });

/** For each matrix of the running property, asserts that the memory around it is untouched. */
const marginChecks: (() => void)[] = [];

export function matrixOf(dtype: Field, [nrows, ncols]: number[], { seed, layout }) {
  const made = realize(new Model(dtype, nrows, ncols, elements(dtype, seed)), layout);
  marginChecks.push(made.expectMarginsIntact);
  return made.matrix;
}

/** Empty, tiny, and on both sides of the sizes at which the addon and its tiles take over. */
export const shapes = fc.oneof(
  fc.tuple(fc.nat(7), fc.nat(7)),
  fc.constantFrom([6, 6], [37, 1], [1, 37], [20, 20], [401, 1], [16, 32], [513, 2], [3, 300]),
  fc.tuple(fc.integer({ min: 15, max: 40 }), fc.integer({ min: 15, max: 40 })),
);

export function check<Values>(property: fc.IProperty<Values>, numRuns = 40) {
  fc.assert(property, { seed: Number(process.env.PROPERTY_SEED ?? 1), numRuns });
  for (const expectMarginsIntact of marginChecks.splice(0)) expectMarginsIntact();
}

/** The elements in column-major order, read through `get` alone. */
export function flat(matrix) {
  return Array.from({ length: matrix.nrows * matrix.ncols }, (_, k) => matrix.get(k));
}

/** Reals and integers must be identical; complex values may differ by `ulps` of their magnitude. */
export function expectElements(matrix, wanted: unknown[], ulps = 0) {
  const actual = flat(matrix);
  const tolerance = 2 * ulps * roundoff(matrix.dtype);
  const isNear = (z, w) =>
    Math.hypot(z.re - w.re, z.im - w.im) <= tolerance * Math.hypot(w.re, w.im);
  const differs = (z, w) => !isSame(z, w) && !(typeof z === "object" && isNear(z, w));
  expect(actual.length).toBe(wanted.length);
  const index = actual.findIndex((value, k) => differs(value, wanted[k]));
  if (index >= 0) expect({ index, value: actual[index] }).toEqual({ index, value: wanted[index] });
}

/** What `apply` makes of one value: alone, in TypeScript, and among many, in the addon. */
export function onBothPaths(dtype: Field, value, apply) {
  return [1, 500].map((n) => apply(DMatrix.fromValue(value, n, 1, { dtype })).get(n - 1));
}
