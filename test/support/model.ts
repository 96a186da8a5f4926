// A naive matrix of any dtype, as a list of scalars, and ways to lay one out in memory. It writes
// storage itself, so a wrong stride or lane in the library cannot cancel out.
import { DMatrix, type Field, MatrixViewMut, type Scalar } from "householder";
import assert from "node:assert/strict";
import { isComplexType, seeded } from "./dense.js";

const STORAGE = {
  float64: Float64Array,
  float32: Float32Array,
  complex128: Float64Array,
  complex64: Float32Array,
  int8: Int8Array,
  int16: Int16Array,
  int32: Int32Array,
  int64: BigInt64Array,
  int128: BigInt64Array,
};

export const DTYPES = Object.keys(STORAGE) as Field[];
export const isIntegerType = (dtype: string) => dtype.startsWith("int");
export const bitsOf = (dtype: string) => Number(dtype.replace(/\D+/, ""));
export const lanesOf = (dtype: string) => (isComplexType(dtype) || dtype === "int128" ? 2 : 1);

/** A value as the dtype stores it: rounded to its precision, or wrapped to its width. */
export function stored(dtype: Field, value) {
  if (isIntegerType(dtype)) {
    const wrapped = BigInt.asIntN(bitsOf(dtype), BigInt(value));
    return bitsOf(dtype) > 32 ? wrapped : Number(wrapped);
  }
  const round = (x) => (STORAGE[dtype] === Float32Array ? Math.fround(Number(x)) : Number(x));
  if (!isComplexType(dtype)) return round(value);
  return { re: round(value.re ?? value), im: round(value.im ?? 0) };
}

export const conjugated = (value) =>
  typeof value === "object" ? { re: value.re, im: -value.im } : value;

export class Model {
  /** Column by column. */
  readonly values: Scalar[] = [];

  constructor(
    readonly dtype: Field,
    readonly nrows: number,
    readonly ncols: number,
    element: (i: number, j: number) => Scalar,
  ) {
    for (let j = 0; j < ncols; j++) {
      for (let i = 0; i < nrows; i++) this.values.push(stored(dtype, element(i, j)));
    }
  }

  static of(matrix) {
    return new Model(matrix.dtype, matrix.nrows, matrix.ncols, (i, j) => matrix.get(i, j));
  }

  get(i: number, j: number) {
    return this.values[i + j * this.nrows];
  }

  /** The same shape, with `element(value, i, j)` in each place. */
  map(element: (value, i: number, j: number) => Scalar, dtype = this.dtype) {
    return new Model(dtype, this.nrows, this.ncols, (i, j) => element(this.get(i, j), i, j));
  }

  block(top: number, left: number, nrows: number, ncols: number) {
    return new Model(this.dtype, nrows, ncols, (i, j) => this.get(top + i, left + j));
  }

  transposed() {
    return new Model(this.dtype, this.ncols, this.nrows, (i, j) => this.get(j, i));
  }

  rows() {
    return Array.from({ length: this.nrows }, (_, i) => this.block(i, 0, 1, this.ncols).values);
  }
}

/** Whether two scalars are identical: NaN equals NaN, and 0 is not -0. */
export const isSame = (x, y) =>
  typeof x === "object" ? Object.is(x.re, y.re) && Object.is(x.im, y.im) : Object.is(x, y);

/** Asserts that a matrix has the model's dtype, shape and elements. */
export function expectMatrix(matrix, model: Model, agree = isSame) {
  assert.deepEqual([matrix.dtype, ...matrix.size()], [model.dtype, model.nrows, model.ncols]);
  const actual = model.values.map((_, k) => matrix.get(k % model.nrows, (k / model.nrows) | 0));
  const k = model.values.findIndex((value, k) => !agree(actual[k], value));
  if (k >= 0)
    assert.equal(
      actual[k],
      model.values[k],
      `element ${k} is ${actual[k]}, not ${model.values[k]}`,
    );
}

/**
 * "small": integers from -9 to 9, on which float arithmetic is exact. "finite": floats in (-1, 1)
 * and integers of the whole range. "special": those, mixed with the extremes, NaN and both zeros.
 */
export type Flavour = "small" | "finite" | "special";

