/**
 * The types and docs of the transforms, each declared once. scripts/generate/flavours.ts repeats
 * those that are generic in `Self` for each flavour.
 */
import type { Float, Ordered, RealFloat } from "../../core/dtype.js";

/** A matrix or expression of a floating dtype. */
export interface OfFloat {
  /** The element type. */
  readonly dtype: Float;
}

/** A matrix or expression of float32 or float64. */
export interface OfRealFloat {
  /** The element type. */
  readonly dtype: RealFloat;
}

/** A matrix or expression of a real or integer dtype. */
export interface OfOrdered {
  /** The element type. */
  readonly dtype: Ordered;
}

/** What a method returns: `Result`, or its receiver where that is "this". */
export type Returns<Result, Self> = Result extends "this" ? Self : Result;

/** Options of the elementwise operators. */
export interface BroadcastOptions {
  /** Repeats a single row or column to the other side's shape. In place, only the operand's. */
  broadcast?: boolean;
}

/** The operators that have no form in place. */
export interface Inverses<Other, Result> {
  /** s minus each element. */
  rsub(s: Other): Result;
  /** s divided by each element. Integers truncate, and a zero divisor throws. */
  rdiv(s: Other): Result;
  /** Each element negated. */
  neg(): Result;
}

/** The transforms of both matrices and expressions. `Element` is a scalar; `Other` as above. */
export interface Functions<Element, Other, Result> {
  /** Adds s to each element. */
  shift<Self>(this: Self, s: Element): Returns<Result, Self>;
  /** Multiplies each element by s. */
  scale<Self>(this: Self, s: Element): Returns<Result, Self>;
  /** The absolute value. That of the lowest integer wraps to itself. */
  abs<Self extends OfOrdered>(this: Self): Returns<Result, Self>;
  /** The arccosine, in radians from 0 to π. */
  acos<Self extends OfRealFloat>(this: Self): Returns<Result, Self>;
  /** The inverse hyperbolic cosine. */
  acosh<Self extends OfRealFloat>(this: Self): Returns<Result, Self>;
  /** The arcsine, in radians from -π/2 to π/2. */
  asin<Self extends OfRealFloat>(this: Self): Returns<Result, Self>;
  /** The inverse hyperbolic sine. */
  asinh<Self extends OfRealFloat>(this: Self): Returns<Result, Self>;
  /** The arctangent, in radians from -π/2 to π/2. */
  atan<Self extends OfRealFloat>(this: Self): Returns<Result, Self>;
  /** The angle of the point (x, element), in radians from -π to π. */
  atan2<Self extends OfRealFloat>(this: Self, x: Other): Returns<Result, Self>;
  /** The inverse hyperbolic tangent. */
  atanh<Self extends OfRealFloat>(this: Self): Returns<Result, Self>;
  /** The cube root. */
  cbrt<Self extends OfRealFloat>(this: Self): Returns<Result, Self>;
  /** Rounds up to an integer. */
  ceil<Self extends OfRealFloat>(this: Self): Returns<Result, Self>;
  /** Holds each element between lo and hi. NaN stays NaN. */
  clamp<Self extends OfOrdered>(this: Self, lo: Element, hi: Element): Returns<Result, Self>;
  /** Each element's magnitude with the given sign. */
  copysign<Self extends OfRealFloat>(this: Self, sign: Other): Returns<Result, Self>;
  /** The cosine of an angle in radians. */
  cos<Self extends OfFloat>(this: Self): Returns<Result, Self>;
  /** The hyperbolic cosine. */
  cosh<Self extends OfRealFloat>(this: Self): Returns<Result, Self>;
  /** The integer quotient by d that leaves a remainder of at least zero. */
  divEuclid<Self extends OfRealFloat>(this: Self, d: Other): Returns<Result, Self>;
  /** e to the power of each element. */
  exp<Self extends OfFloat>(this: Self): Returns<Result, Self>;
  /** 2 to the power of each element. */
  exp2<Self extends OfRealFloat>(this: Self): Returns<Result, Self>;
  /** eˣ − 1, accurate near zero. */
  expM1<Self extends OfRealFloat>(this: Self): Returns<Result, Self>;
  /** Rounds down to an integer. */
  floor<Self extends OfRealFloat>(this: Self): Returns<Result, Self>;
  /** The fractional part, with the element's sign: -1.25 gives -0.25. */
  fract<Self extends OfRealFloat>(this: Self): Returns<Result, Self>;
  /** The gamma function. */
  gamma<Self extends OfRealFloat>(this: Self): Returns<Result, Self>;
  /** √(x² + y²), with no spurious overflow or underflow. */
  hypot<Self extends OfRealFloat>(this: Self, y: Other): Returns<Result, Self>;
  /** The natural logarithm; for a complex dtype, the principal one. */
  ln<Self extends OfFloat>(this: Self): Returns<Result, Self>;
  /** ln(1 + x), accurate near zero. */
  ln1p<Self extends OfRealFloat>(this: Self): Returns<Result, Self>;
  /** The logarithm to a base. */
  log<Self extends OfRealFloat>(this: Self, base: number): Returns<Result, Self>;
  /** The logarithm to base 10. */
  log10<Self extends OfRealFloat>(this: Self): Returns<Result, Self>;
  /** The logarithm to base 2. */
  log2<Self extends OfRealFloat>(this: Self): Returns<Result, Self>;
  /** x·a + b, rounded once. */
  mulAdd<Self extends OfRealFloat>(this: Self, a: Other, b: Other): Returns<Result, Self>;
  /** The next value of the dtype below each element. */
  nextDown<Self extends OfRealFloat>(this: Self): Returns<Result, Self>;
  /** The next value of the dtype above each element. */
  nextUp<Self extends OfRealFloat>(this: Self): Returns<Result, Self>;
  /** Each element to the real power p. */
  powf<Self extends OfFloat>(this: Self, p: number): Returns<Result, Self>;
  /** Each element to the power at the same place in p. */
  powf<Self extends OfRealFloat>(this: Self, p: Other): Returns<Result, Self>;
  /** Each element to the integer power n. */
  powi<Self extends OfFloat>(this: Self, n: number): Returns<Result, Self>;
  /** The reciprocal, 1 / x. */
  recip<Self extends OfFloat>(this: Self): Returns<Result, Self>;
  /** The remainder by d that is at least zero. */
  remEuclid<Self extends OfRealFloat>(this: Self, d: Other): Returns<Result, Self>;
  /** Rounds to the nearest integer, halves away from zero: -2.5 gives -3. */
  round<Self extends OfRealFloat>(this: Self): Returns<Result, Self>;
  /** Rounds to the nearest integer, halves to the even one: -2.5 gives -2. */
  roundTiesEven<Self extends OfRealFloat>(this: Self): Returns<Result, Self>;
  /** 1 or -1 by the sign, so that 0 gives 1 and -0 gives -1. NaN stays NaN. */
  signum<Self extends OfRealFloat>(this: Self): Returns<Result, Self>;
  /** The sine of an angle in radians. */
  sin<Self extends OfFloat>(this: Self): Returns<Result, Self>;
  /** The hyperbolic sine. */
  sinh<Self extends OfRealFloat>(this: Self): Returns<Result, Self>;
  /** The square root; for a complex dtype, the principal one. */
  sqrt<Self extends OfFloat>(this: Self): Returns<Result, Self>;
  /** The tangent of an angle in radians. */
  tan<Self extends OfRealFloat>(this: Self): Returns<Result, Self>;
  /** The hyperbolic tangent. */
  tanh<Self extends OfRealFloat>(this: Self): Returns<Result, Self>;
  /** Converts radians to degrees. */
  toDegrees<Self extends OfRealFloat>(this: Self): Returns<Result, Self>;
  /** Converts degrees to radians. */
  toRadians<Self extends OfRealFloat>(this: Self): Returns<Result, Self>;
  /** Rounds toward zero. */
  trunc<Self extends OfRealFloat>(this: Self): Returns<Result, Self>;
}

/** The transforms of matrices. `Current` is an element as it is read. */
export interface Transforms<Current, Element, Other, Result> extends Functions<
  Element,
  Other,
  Result
> {
  /** Sets every element to `value`. */
  fill<Self>(this: Self, value: Element): Returns<Result, Self>;
  /** Replaces each element by what `f` makes of it, in column-major order. */
  transform<Self>(this: Self, f: (value: Current) => Element): Returns<Result, Self>;
}
