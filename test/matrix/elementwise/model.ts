// A naive model of elementwise arithmetic, and matrices of every dtype, size and layout.
import fc from "fast-check";
import { DMatrix, type Field, MatrixViewMut } from "householder";
import { expect } from "vitest";
import { isComplexType, roundoff, seeded } from "../../support/dense.js";

export const INTEGERS: Field[] = ["int8", "int16", "int32", "int64", "int128"];
export const DTYPES: Field[] = ["float32", "float64", "complex64", "complex128", ...INTEGERS];

const bitsOf = (dtype: string) => Number(dtype.slice(3));
const rounding = (dtype: string) => (roundoff(dtype) > 1e-10 ? Math.fround : (x: number) => x);

function wrapped(dtype: string, value: bigint) {
  const integer = BigInt.asIntN(bitsOf(dtype), value);
  return bitsOf(dtype) > 32 ? integer : Number(integer);
}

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
export function model(dtype: string, name: string, x, y) {
  if (dtype.startsWith("int")) return wrapped(dtype, OPERATORS[name](BigInt(x), BigInt(y)));
  if (!isComplexType(dtype)) return rounding(dtype)(OPERATORS[name](x, y));
  const [re, im] = COMPLEX_OPERATORS[name](x, y).map(rounding(dtype));
  return { re, im };
}

/** Elements that are never zero. Integers have every length of digits, and both extremes. */
export function elements(dtype: string, seed: number) {
  const uniform = seeded(seed);
  const real = () => rounding(dtype)(8 * uniform() - 4);
  if (isComplexType(dtype)) return () => ({ re: real(), im: real() });
  if (!dtype.startsWith("int")) return real;
  const bits = bitsOf(dtype);
  const edges = [-1n, 1n << BigInt(bits - 1), (1n << BigInt(bits - 1)) - 1n];
  return () => {
    let digits = 0n;
    for (let i = 0; i < bits; i += 32) digits = (digits << 32n) + BigInt(uniform() * 2 ** 32);
    const value = BigInt.asIntN(1 + Math.floor(uniform() * bits), digits);
    return wrapped(dtype, edges[Math.floor(uniform() * 12)] ?? (value || 1n));
  };
}

const LAYOUTS = {
  owned: (make, r, c) => make(r, c),
  shared: (make, r, c) => make(r, c, true),
  padded: (make, r, c) => make(r + 3, c + 1).submatrixMut(2, 1, r, c),
  transposed: (make, r, c) => make(c, r).tMut(),
  reversed: (make, r, c) => make(r, c).reverseRowsMut().reverseColsMut(),
  sparse(make, nrows, ncols) {
    const parts = make(2 * nrows, ncols).toRawParts();
    return MatrixViewMut.fromRawParts({ ...parts, nrows, rowStride: 2 });
  },
  adjoint: (make, r, c) => make(c, r).h(),
};

/** A seed and a layout, from which `matrixOf` makes a matrix of any dtype and shape. */
const recipes = (layouts: string[]) =>
  fc.record({ seed: fc.nat(1e6), layout: fc.constantFrom(...layouts) });
export const readable = recipes(Object.keys(LAYOUTS));
export const writable = recipes(Object.keys(LAYOUTS).filter((name) => name !== "adjoint"));

export function matrixOf(dtype: Field, [nrows, ncols]: number[], { seed, layout = "owned" }) {
  const next = elements(dtype, seed);
  const make = (r, c, shared = false) => DMatrix.fromFn(r, c, next, { dtype, shared });
  return LAYOUTS[layout](make, nrows, ncols);
}

/** Empty, tiny, and on both sides of the sizes at which the addon and its tiles take over. */
export const shapes = fc.oneof(
  fc.tuple(fc.nat(7), fc.nat(7)),
  fc.constantFrom([6, 6], [37, 1], [1, 37], [20, 20], [401, 1], [16, 32], [513, 2], [3, 300]),
  fc.tuple(fc.integer({ min: 15, max: 40 }), fc.integer({ min: 15, max: 40 })),
);

export function check<Values>(property: fc.IProperty<Values>, numRuns = 40) {
  fc.assert(property, { seed: 20261, numRuns });
}

/** The elements in column-major order, read through `get` alone. */
export function flat(matrix) {
  return Array.from({ length: matrix.nrows * matrix.ncols }, (_, k) => matrix.get(k));
}

/** Reals and integers must be identical; complex values may differ by `ulps` of their magnitude. */
export function expectElements(matrix, wanted: unknown[], ulps = 0) {
  const actual = flat(matrix);
  const tolerance = 2 * ulps * roundoff(matrix.dtype);
  const differs = (z, w) =>
    typeof z === "object"
      ? !(Object.is(z.re, w.re) && Object.is(z.im, w.im)) &&
        !(Math.hypot(z.re - w.re, z.im - w.im) <= tolerance * Math.hypot(w.re, w.im))
      : !Object.is(z, w);
  expect(actual.length).toBe(wanted.length);
  const index = actual.findIndex((value, k) => differs(value, wanted[k]));
  if (index >= 0) expect({ index, value: actual[index] }).toEqual({ index, value: wanted[index] });
}

/** What `apply` makes of one value: alone, in TypeScript, and among many, in the addon. */
export function onBothPaths(dtype: Field, value, apply) {
  return [1, 500].map((n) => apply(DMatrix.fromValue(value, n, 1, { dtype })).get(n - 1));
}
