// Matrices whose sums and products are exact in any order, and a model of that arithmetic.
// Floating elements are small integers; integer elements fill their width, so that results wrap.
import fc from "fast-check";
import { complex, DMatrix, getNumThreads, setNumThreads } from "householder";
import { expect } from "vitest";
import { FLOATS, isComplexType, seeded } from "./dense.js";

export const INTEGERS = ["int8", "int16", "int32", "int64", "int128"] as const;
export const DTYPES = [...FLOATS, ...INTEGERS];
export const ORDERED = DTYPES.filter((dtype) => !isComplexType(dtype));

export const bitsOf = (dtype) => (dtype.startsWith("int") ? Number(dtype.slice(3)) : 0);

/** The model's scalars are those of the dtype, and every operation wraps. */
export function arithmetic(dtype) {
  const bits = bitsOf(dtype);
  if (bits > 0) {
    const of = (x) => (bits > 32 ? BigInt : Number)(BigInt.asIntN(bits, BigInt(x)));
    const add = (x, y) => of(BigInt(x) + BigInt(y));
    return { of, add, times: (x, y) => of(BigInt(x) * BigInt(y)), conj: (x) => x };
  }
  if (!isComplexType(dtype)) {
    return { of: (x) => x, add: (x, y) => x + y, times: (x, y) => x * y, conj: (x) => x };
  }
  return {
    of: (x) => complex(x),
    add: (x, y) => complex(x.re + y.re, x.im + y.im),
    times: (x, y) => complex(x.re * y.re - x.im * y.im, x.re * y.im + x.im * y.re),
    conj: (x) => complex(x.re, -x.im),
  };
}

export function exactMatrix(dtype, nrows: number, ncols: number, seed: number) {
  const uniform = seeded(seed);
  const small = () => Math.floor(15 * uniform()) - 7;
  const word = () => BigInt(Math.floor(2 ** 32 * uniform()));
  const wide = () => (word() << 96n) | (word() << 64n) | (word() << 32n) | word();
  const { of } = arithmetic(dtype);
  const floating = isComplexType(dtype) ? () => complex(small(), small()) : small;
  return DMatrix.fromFn(nrows, ncols, bitsOf(dtype) ? () => of(wide()) : floating, { dtype });
}

export const WRITABLE_LAYOUTS = [
  "packed",
  "padded",
  "transposed",
  "reversed",
  "scattered",
  "shared",
];
export const LAYOUTS = [...WRITABLE_LAYOUTS, "conjugated", "adjoint"];

export const anySeed = fc.nat(2 ** 20);
export const anyLayout = fc.constantFrom(...LAYOUTS);
export const anyWritableLayout = fc.constantFrom(...WRITABLE_LAYOUTS);

/** A view with the same elements, on storage of its own that holds 99 everywhere else. */
export function laidOut(matrix, layout: string) {
  if (layout === "conjugated") return matrix.conjugate().conj();
  if (layout === "adjoint") return laidOut(matrix.h(), "padded").h();
  const { nrows, ncols, dtype } = matrix;
  const parent = (r, c) => DMatrix.fromValue(99, r, c, { dtype, shared: layout === "shared" });
  const padded = (r, c) => parent(r + 3, c + 2).submatrixMut(1, 1, r, c);
  const view = {
    padded: () => padded(nrows, ncols),
    transposed: () => padded(ncols, nrows).tMut(),
    reversed: () => padded(nrows, ncols).reverseRowsMut().reverseColsMut(),
    scattered: () => {
      const whole = parent(2 * nrows + 1, ncols).viewMut();
      return whole.constructor.fromRawParts({ ...whole.toRawParts(), nrows, rowStride: 2 });
    },
  }[layout];
  const result = view?.() ?? parent(nrows, ncols);
  for (let j = 0; j < ncols; j++)
    for (let i = 0; i < nrows; i++) result.set(i, j, matrix.get(i, j));
  return result;
}

/** The elements in column-major order. */
export function elementsOf(matrix) {
  return Array.from({ length: matrix.nrows * matrix.ncols }, (_, i) => matrix.get(i));
}

/** The lists of elements that a dimension names. */
export function linesOf(matrix, dimension) {
  if (dimension === "all") return [elementsOf(matrix)];
  const lines = dimension === "rows" ? matrix.t() : matrix;
  return Array.from({ length: lines.ncols }, (_, j) => elementsOf(lines.col(j)));
}

/** Equal, whatever the sign of a zero. */
export function isSameValue(x, y) {
  if (typeof x === "object") return isSameValue(x.re, y.re) && isSameValue(x.im, y.im);
  return x === y || Object.is(x, y);
}

export function expectElements(matrix, nrows: number, ncols: number, element) {
  expect(matrix.size()).toEqual([nrows, ncols]);
  for (let j = 0; j < ncols; j++) {
    for (let i = 0; i < nrows; i++) {
      const [actual, wanted] = [matrix.get(i, j), element(i, j)];
      if (!isSameValue(actual, wanted)) expect(actual, `(${i}, ${j})`).toEqual(wanted);
    }
  }
}

/** Element (i, j) of A B. */
export function productElement(a, b, i: number, j: number) {
  const { of, add, times } = arithmetic(a.dtype);
  let sum = of(0);
  for (let p = 0; p < a.ncols; p++) sum = add(sum, times(a.get(i, p), b.get(p, j)));
  return sum;
}

/** Checks a property on the same cases in every run. */
export function forAll(fields, numRuns: number, check) {
  fc.assert(
    fc.property(fc.record(fields), (values) => void check(values)),
    { seed: 7, numRuns },
  );
}

/** What `compute` gives on one, two and five threads. */
export function onEachThreadCount(compute) {
  const original = getNumThreads();
  try {
    return [1, 2, 5].map((count) => (setNumThreads(count), compute()));
  } finally {
    setNumThreads(original);
  }
}
