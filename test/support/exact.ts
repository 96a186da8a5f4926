// Matrices whose sums and products are exact in any order, and a model of that arithmetic.
// Floating elements are small integers; integer elements fill their width, so that results wrap.
import fc from "fast-check";
import { complex, getNumThreads, setNumThreads } from "householder";
import assert from "node:assert/strict";
import { forAll } from "./arbitraries.js";
import { isComplexType } from "./dense.js";
import { DTYPES, isIntegerType, Model, randomModel, realize, stored } from "./model.js";

export const INTEGERS = DTYPES.filter(isIntegerType);
export const ORDERED = DTYPES.filter((dtype) => !isComplexType(dtype));

/** The model's scalars are those of the dtype, and every operation wraps. */
export function arithmetic(dtype) {
  if (isIntegerType(dtype)) {
    const of = (x) => stored(dtype, x);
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
  const flavour = isIntegerType(dtype) ? "finite" : "small";
  return realize(randomModel(dtype, nrows, ncols, seed, flavour)).matrix;
}

/** A matrix with the same elements in a layout, on storage of its own with the same margins. */
export const laidOut = (matrix, layout) => realize(Model.of(matrix), layout).matrix;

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
  assert.deepEqual(matrix.size(), [nrows, ncols]);
  for (let j = 0; j < ncols; j++) {
    for (let i = 0; i < nrows; i++) {
      const [actual, wanted] = [matrix.get(i, j), element(i, j)];
      if (!isSameValue(actual, wanted))
        assert.deepEqual({ i, j, actual }, { i, j, actual: wanted });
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

/** `forAll` over a record of arbitraries. */
export function forEachDraw(fields, numRuns: number, check) {
  forAll(fc.record(fields), check, numRuns);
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
