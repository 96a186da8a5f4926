/** Determinants, whose exponent is kept apart so that no partial product overflows. */
import type { Complex } from "../core/complex.js";
import type { ElementType } from "../core/dtype.js";
import type { Handle } from "../core/handle.js";
import { temporary } from "../native/memory.js";
import type { Task } from "../native/task.js";
import { modulus, rounded } from "../ops/scalars.js";
import { type Exponents, exponentOf, timesPowerOfTwo } from "./exponents.js";
import { factorLu, swapCount } from "./lu.js";
import { Factorization } from "./square/factorization.js";
import { forEachPivot } from "./square/factors.js";

/** The product of two numbers within this of 1 is far from overflow and underflow. */
const RANGE = 2 ** 250;

/** The exponent to take out of a number; 0 if it is moderate. */
function excess(re: number, im: number): number {
  const size = Math.max(Math.abs(re), Math.abs(im));
  return (size < RANGE && size * RANGE > 1) || !Number.isFinite(size) ? 0 : exponentOf(size);
}

/** (re + im·i) · 2^exponent */
export class Determinant {
  private im = 0;

  constructor(
    private readonly type: ElementType,
    private re: number,
    private exponent: number,
  ) {}

  /** Multiplies this by re + im·i. */
  multiply(re: number, im: number): void {
    const theirs = excess(re, im);
    const own = excess(this.re, this.im);
    const a = timesPowerOfTwo(this.re, -own);
    const b = timesPowerOfTwo(this.im, -own);
    const c = timesPowerOfTwo(re, -theirs);
    const d = timesPowerOfTwo(im, -theirs);
    this.re = a * c - b * d;
    this.im = a * d + b * c;
    this.exponent += own + theirs;
  }

  /** Drops the imaginary part, which for a Hermitian matrix is rounding error. */
  makeReal(): void {
    this.im = 0;
  }

  /** Adding 0 turns -0 into 0. */
  private scalar(re: number, im: number): Complex | number {
    return rounded(this.type, this.type.isComplex ? { re: re + 0, im: im + 0 } : re + 0);
  }

  /** As a scalar of the dtype. */
  value(): Complex | number {
    const { re, im, exponent } = this;
    return this.scalar(timesPowerOfTwo(re, exponent), timesPowerOfTwo(im, exponent));
  }

  /** As a sign, or a complex number of magnitude 1, and the logarithm of the magnitude. */
  logarithm(): { sign: Complex | number; logAbs: number } {
    const size = modulus(this.re, this.im);
    const sign = size === 0 ? this.scalar(0, 0) : this.scalar(this.re / size, this.im / size);
    // Two large terms of opposite sign would cancel, so the exponent takes all that it can.
    const shift = this.exponent === 0 ? 0 : exponentOf(size);
    const logAbs = Math.log(timesPowerOfTwo(size, -shift)) + (this.exponent + shift) * Math.LN2;
    return { sign, logAbs };
  }
}

function total(exponents: Exponents): number {
  return exponents?.reduce((sum, exponent) => sum + exponent, 0) ?? 0;
}

/** The determinant of a factored matrix. */
export function* determinantOf(factorization: Factorization): Task<Determinant> {
  const { factors, rows, cols } = (yield* factorization.best(false)).system;
  const { type, nrows } = factors.matrix;
  const { kind, pivots, columnPivots } = factors;
  const swaps =
    kind === "lu" ? swapCount(pivots) + (columnPivots ? swapCount(columnPivots) : 0) : 0;
  const sign = swaps % 2 === 1 ? -1 : 1;
  const product = new Determinant(
    type,
    sign,
    -nrows * factors.exponent - total(rows) - total(cols),
  );
  forEachPivot(factors, (re, im) => product.multiply(re, im));
  if (factorization.factors.kind !== "lu") product.makeReal();
  return product;
}

/** The determinant of a square matrix. */
export function* determinant(operation: string, a: Handle): Task<Determinant> {
  const factors = yield* factorLu(operation, a, temporary);
  return yield* determinantOf(new Factorization(factors, a, temporary));
}
