/** The real functions that Math lacks or defines otherwise. They agree with the addon's. */

/** Whether x is below zero, or is -0. */
export function isNegative(x: number): boolean {
  return x < 0 || 1 / x < 0;
}

/** |x| with the sign of `sign`, which counts as positive if it is NaN. */
export function copysign(x: number, sign: number): number {
  return isNegative(sign) ? -Math.abs(x) : Math.abs(x);
}

/** 1 or -1 by the sign, even of zero. */
export function signum(x: number): number {
  return Number.isNaN(x) ? x : copysign(1, x);
}

/** Rounds halves away from zero. */
export function round(x: number): number {
  return x < 0 ? -Math.round(-x) : Math.round(x);
}

/** Rounds halves to the even neighbour. */
export function roundTiesEven(x: number): number {
  return Math.abs(x % 1) === 0.5 ? 2 * round(x / 2) : round(x);
}

/** x held between two bounds. */
export function clamp(x: number, lo: number, hi: number): number {
  if (x < lo) return lo;
  return x > hi ? hi : x;
}

/** x to the power p. Unlike `**`, it follows IEEE 754 for 1 and -1. */
export function pow(x: number, p: number): number {
  return x === 1 || (x === -1 && Math.abs(p) === Infinity) ? 1 : x ** p;
}

/** The Euclidean quotient, given x / d in the dtype's own precision. */
export function divEuclid(x: number, d: number, ratio: number): number {
  return x % d < 0 ? Math.trunc(ratio) - signum(d) : Math.trunc(ratio);
}

/** The remainder that is not negative. */
export function remEuclid(x: number, d: number): number {
  const remainder = x % d;
  return remainder < 0 ? remainder + Math.abs(d) : remainder;
}
