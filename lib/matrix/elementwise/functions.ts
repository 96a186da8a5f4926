/** The elementwise functions as the root exports them: `sin(m)` is `m.lazy().sin()`. */
import { checkCall } from "../../core/calls.js";
import type { Field, Float, Ordered, RealFloat, RealOf } from "../../core/dtype.js";
import type { FUNCTIONS } from "../../ops/elementwise/formulas.js";
import { type Expr, type ExprInput, lazy } from "./expr.js";

/** Takes a matrix or expression whose dtype is one of `Allowed`, and numbers. */
export type LazyFunction<Allowed extends Field, Numbers extends number[] = []> = <
  T extends Allowed,
  R extends number,
  C extends number,
>(
  x: ExprInput<T, R, C>,
  ...numbers: Numbers
) => Expr<T, R, C>;

/** Takes a real matrix or expression, and a number or another of the same shape. */
export type LazyBinary = <T extends RealFloat, R extends number, C extends number>(
  x: ExprInput<T, R, C>,
  y: number | ExprInput<NoInfer<T>, NoInfer<R>, NoInfer<C>>,
) => Expr<T, R, C>;

/** Takes a real matrix or expression, and two more operands as {@link LazyBinary} does. */
export type LazyTernary = <T extends RealFloat, R extends number, C extends number>(
  x: ExprInput<T, R, C>,
  a: number | ExprInput<NoInfer<T>, NoInfer<R>, NoInfer<C>>,
  b: number | ExprInput<NoInfer<T>, NoInfer<R>, NoInfer<C>>,
) => Expr<T, R, C>;

/** Takes a floating matrix or expression, and gives a real expression. */
export type LazyPolar = <T extends Float, R extends number, C extends number>(
  x: ExprInput<T, R, C>,
) => Expr<RealOf<T>, R, C>;

/**
 * The function that calls an expression's method, which takes `count` arguments. Its type is the
 * one declared for the export.
 */
function root<Signature>(
  name: keyof typeof FUNCTIONS | "magnitude" | "phase",
  count = 0,
): Signature {
  const call = (...args: unknown[]): unknown => {
    checkCall(name, args, count + 1);
    const start = lazy(name, args[0]);
    return Reflect.apply(start[name], start, args.slice(1, count + 1));
  };
  return Object.defineProperty(call, "name", { value: name }) as Signature;
}

/** The absolute value. */
export const abs: LazyFunction<Ordered> = root("abs");
/** The arccosine, in radians from 0 to π. */
export const acos: LazyFunction<RealFloat> = root("acos");
/** The inverse hyperbolic cosine. */
export const acosh: LazyFunction<RealFloat> = root("acosh");
/** The arcsine, in radians from -π/2 to π/2. */
export const asin: LazyFunction<RealFloat> = root("asin");
/** The inverse hyperbolic sine. */
export const asinh: LazyFunction<RealFloat> = root("asinh");
/** The arctangent, in radians from -π/2 to π/2. */
export const atan: LazyFunction<RealFloat> = root("atan");
/** `atan2(y, x)` is the angle of the point (x, y), in radians from -π to π. */
export const atan2: LazyBinary = root("atan2", 1);
/** The inverse hyperbolic tangent. */
export const atanh: LazyFunction<RealFloat> = root("atanh");
/** The cube root. */
export const cbrt: LazyFunction<RealFloat> = root("cbrt");
/** Rounds up to an integer. */
export const ceil: LazyFunction<RealFloat> = root("ceil");
/** Holds each element between lo and hi. NaN stays NaN. */
export const clamp: LazyFunction<Ordered, [lo: number, hi: number]> = root("clamp", 2);
/** The magnitude of x with the sign of y. */
export const copysign: LazyBinary = root("copysign", 1);
/** The cosine of an angle in radians. */
export const cos: LazyFunction<Float> = root("cos");
/** The hyperbolic cosine. */
export const cosh: LazyFunction<RealFloat> = root("cosh");
/** The integer quotient x / y that leaves a remainder of at least zero. */
export const divEuclid: LazyBinary = root("divEuclid", 1);
/** e to the power of each element. */
export const exp: LazyFunction<Float> = root("exp");
/** 2 to the power of each element. */
export const exp2: LazyFunction<RealFloat> = root("exp2");
/** eˣ − 1, accurate near zero. */
export const expM1: LazyFunction<RealFloat> = root("expM1");
/** Rounds down to an integer. */
export const floor: LazyFunction<RealFloat> = root("floor");
/** The fractional part, with the element's sign: -1.25 gives -0.25. */
export const fract: LazyFunction<RealFloat> = root("fract");
/** The gamma function. */
export const gamma: LazyFunction<RealFloat> = root("gamma");
/** √(x² + y²), with no spurious overflow or underflow. */
export const hypot: LazyBinary = root("hypot", 1);
/** The natural logarithm; for a complex dtype, the principal one. */
export const ln: LazyFunction<Float> = root("ln");
/** ln(1 + x), accurate near zero. */
export const ln1p: LazyFunction<RealFloat> = root("ln1p");
/** The logarithm to a base. */
export const log: LazyFunction<RealFloat, [base: number]> = root("log", 1);
/** The logarithm to base 10. */
export const log10: LazyFunction<RealFloat> = root("log10");
/** The logarithm to base 2. */
export const log2: LazyFunction<RealFloat> = root("log2");
/** x·a + b, rounded once. */
export const mulAdd: LazyTernary = root("mulAdd", 2);
/** The next value of the dtype below each element. */
export const nextDown: LazyFunction<RealFloat> = root("nextDown");
/** The next value of the dtype above each element. */
export const nextUp: LazyFunction<RealFloat> = root("nextUp");
/** Each element to the real power p. */
export const powf: LazyFunction<Float, [p: number]> & LazyBinary = root("powf", 1);
/** Each element to the integer power n. */
export const powi: LazyFunction<Float, [n: number]> = root("powi", 1);
/** The reciprocal, 1 / x. */
export const recip: LazyFunction<Float> = root("recip");
/** The remainder of x / y that is at least zero. */
export const remEuclid: LazyBinary = root("remEuclid", 1);
/** Rounds to the nearest integer, halves away from zero: -2.5 gives -3. */
export const round: LazyFunction<RealFloat> = root("round");
/** Rounds to the nearest integer, halves to the even one: -2.5 gives -2. */
export const roundTiesEven: LazyFunction<RealFloat> = root("roundTiesEven");
/** 1 or -1 by the sign, so that 0 gives 1 and -0 gives -1. NaN stays NaN. */
export const signum: LazyFunction<RealFloat> = root("signum");
/** The sine of an angle in radians. */
export const sin: LazyFunction<Float> = root("sin");
/** The hyperbolic sine. */
export const sinh: LazyFunction<RealFloat> = root("sinh");
/** The square root; for a complex dtype, the principal one. */
export const sqrt: LazyFunction<Float> = root("sqrt");
/** The tangent of an angle in radians. */
export const tan: LazyFunction<RealFloat> = root("tan");
/** The hyperbolic tangent. */
export const tanh: LazyFunction<RealFloat> = root("tanh");
/** Converts radians to degrees. */
export const toDegrees: LazyFunction<RealFloat> = root("toDegrees");
/** Converts degrees to radians. */
export const toRadians: LazyFunction<RealFloat> = root("toRadians");
/** Rounds toward zero. */
export const trunc: LazyFunction<RealFloat> = root("trunc");
/** The absolute value of each element, as a real expression. */
export const magnitude: LazyPolar = root("magnitude");
/** The angle of each element, in radians from -π to π, as a real expression. */
export const phase: LazyPolar = root("phase");
