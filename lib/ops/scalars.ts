/** Arithmetic on single elements of any dtype, for work too small for the addon. */
import type { Complex } from "../core/complex.js";
import { type ElementType, type Scalar, TYPES } from "../core/dtype.js";
import { toScalar, writeElement } from "../core/elements.js";
import { Handle, numbersOf } from "../core/handle.js";

/** Integers wrap at their width. Floating results are in double precision: see `rounded`. */
export interface Ring<S = Scalar> {
  readonly zero: S;
  readonly one: S;
  add(a: S, b: S): S;
  subtract(a: S, b: S): S;
  multiply(a: S, b: S): S;
}

const REALS: Ring<number> = {
  zero: 0,
  one: 1,
  add: (a, b) => a + b,
  subtract: (a, b) => a - b,
  multiply: (a, b) => a * b,
};

const COMPLEXES: Ring<Complex> = {
  zero: Object.freeze({ re: 0, im: 0 }),
  one: Object.freeze({ re: 1, im: 0 }),
  add: (a, b) => ({ re: a.re + b.re, im: a.im + b.im }),
  subtract: (a, b) => ({ re: a.re - b.re, im: a.im - b.im }),
  multiply: (a, b) => ({ re: a.re * b.re - a.im * b.im, im: a.re * b.im + a.im * b.re }),
};

function narrowIntegers(bits: number): Ring<number> {
  const spare = 32 - bits;
  return {
    zero: 0,
    one: 1,
    add: (a, b) => ((a + b) << spare) >> spare,
    subtract: (a, b) => ((a - b) << spare) >> spare,
    multiply: (a, b) => (Math.imul(a, b) << spare) >> spare,
  };
}

function wideIntegers(bits: number): Ring<bigint> {
  return {
    zero: 0n,
    one: 1n,
    add: (a, b) => BigInt.asIntN(bits, a + b),
    subtract: (a, b) => BigInt.asIntN(bits, a - b),
    multiply: (a, b) => BigInt.asIntN(bits, a * b),
  };
}

const RINGS: Ring[] = Object.values(TYPES).map(({ isFloat, isComplex, bytes }) => {
  if (isFloat) return isComplex ? COMPLEXES : REALS;
  return bytes <= 4 ? narrowIntegers(8 * bytes) : wideIntegers(8 * bytes);
});

/** The arithmetic of a dtype. */
export function ringOf(type: ElementType): Ring {
  return RINGS[type.code];
}

/** A real or complex result, rounded to the precision of `type`. */
export function rounded<S extends Scalar>(type: ElementType, value: S): S {
  if (type.Storage !== TYPES.float32.Storage) return value;
  if (typeof value === "number") return Math.fround(value) as S;
  return { re: Math.fround((value as Complex).re), im: Math.fround((value as Complex).im) } as S;
}

/** The conjugate of a complex value; any other as it is. */
export function conjugated(value: Scalar): Scalar {
  return typeof value === "object" ? { re: value.re, im: -value.im } : value;
}

/** |z|, and NaN if either part is. Only squares that leave the safe range need the slow hypot. */
export function modulus(re: number, im: number): number {
  const square = re * re + im * im;
  return square < 1e-290 || square > 1e290 ? Math.hypot(re, im) : Math.sqrt(square);
}

/** Whether the dtype is float32 or float64. */
export function isRealFloat(type: ElementType): boolean {
  return type.isFloat && !type.isComplex;
}

const CELLS: Handle[][] = Object.values(TYPES).map((type) =>
  [0, 1, 2].map(() => new Handle(new type.Storage(type.lanes), type, 1, 1, 0, 0)),
);

/**
 * One of a dtype's three 1×1 matrices, holding `value` if that is given. They spare an allocation
 * where a scalar is needed as a matrix, until the next use on this thread.
 */
export function cellOf(type: ElementType, position: 0 | 1 | 2, value?: Scalar): Handle {
  const cell = CELLS[type.code][position];
  if (value === undefined) return cell;
  if (isRealFloat(type)) numbersOf(cell)[0] = value as number;
  else writeElement(cell, 0, 0, toScalar("elementwise", type, value));
  return cell;
}