const SPECIAL_FLOATS = [0, -0, NaN, Infinity, -Infinity, 1e-45, 5e-324, 3.4e38, -1.7e308, 2.5];

export function randomModel(dtype: Field, nrows, ncols, seed = 1, flavour: Flavour = "finite") {
  const uniform = seeded(seed);
  const pick = (list) => list[Math.floor(uniform() * list.length)];
  const word = () => BigInt(uniform() * 2 ** 32);
  const limit = 1n << BigInt(bitsOf(dtype) - 1);
  const next = () => {
    if (flavour === "small") return Math.floor(uniform() * 19) - 9;
    if (flavour === "special" && uniform() < 0.3) {
      return pick(isIntegerType(dtype) ? [0, 1, -1, -limit, limit - 1n] : SPECIAL_FLOATS);
    }
    if (!isIntegerType(dtype)) return 2 * uniform() - 1;
    return (word() << 96n) | (word() << 64n) | (word() << 32n) | word();
  };
  const element = isComplexType(dtype) ? () => ({ re: next(), im: next() }) : next;
  return new Model(dtype, nrows, ncols, element);
}

/** The row and column stride of each layout. */
const STRIDES = {
  owned: (r) => [1, r],
  shared: (r) => [1, r],
  padded: (r) => [1, r + 3],
  rowMajor: (_, c) => [c, 1],
  strided: (r) => [2, 2 * r + 1],
  rowsReversed: (r) => [-1, r],
  colsReversed: (r) => [1, -r - 1],
  bothReversed: (_, c) => [-3 * c - 1, -3],
  conjugated: (r) => [1, r + 1],
  adjoint: (_, c) => [c, 1],
};

export type Layout = keyof typeof STRIDES;
export const LAYOUTS = Object.keys(STRIDES) as Layout[];
const isConjugated = (layout: Layout) => layout === "conjugated" || layout === "adjoint";
export const WRITABLE_LAYOUTS = LAYOUTS.filter((layout) => !isConjugated(layout));

/** The entries of a typed array that store one element. */
export function lanes(dtype: Field, value) {
  if (isComplexType(dtype)) return [value.re, value.im];
  return dtype === "int128" ? [BigInt.asIntN(64, value), value >> 64n] : [value];
}

/**
 * The model as a matrix ("owned" is a DMatrix, the others are views), and an assertion that the
 * memory between and around its elements is as it was.
 */
export function realize(model: Model, layout: Layout = "owned") {
  const { dtype, nrows, ncols } = model;
  const [rowStride, colStride] = STRIDES[layout](nrows, ncols);
  const [down, across] = [Math.max(0, nrows - 1) * rowStride, Math.max(0, ncols - 1) * colStride];
  const margin = layout === "owned" ? 0 : 3;
  const offset = margin - Math.min(0, down) - Math.min(0, across);
  const size = margin ? Math.abs(down) + Math.abs(across) + 1 + 2 * margin : nrows * ncols;

  const [Storage, width] = [STORAGE[dtype], lanesOf(dtype)];
  const Memory = layout === "shared" ? SharedArrayBuffer : ArrayBuffer;
  const sentinel = Storage === BigInt64Array ? 77n : 77;
  const data = new Storage(new Memory(size * width * Storage.BYTES_PER_ELEMENT)).fill(sentinel);
  const isUsed = new Uint8Array(size);
  model.values.forEach((value, k) => {
    const index = offset + (k % nrows) * rowStride + Math.floor(k / nrows) * colStride;
    data.set(lanes(dtype, isConjugated(layout) ? conjugated(value) : value), index * width);
    isUsed[index] = 1;
  });

  const matrix = margin
    ? MatrixViewMut.fromRawParts({ data, nrows, ncols, rowStride, colStride, offset, dtype })
    : DMatrix.wrap(data, nrows, ncols, { dtype });
  const isDamaged = (entry, k) => !isUsed[Math.floor(k / width)] && entry !== sentinel;
  return {
    model,
    matrix: isConjugated(layout) ? matrix.conj() : matrix,
    expectMarginsIntact: () => assert.equal(data.findIndex(isDamaged), -1),
  };
}
