/** The operations that elementwise programs are made of, as functions of single elements. */
import type { Complex } from "../../core/complex.js";
import { ArgumentError } from "../../core/errors.js";
import { expected } from "../../core/wording.js";
import * as complexes from "./complexes.js";
import { mulAdd, mulAddSingle, nextUp, nextUpSingle } from "./exact.js";
import { gamma } from "./gamma.js";
import * as reals from "./reals.js";

type RealFunction = (x: number, y: number, z: number) => number;

/** A function for each kind of dtype that has it. Storing a result rounds or wraps it. */
interface Functions {
  readonly real: RealFunction;
  /** For float32, where rounding the float64 result is not enough. */
  readonly single?: RealFunction;
  readonly complex?: (z: Complex, w: Complex) => Complex;
  /** For integers of up to 32 bits. */
  readonly narrow?: (x: number, y: number) => number;
  readonly wide?: (x: bigint, y: bigint) => bigint;
}

/** An operation on up to three operands. */
export interface Operation extends Functions {
  /** The addon's number for it. */
  readonly code: number;
  readonly single: RealFunction;
}

/** The error for an integer division by zero. */
export function divisionByZero(): ArgumentError {
  return new ArgumentError(expected("div", "a non-zero integer divisor", "a division by zero"));
}

function nonZero<Divisor extends number | bigint>(divisor: Divisor): Divisor {
  if (divisor === 0 || divisor === 0n) throw divisionByZero();
  return divisor;
}

const same = <Value>(x: Value): Value => x;

/** The order matches cpp/kernels/elementwise/operations.h. */
const FUNCTIONS = {
  add: {
    real: (x, y) => x + y,
    complex: (z, w) => ({ re: z.re + w.re, im: z.im + w.im }),
    narrow: (x, y) => x + y,
    wide: (x, y) => x + y,
  },
  sub: {
    real: (x, y) => x - y,
    complex: (z, w) => ({ re: z.re - w.re, im: z.im - w.im }),
    narrow: (x, y) => x - y,
    wide: (x, y) => x - y,
  },
  mul: { real: (x, y) => x * y, complex: complexes.mul, narrow: Math.imul, wide: (x, y) => x * y },
  div: {
    real: (x, y) => x / y,
    complex: complexes.div,
    narrow: (x, y) => x / nonZero(y),
    wide: (x, y) => x / nonZero(y),
  },
  neg: {
    real: (x) => -x,
    complex: (z) => ({ re: -z.re, im: -z.im }),
    narrow: (x) => -x,
    wide: (x) => -x,
  },
  copy: { real: same, complex: same, narrow: same, wide: same },
  // These two read only the real part of their second operand, so infinite parts stay apart.
  mulReal: { real: (x, y) => x * y, complex: (z, w) => ({ re: z.re * w.re, im: z.im * w.re }) },
  divReal: { real: (x, y) => x / y, complex: complexes.divReal },
  abs: { real: Math.abs },
  ceil: { real: Math.ceil },
  clamp: { real: reals.clamp },
  copysign: { real: reals.copysign },
  floor: { real: Math.floor },
  maximum: {
    real: (x, y) => Math.max(x, y),
    narrow: (x, y) => Math.max(x, y),
    wide: (x, y) => (x < y ? y : x),
  },
  minimum: {
    real: (x, y) => Math.min(x, y),
    narrow: (x, y) => Math.min(x, y),
    wide: (x, y) => (y < x ? y : x),
  },
  mulAdd: { real: mulAdd, single: mulAddSingle },
  round: { real: reals.round },
  roundTiesEven: { real: reals.roundTiesEven },
  signum: { real: reals.signum },
  trunc: { real: Math.trunc },
  sqrt: { real: Math.sqrt, complex: complexes.sqrt },
  acos: { real: Math.acos },
  acosh: { real: Math.acosh },
  asin: { real: Math.asin },
  asinh: { real: Math.asinh },
  atan: { real: Math.atan },
  atan2: { real: Math.atan2 },
  atanh: { real: Math.atanh },
  cbrt: { real: Math.cbrt },
  cos: { real: Math.cos, complex: complexes.cos },
  cosh: { real: Math.cosh },
  divEuclid: {
    real: (x, d) => reals.divEuclid(x, d, x / d),
    single: (x, d) => reals.divEuclid(x, d, Math.fround(x / d)),
  },
  exp: { real: Math.exp, complex: complexes.exp },
  exp2: { real: (x) => 2 ** x },
  expM1: { real: Math.expm1 },
  gamma: { real: gamma },
  hypot: { real: (x, y) => Math.hypot(x, y) },
  ln: { real: Math.log, complex: complexes.ln },
  ln1p: { real: Math.log1p },
  log10: { real: Math.log10 },
  log2: { real: Math.log2 },
  nextUp: { real: nextUp, single: nextUpSingle },
  pow: { real: reals.pow, complex: complexes.pow },
  remEuclid: { real: reals.remEuclid },
  sin: { real: Math.sin, complex: complexes.sin },
  sinh: { real: Math.sinh },
  tan: { real: Math.tan },
  tanh: { real: Math.tanh },
} satisfies Record<string, Functions>;

/** Every operation, by its code. */
export const OPERATIONS: readonly Operation[] = Object.values<Functions>(FUNCTIONS).map(
  ({ real, single = real, complex, narrow, wide }, code) => {
    return { code, real, single, complex, narrow, wide };
  },
);

/** Every operation, by its name. */
export const Op = Object.fromEntries(
  Object.keys(FUNCTIONS).map((name, code) => [name, OPERATIONS[code]]),
) as Readonly<Record<keyof typeof FUNCTIONS, Operation>>;
