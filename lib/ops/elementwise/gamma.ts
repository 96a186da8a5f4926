/**
 * The gamma function, within 1 ulp. With x = n + t and |t| ≤ ½, a series gives Γ(1 + t), and
 * Γ(x + 1) = x Γ(x) does the rest. Both carry their rounding errors along in a second number.
 */
import { productError, sumError } from "./exact.js";

/** The Taylor coefficients of 1 / Γ(1 + t), from the highest power. */
const SERIES = [
  -2.0583260535665066e-14, 5.100370287454476e-13, -3.696805618642206e-12, 7.782263439905071e-12,
  1.0434267116911005e-10, -1.18127457048702e-9, 5.002007644469223e-9, 6.116095104481416e-9,
  -2.056338416977607e-7, 1.133027231981696e-6, -1.2504934821426706e-6, -2.013485478078824e-5,
  0.0001280502823881162, -0.00021524167411495098, -0.0011651675918590652, 0.0072189432466631,
  -0.009621971527876973, -0.04219773455554433, 0.16653861138229148, -0.04200263503409524,
  -0.6558780715202539, 0.5772156649015329, 1,
];

/** Keeps a product of up to 190 factors within range. */
const SHRINK = 2 ** -600;

/** The sum of two numbers, the second far smaller. */
interface Pair {
  high: number;
  low: number;
}

function multiply(pair: Pair, factor: number): void {
  const product = pair.high * factor;
  pair.low = pair.low * factor + productError(pair.high, factor, product);
  pair.high = product;
}

function divide(a: Pair, b: Pair): number {
  const quotient = a.high / b.high;
  const product = quotient * b.high;
  const rest =
    a.high - product - productError(quotient, b.high, product) + a.low - quotient * b.low;
  return quotient + rest / b.high;
}

function reciprocalGammaOfOnePlus(t: number): Pair {
  const value = { high: 0, low: 0 };
  for (const coefficient of SERIES) {
    multiply(value, t);
    const sum = value.high + coefficient;
    value.low += sumError(value.high, coefficient, sum);
    value.high = sum;
  }
  return value;
}

/** Γ(x). */
export function gamma(x: number): number {
  if (Math.abs(x) < 2 ** -60) return 1 / x;
  if (x > 172) return Infinity;
  if (!Number.isFinite(x) || (x < 0 && Number.isInteger(x))) return NaN;
  if (x < -190) return Math.floor(x) % 2 === 0 ? 0 : -0;

  const n = Math.round(x);
  const t = x - n;
  const above = { high: 1, low: 0 };
  const below = reciprocalGammaOfOnePlus(t);
  const scale = Math.abs(n) > 100 ? SHRINK : 1;
  multiply(n > 0 ? above : below, scale);
  for (let k = 1; k < n; k++) multiply(above, k + t);
  for (let k = 0; k >= n; k--) multiply(below, k + t);
  return n > 0 ? divide(above, below) / scale : divide(above, below) * scale;
}
