/**
 * Complex functions that overflow and underflow only where their results do. The addon's
 * complexes.cc takes the same steps.
 */
import type { Complex } from "../../core/complex.js";
import { isNegative, pow as realPow } from "./reals.js";

/** e^x is finite up to here. */
const LARGEST_EXPONENT = 709;

function isInfinite(x: number): boolean {
  return Math.abs(x) === Infinity;
}

/** An even power of two that brings the larger part to where its square is a normal number. */
function scaleFor({ re, im }: Complex): number {
  const larger = Math.max(Math.abs(re), Math.abs(im));
  if (larger > 2 ** 500) return 2 ** -600;
  return larger < 2 ** -500 ? 2 ** 600 : 1;
}

/** |z| times `scale`. */
function scaledMagnitude({ re, im }: Complex, scale: number): number {
  if (isInfinite(re) || isInfinite(im)) return Infinity;
  return Math.sqrt(re * scale * (re * scale) + im * scale * (im * scale));
}

/** A product in which an exact zero wins over an infinity or NaN. */
function times(factor: number, growth: number): number {
  if (factor !== 0) return factor * growth;
  return isNegative(growth) ? -factor : factor;
}

/** factor · e^x, which can be finite where e^x is not. */
function timesExp(factor: number, x: number): number {
  if (!(x > LARGEST_EXPONENT)) return times(factor, Math.exp(x));
  const root = Math.exp(x / 2);
  return times(times(factor, root), root);
}

/** a·cosh y + i·b·sinh y */
function hyperbolic(a: number, b: number, y: number): Complex {
  if (y === 0) return { re: a, im: isNegative(b) ? -y : y };
  const size = Math.abs(y);
  if (!(size > LARGEST_EXPONENT)) return { re: times(a, Math.cosh(y)), im: times(b, Math.sinh(y)) };
  return { re: timesExp(a / 2, size), im: timesExp(y < 0 ? -b / 2 : b / 2, size) };
}

/** The real part of (a + bi) / (c + di) for |d| ≤ |c|, even where d / c underflows. */
function quotientPart(a: number, b: number, c: number, d: number): number {
  const r = d / c;
  const denominator = c + d * r;
  if (r === 0) return (d === 0 ? a : a + d * (b / c)) / denominator;
  return b * r === 0 ? a / denominator + (b / denominator) * r : (a + b * r) / denominator;
}

function divisionScale({ re, im }: Complex): number {
  const larger = Math.max(Math.abs(re), Math.abs(im));
  if (larger >= 2 ** 1023) return 0.5;
  return larger < 2 ** -969 ? 2 ** 106 : 1;
}

/** z·w */
export function mul(z: Complex, w: Complex): Complex {
  return { re: z.re * w.re - z.im * w.im, im: z.re * w.im + z.im * w.re };
}

/** z divided by the real part of w. */
export function divReal(z: Complex, w: Complex): Complex {
  return { re: z.re / w.re, im: z.im / w.re };
}

/** z / w, by Smith's method with the scaling of Baudin and Smith. */
export function div(z: Complex, w: Complex): Complex {
  if (w.im === 0) return divReal(z, w);
  const above = divisionScale(z);
  const below = divisionScale(w);
  const a = z.re * above;
  const b = z.im * above;
  const c = w.re * below;
  const d = w.im * below;
  if (isInfinite(c) && isInfinite(d)) return { re: a / c + b / d, im: b / c - a / d };
  const scale = below / above;
  if (Math.abs(d) <= Math.abs(c)) {
    return { re: quotientPart(a, b, c, d) * scale, im: quotientPart(b, -a, c, d) * scale };
  }
  return { re: quotientPart(b, a, d, c) * scale, im: quotientPart(-a, b, d, c) * scale };
}

/** The principal square root. On the negative axis the imaginary zero's sign picks the side. */
export function sqrt(z: Complex): Complex {
  const { re, im } = z;
  if (isInfinite(im)) return { re: Infinity, im };
  if (re === 0 && im === 0) return { re: 0, im };
  const scale = scaleFor(z);
  const larger =
    Math.sqrt((Math.abs(re) * scale + scaledMagnitude(z, scale)) / 2) / Math.sqrt(scale);
  const smaller = im / (2 * larger);
  if (re >= 0) return { re: larger, im: smaller };
  return { re: Math.abs(smaller), im: isNegative(im) ? -larger : larger };
}

/** e^z */
export function exp({ re, im }: Complex): Complex {
  if (isInfinite(re) && !Number.isFinite(im)) return re < 0 ? { re: 0, im: 0 } : { re, im: NaN };
  return { re: timesExp(Math.cos(im), re), im: timesExp(Math.sin(im), re) };
}

/** The principal logarithm. */
export function ln(z: Complex): Complex {
  const im = Math.atan2(z.im, z.re);
  const scale = scaleFor(z);
  const magnitude = scaledMagnitude(z, scale);
  // Near the unit circle, rounding the magnitude would lose most digits of its logarithm.
  if (scale === 1 && magnitude > 0.71 && magnitude < 1.73) {
    const larger = Math.max(Math.abs(z.re), Math.abs(z.im));
    const smaller = Math.min(Math.abs(z.re), Math.abs(z.im));
    return { re: Math.log1p((larger - 1) * (larger + 1) + smaller * smaller) / 2, im };
  }
  return { re: Math.log(magnitude) - Math.log(scale), im };
}

/** sin z */
export function sin({ re, im }: Complex): Complex {
  return hyperbolic(Math.sin(re), Math.cos(re), im);
}

/** cos z */
export function cos({ re, im }: Complex): Complex {
  return hyperbolic(Math.cos(re), -Math.sin(re), im);
}

/** The principal value of z to the real part of `power`. */
export function pow(z: Complex, { re: p }: Complex): Complex {
  if (p === 0) return { re: 1, im: 0 };
  const scale = scaleFor(z);
  const scaled = scaledMagnitude(z, scale);
  const magnitude = scaled / scale;
  // A root can bring back into range a magnitude that has left it.
  const isNormal = magnitude >= 2 ** -1022 && magnitude < Infinity;
  const isInRange = isNormal || scaled === 0 || Math.abs(p) > 1;
  const size = isInRange ? realPow(magnitude, p) : realPow(scaled, p) / realPow(scale, p);
  const angle = p * Math.atan2(z.im, z.re);
  return { re: times(Math.cos(angle), size), im: times(Math.sin(angle), size) };
}
