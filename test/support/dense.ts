// A naive complex float64 matrix: the reference that results are checked against. It reads the
// library's matrices only through `get`, and shares no arithmetic with them.
import { complex, DMatrix, type Float } from "householder";

export const FLOATS: Float[] = ["float32", "float64", "complex64", "complex128"];

export const isComplexType = (dtype: string) => dtype.startsWith("complex");

/** The unit roundoff, which LAPACK's tests call eps. */
export const roundoff = (dtype: string) =>
  dtype === "float32" || dtype === "complex64" ? 2 ** -24 : 2 ** -53;

/** Uniform numbers in [0, 1), the same for the same seed. */
export function seeded(seed: number) {
  let state = Math.imul(seed + 1, 0x9e3779b9);
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
    mixed = Math.imul(mixed ^ (mixed >>> 13), 0xc2b2ae35);
    return ((mixed ^ (mixed >>> 16)) >>> 0) / 2 ** 32;
  };
}

/** Entries uniform on (-1, 1), in both parts for a complex dtype. */
export function randomMatrix(dtype: Float, nrows: number, ncols: number, seed = 1) {
  const uniform = seeded(seed);
  const next = () => 2 * uniform() - 1;
  const element = isComplexType(dtype) ? () => complex(next(), next()) : next;
  return DMatrix.fromFn(nrows, ncols, element, { dtype });
}

export class Dense {
  readonly re: Float64Array;
  readonly im: Float64Array;

  constructor(
    readonly nrows: number,
    readonly ncols: number,
    element?: (i: number, j: number) => number | { re: number; im: number },
  ) {
    this.re = new Float64Array(nrows * ncols);
    this.im = new Float64Array(nrows * ncols);
    for (let j = 0; element && j < ncols; j++) {
      for (let i = 0; i < nrows; i++) {
        const value = element(i, j);
        this.re[i + j * nrows] = typeof value === "number" ? value : value.re;
        this.im[i + j * nrows] = typeof value === "number" ? 0 : value.im;
      }
    }
  }

  static of(matrix) {
    return new Dense(matrix.nrows, matrix.ncols, (i, j) => matrix.get(i, j));
  }

  static identity(n: number) {
    return new Dense(n, n, (i, j) => (i === j ? 1 : 0));
  }

  /** The diagonal matrix of a column vector. */
  static diagonal(column) {
    return new Dense(column.nrows, column.nrows, (i, j) => (i === j ? column.get(i, 0) : 0));
  }

  get(i: number, j: number) {
    return { re: this.re[i + j * this.nrows], im: this.im[i + j * this.nrows] };
  }

  toMatrix(dtype: Float) {
    const element = (i, j) => (isComplexType(dtype) ? this.get(i, j) : this.get(i, j).re);
    return DMatrix.fromFn(this.nrows, this.ncols, element, { dtype });
  }

  times(other: Dense) {
    if (this.ncols !== other.nrows) throw new Error("the factors' shapes do not conform");
    const { nrows, ncols, re, im } = this;
    const product = new Dense(nrows, other.ncols);
    const isReal = im.every((x) => x === 0) && other.im.every((x) => x === 0);
    for (let j = 0; j < other.ncols; j++) {
      const outRe = product.re.subarray(j * nrows);
      const outIm = product.im.subarray(j * nrows);
      for (let k = 0; k < ncols; k++) {
        const x = other.re[k + j * ncols];
        const y = other.im[k + j * ncols];
        const at = k * nrows;
        for (let i = 0; i < nrows; i++) outRe[i] += re[at + i] * x;
        for (let i = 0; !isReal && i < nrows; i++) {
          outRe[i] -= im[at + i] * y;
          outIm[i] += re[at + i] * y + im[at + i] * x;
        }
      }
    }
    return product;
  }

  /** this + factor · other */
  plus(other: Dense, factor = 1) {
    if (this.nrows !== other.nrows || this.ncols !== other.ncols) throw new Error("shapes differ");
    const sum = new Dense(this.nrows, this.ncols);
    for (let i = 0; i < sum.re.length; i++) {
      sum.re[i] = this.re[i] + factor * other.re[i];
      sum.im[i] = this.im[i] + factor * other.im[i];
    }
    return sum;
  }

  minus(other: Dense) {
    return this.plus(other, -1);
  }

  scaled(factor: number) {
    return new Dense(this.nrows, this.ncols).plus(this, factor);
  }

  adjoint() {
    return new Dense(this.ncols, this.nrows, (i, j) => {
      const { re, im } = this.get(j, i);
      return { re, im: -im };
    });
  }

  /** The 1-norm; NaN if an element is. */
  norm() {
    let largest = 0;
    for (let j = 0; j < this.ncols; j++) {
      let sum = 0;
      for (let at = j * this.nrows; at < (j + 1) * this.nrows; at++) {
        sum += this.im[at] === 0 ? Math.abs(this.re[at]) : Math.hypot(this.re[at], this.im[at]);
      }
      largest = Math.max(largest, sum);
    }
    return largest;
  }
}

/** LAPACK's ratio ‖A − rebuilt‖ / (n ‖A‖ ε), which a stable factorization keeps under 30. */
export function residualRatio(a: Dense, rebuilt: Dense, dtype: string) {
  const residual = a.minus(rebuilt).norm();
  return residual === 0 ? 0 : residual / a.norm() / Math.max(a.nrows, a.ncols) / roundoff(dtype);
}

/** LAPACK's ratio ‖I − QᴴQ‖ / (m ε). */
export function orthogonalityRatio(q: Dense, dtype: string) {
  const departure = Dense.identity(q.ncols).minus(q.adjoint().times(q)).norm();
  return departure / Math.max(1, q.nrows) / roundoff(dtype);
}

/** LAPACK's ratio ‖AX − B‖ / (‖A‖ ‖X‖ ε). */
export function backwardErrorRatio(a: Dense, x: Dense, b: Dense, dtype: string) {
  const residual = a.times(x).minus(b).norm();
  return residual === 0 ? 0 : residual / a.norm() / x.norm() / roundoff(dtype);
}
