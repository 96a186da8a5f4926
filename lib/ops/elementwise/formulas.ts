/** What each arithmetic method and transform computes. Eager and lazy forms share these. */
import type { ElementType } from "../../core/dtype.js";
import { limitOf, toScalar } from "../../core/elements.js";
import { DTypeError } from "../../core/errors.js";
import { argumentError } from "../../core/options.js";
import { expected } from "../../core/wording.js";
import { checkOrdered } from "../order.js";
import { Op, type Operation } from "./operations.js";
import { Term, type Value } from "./term.js";

/** The call that a formula is built for. */
export interface Site {
  readonly operation: string;
  readonly type: ElementType;
  /** A caller's scalar or matrix, checked against the receiver. */
  operand(value: unknown): Value;
}

/** Checks the dtype and the caller's arguments, and gives the term for the receiver x. */
export type Formula = (site: Site, x: Value, p?: unknown, q?: unknown) => Term;

function restricted(allowsComplex: boolean, formula: Formula): Formula {
  const wanted = allowsComplex ? "a floating dtype" : "float32 or float64";
  return (site, x, p, q) => {
    const { operation, type } = site;
    if (type.isFloat && (allowsComplex || !type.isComplex)) return formula(site, x, p, q);
    throw new DTypeError(expected(operation, wanted, `${type.name}; convert it with astype`));
  };
}

const real = (formula: Formula): Formula => restricted(false, formula);
const float = (formula: Formula): Formula => restricted(true, formula);

function ordered(formula: Formula): Formula {
  return (site, x, p, q) => {
    checkOrdered(site.operation, site);
    return formula(site, x, p, q);
  };
}

function unary(operation: Operation): Formula {
  return restricted(operation.complex !== undefined, (_, x) => new Term(operation, x));
}

/** `byNumber` takes over for a complex dtype and a plain number, which has no imaginary zero. */
function binary(operation: Operation, byNumber = operation): Formula {
  return (site, x, y) => {
    const isByNumber = site.type.isComplex && typeof y === "number";
    return new Term(isByNumber ? byNumber : operation, x, site.operand(y));
  };
}

function numberArgument(site: Site, name: string, value: unknown): number {
  if (typeof value === "number") return value;
  throw argumentError(site.operation, name, "a number", value);
}

function withScalar(formula: Formula): Formula {
  return (site, x, s) => {
    const scalar = toScalar(site.operation, site.type, s);
    return formula(site, x, typeof s === "number" ? s : scalar);
  };
}

/** A bound of integers may be a bigint, or lie beyond their range, where it holds nothing back. */
function clamp(site: Site, x: Value, p: unknown, q: unknown): Term {
  const { operation, type } = site;
  const bound = (name: string, value: unknown): number | bigint =>
    typeof value === "bigint" && !type.isFloat ? value : numberArgument(site, name, value);
  const lo = bound("lo", p);
  const hi = bound("hi", q);
  if (!(lo <= hi)) throw argumentError(operation, "lo", `at most hi (${hi})`, lo);
  if (type.isFloat) return new Term(Op.clamp, x, lo, hi);
  const raised = lo < -limitOf(type) ? x : new Term(Op.maximum, x, toScalar(operation, type, lo));
  if (hi >= limitOf(type)) return new Term(Op.copy, raised);
  return new Term(Op.minimum, raised, toScalar(operation, type, hi));
}

/** x^n by repeated squaring, for n from 1. */
function repeatedProduct(x: Value, n: number): Term {
  if (n === 1) return new Term(Op.copy, x);
  const half = n < 4 ? x : repeatedProduct(x, Math.floor(n / 2));
  const square = new Term(Op.mul, half, half);
  return n % 2 === 0 ? square : new Term(Op.mul, square, x);
}

function integerPower(type: ElementType, x: Value, n: number): Term {
  if (n === 2 || (type.isComplex && n > 0)) return repeatedProduct(x, n);
  if (type.isComplex && n < 0) return repeatedProduct(new Term(Op.div, 1, x), -n);
  if (type.bytes > 4 || Math.fround(n) === n) return new Term(Op.pow, x, n);
  // float32 cannot hold this n, but it holds both of these parts.
  return new Term(Op.mul, new Term(Op.pow, x, n - (n % 256)), new Term(Op.pow, x, n % 256));
}

