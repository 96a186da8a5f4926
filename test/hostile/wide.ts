// Reference arithmetic that neither overflows nor underflows, whatever the scale of its operands.
import { Dense, roundoff } from "../support/dense.js";

/** The exponents of a dtype's smallest subnormal and normal numbers, and of its overflow. */
export const rangeOf = (dtype: string) =>
  roundoff(dtype) > 1e-10
    ? { subnormal: -149, normal: -126, overflow: 128 }
    : { subnormal: -1074, normal: -1022, overflow: 1024 };

/** x · 2^exponent, for an exponent beyond the range of a double too. */
export function ldexp(x: number, exponent: number) {
  const bounded = Math.max(-3000, Math.min(3000, exponent));
  const third = Math.trunc(bounded / 3);
  return x * 2 ** third * 2 ** third * 2 ** (bounded - 2 * third);
}

/** Elements this far below the largest change no norm, and would make products subnormal and slow. */
const NEGLIGIBLE = 2 ** -480;

/** The matrix `dense` · 2^exponent, where the largest part of an element of `dense` is near 1. */
export class Wide {
  readonly dense: Dense;
  /** -Infinity for a zero matrix. */
  readonly exponent: number;

  constructor(dense: Dense, exponent = 0) {
    let largest = 0;
    for (const part of [dense.re, dense.im]) {
      for (const x of part) largest = Math.max(largest, Math.abs(x));
    }
    if (!Number.isFinite(largest)) throw new Error(`a matrix holds ${largest}`);
    const shift = largest === 0 ? 0 : Math.floor(Math.log2(largest));
    const [first, second] = [2 ** -(shift >> 1), 2 ** -(shift - (shift >> 1))];
    this.dense = new Dense(dense.nrows, dense.ncols);
    for (const part of ["re", "im"] as const) {
      const [from, to] = [dense[part], this.dense[part]];
      for (let at = 0; at < from.length; at++) {
        const x = from[at] * first * second;
        if (Math.abs(x) > NEGLIGIBLE) to[at] = x;
      }
    }
    this.exponent = largest === 0 ? -Infinity : exponent + shift;
  }

  /** Of a matrix of the library. Throws if it holds NaN or Infinity. */
  static of(matrix) {
    return new Wide(Dense.of(matrix));
  }

  static identity(n: number) {
    return new Wide(Dense.identity(n));
  }

  /** The diagonal matrix of a column vector of the library. */
  static diagonal(column) {
    return new Wide(Dense.diagonal(column));
  }

  get nrows() {
    return this.dense.nrows;
  }

  get ncols() {
    return this.dense.ncols;
  }

  /** log₂ of the 1-norm. */
  get logNorm() {
    return Math.log2(this.dense.norm()) + this.exponent;
  }

  times(other: Wide) {
    return new Wide(this.dense.times(other.dense), this.exponent + other.exponent);
  }

  /** this + factor · other */
  plus(other: Wide, factor = 1) {
    const top = Math.max(this.exponent, other.exponent, -1e9);
    const own = this.dense.scaled(2 ** (this.exponent - top));
    return new Wide(own.plus(other.dense, factor * 2 ** (other.exponent - top)), top);
  }

  minus(other: Wide) {
    return this.plus(other, -1);
  }

  adjoint() {
    return new Wide(this.dense.adjoint(), this.exponent);
  }
}
