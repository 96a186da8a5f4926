/** Fills a fresh column-major matrix with random values, in storage order. */
import { checkFloat } from "../../core/checks.js";
import { type Complex, imagPart, realPart } from "../../core/complex.js";
import { realTypeOf, TYPES } from "../../core/dtype.js";
import { isWide, limitOf, toScalar, writeElement } from "../../core/elements.js";
import { ArgumentError } from "../../core/errors.js";
import { type Handle, numbersOf } from "../../core/handle.js";
import { argumentError } from "../../core/options.js";
import type { Random } from "../../core/random.js";
import { describe, expected } from "../../core/wording.js";

function boundsError(wanted: string, lo: unknown, hi: unknown): ArgumentError {
  const got = `${describe(lo)} and ${describe(hi)}`;
  return new ArgumentError(expected("fromUniformRandom", wanted, got));
}

function fillUniformFloats(a: Handle, random: Random, givenLo: unknown, givenHi: unknown): void {
  const isSingle = realTypeOf(a.type) === TYPES.float32;
  const stored = (bound: unknown): number =>
    typeof bound !== "number" ? NaN : isSingle ? Math.fround(bound) : bound;
  const lo = stored(givenLo);
  const hi = stored(givenHi);
  if (!(lo <= hi && Number.isFinite(lo) && Number.isFinite(hi))) {
    throw boundsError("finite numbers with lo ≤ hi", givenLo, givenHi);
  }
  const data = numbersOf(a);
  const width = hi - lo;
  for (let k = 0; k < data.length;) {
    const u = random.uniform();
    data[k] = width < Infinity ? lo + width * u : lo * (1 - u) + hi * u;
    // Rounding can reach hi, which is left out.
    if (data[k] < hi || width === 0) k++;
  }
}

function fillUniformIntegers(a: Handle, random: Random, givenLo: unknown, givenHi: unknown): void {
  const { type, size } = a;
  const limit = limitOf(type);
  const lo = BigInt(toScalar("fromUniformRandom", type, givenLo) as number | bigint);
  const isWhole = givenHi === limit || givenHi === BigInt(limit);
  const hi = BigInt(isWhole ? limit : (toScalar("fromUniformRandom", type, givenHi) as bigint));
  if (lo >= hi) throw boundsError("lo < hi", givenLo, givenHi);
  if (isWide(type)) {
    for (let k = 0; k < size; k++) writeElement(a, k, 0, lo + random.bigBelow(hi - lo));
    return;
  }
  const [least, width] = [Number(lo), Number(hi - lo)];
  for (let k = 0; k < size; k++) writeElement(a, k, 0, least + random.below(width));
}

/** Uniform on [lo, hi), which are a caller's values; each part of a complex element on its own. */
export function fillUniform(a: Handle, random: Random, lo: unknown, hi: unknown): void {
  if (a.type.isFloat) fillUniformFloats(a, random, lo, hi);
  else fillUniformIntegers(a, random, lo, hi);
}

/** Normal, with E|x − mean|² = std² for real and complex elements alike. */
export function fillNormal(a: Handle, random: Random, mean: unknown, std: unknown): void {
  checkFloat("fromNormalRandom", a);
  const centre = toScalar("fromNormalRandom", a.type, mean) as Complex | number;
  const re = realPart(centre);
  const im = imagPart(centre);
  if (!Number.isFinite(re) || !Number.isFinite(im)) {
    throw argumentError("fromNormalRandom", "mean", "finite", mean);
  }
  if (typeof std !== "number" || !(std >= 0 && std < Infinity)) {
    throw argumentError("fromNormalRandom", "std", "a finite non-negative number", std);
  }
  const data = numbersOf(a);
  const { isComplex } = a.type;
  const spread = isComplex ? std * Math.SQRT1_2 : std;
  for (let k = 0; k < data.length; k++) {
    data[k] = (isComplex && k % 2 === 1 ? im : re) + spread * random.normal();
  }
}