/** Up to here, multiplying is more accurate than going through a complex number's angle. */
const LARGEST_MULTIPLIED_POWER = 64;

/** The elementwise operators. */
export const ARITHMETIC = {
  add: binary(Op.add),
  sub: binary(Op.sub),
  mul: binary(Op.mul, Op.mulReal),
  div: binary(Op.div, Op.divReal),
  minimum: ordered(binary(Op.minimum)),
  maximum: ordered(binary(Op.maximum)),
  rsub: (site, x, s) => new Term(Op.sub, site.operand(s), x),
  rdiv: (site, x, s) => new Term(Op.div, site.operand(s), x),
  neg: (_, x) => new Term(Op.neg, x),
} satisfies Record<string, Formula>;

/** The transforms that expressions have too. */
export const FUNCTIONS = {
  shift: withScalar(ARITHMETIC.add),
  scale: withScalar(ARITHMETIC.mul),
  abs: ordered(({ type }, x) => {
    return type.isFloat ? new Term(Op.abs, x) : new Term(Op.maximum, x, new Term(Op.neg, x));
  }),
  acos: unary(Op.acos),
  acosh: unary(Op.acosh),
  asin: unary(Op.asin),
  asinh: unary(Op.asinh),
  atan: unary(Op.atan),
  atan2: real(binary(Op.atan2)),
  atanh: unary(Op.atanh),
  cbrt: unary(Op.cbrt),
  ceil: unary(Op.ceil),
  clamp: ordered(clamp),
  copysign: real(binary(Op.copysign)),
  cos: unary(Op.cos),
  cosh: unary(Op.cosh),
  divEuclid: real(binary(Op.divEuclid)),
  exp: unary(Op.exp),
  exp2: unary(Op.exp2),
  expM1: unary(Op.expM1),
  floor: unary(Op.floor),
  fract: real((_, x) => new Term(Op.sub, x, new Term(Op.trunc, x))),
  gamma: unary(Op.gamma),
  hypot: real(binary(Op.hypot)),
  ln: unary(Op.ln),
  ln1p: unary(Op.ln1p),
  log: real((site, x, base) => {
    return new Term(Op.div, new Term(Op.ln, x), Math.log(numberArgument(site, "base", base)));
  }),
  log10: unary(Op.log10),
  log2: unary(Op.log2),
  mulAdd: real((site, x, a, b) => new Term(Op.mulAdd, x, site.operand(a), site.operand(b))),
  nextDown: real((_, x) => new Term(Op.neg, new Term(Op.nextUp, new Term(Op.neg, x)))),
  nextUp: unary(Op.nextUp),
  powf: float((site, x, p) => {
    if (!site.type.isComplex) {
      return p === 2 ? repeatedProduct(x, 2) : new Term(Op.pow, x, site.operand(p));
    }
    const power = numberArgument(site, "p", p);
    const isSmallInteger = Number.isInteger(power) && Math.abs(power) <= LARGEST_MULTIPLIED_POWER;
    return isSmallInteger ? integerPower(site.type, x, power) : new Term(Op.pow, x, power);
  }),
  powi: float((site, x, n) => {
    if (typeof n === "number" && (n | 0) === n) return integerPower(site.type, x, n);
    throw argumentError(site.operation, "n", "a 32-bit integer", n);
  }),
  recip: float((_, x) => new Term(Op.div, 1, x)),
  remEuclid: real(binary(Op.remEuclid)),
  round: unary(Op.round),
  roundTiesEven: unary(Op.roundTiesEven),
  signum: unary(Op.signum),
  sin: unary(Op.sin),
  sinh: unary(Op.sinh),
  sqrt: unary(Op.sqrt),
  tan: unary(Op.tan),
  tanh: unary(Op.tanh),
  toDegrees: real((_, x) => new Term(Op.mul, x, 180 / Math.PI)),
  toRadians: real((_, x) => new Term(Op.mul, x, Math.PI / 180)),
  trunc: unary(Op.trunc),
} satisfies Record<string, Formula>;

/** The one transform that ignores the receiver's elements. */
export const fill: Formula = withScalar((site, _, value) => new Term(Op.copy, site.operand(value)));
