/** Reads numbers as programs spell them, and brings them to a dtype with one rounding. */
import { type ElementType, realTypeOf, TYPES } from "../../core/dtype.js";
import { isWide, limitOf } from "../../core/elements.js";

// No part of these patterns can match in two ways, so long input takes linear time.
const DECIMAL = /^([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[ed]([+-]?\d+))?$/i;
const INFINITY = /^[+-]?(?:inf|infinity|∞|1\.#inf0*)$/i;
const NOT_A_NUMBER = /^[+-]?(?:nan[qs]?|nan\(\w*\)|1\.#(?:ind|qnan|snan)0*)$/i;

/** The value of a decimal number, NaN or an infinity; undefined for any other text. */
export function parseReal(text: string): number | undefined {
  if (DECIMAL.test(text)) return Number(text.replace(/d/i, "e"));
  if (INFINITY.test(text)) return text.startsWith("-") ? -Infinity : Infinity;
  return NOT_A_NUMBER.test(text) ? NaN : undefined;
}

/** Fortran drops the letter from an exponent of three digits, as in 0.1234567-100. This restores it. */
export function withExponentMark(text: string): string {
  return text.replace(/^([+-]?\d?\.\d+)([+-][1-9]\d\d)$/, "$1e$2");
}

/** The real and imaginary parts of "1+2i", "(1+2j)", "1 + 2im", "2i" or Fortran's "(1,2)". */
export function splitComplex(text: string): [re: string, im: string] | undefined {
  const isBracketed = text.startsWith("(") && text.endsWith(")");
  const bare = isBracketed ? text.slice(1, -1).trim() : text;
  const unit = /\*?(?:im|[ij])$/i.exec(bare);
  let parts: string[];
  if (unit) {
    const sum = bare.slice(0, unit.index).replace("+-", "-");
    const sign = sum.search(/(?<!^|[\d.][ed])[+-]/i);
    parts = sign < 0 ? ["0", sum] : [sum.slice(0, sign), sum[sign] + sum.slice(sign + 1).trim()];
    // Excel writes 3+1i as "3+i". A lone "i" is more likely a name.
    if (parts[1] === "+" || parts[1] === "-") parts[1] += "1";
  } else {
    parts = isBracketed ? bare.split(",") : [];
  }
  if (parts.length !== 2) return undefined;
  const [re, im] = parts.map((part) => part.trim());
  return parseReal(re) === undefined || parseReal(im) === undefined ? undefined : [re, im];
}

/** A decimal number as the fraction that it is exactly. Its size must be moderate. */
function exactly(text: string): [numerator: bigint, denominator: bigint] {
  const [, sign, whole, fraction = "", exponent = "0"] = DECIMAL.exec(text)!;
  const power = Number(exponent) - fraction.length;
  const digits = BigInt(sign + whole + fraction);
  return power < 0 ? [digits, 10n ** BigInt(-power)] : [digits * 10n ** BigInt(power), 1n];
}

/** The decimal that a number is exactly, for `realFor`, which asks only of moderate ones. */
export function exactText(value: number | bigint): string {
  if (typeof value === "bigint" || Number.isInteger(value)) return BigInt(value).toString();
  return `${BigInt(value * 2 ** 150) * 5n ** 150n}e-150`;
}

/** Whether a double lies halfway between two float32 values, so that rounding it again may err. */
export function isSingleTie(value: number): boolean {
  const near = Math.fround(value);
  const other = 2 * value - near;
  return near !== value && Number.isFinite(near) && Math.fround(other) === other;
}

function nearestSingle(value: number, text: string): number {
  const near = Math.fround(value);
  const [numerator, denominator] = exactly(text);
  // Every tie is a multiple of 2⁻¹⁵⁰.
  const excess = (numerator << 150n) - BigInt(value * 2 ** 150) * denominator;
  return excess === 0n || excess > 0n === near > value ? near : 2 * value - near;
}

function exactInteger(value: number, text: () => string): bigint | undefined {
  if (!Number.isInteger(value) || Math.abs(value) > 2 ** 127) return undefined;
  const [numerator, denominator] = exactly(text());
  return numerator % denominator === 0n ? numerator / denominator : undefined;
}

/** An integer as the scalar of an integer dtype; undefined if it is out of range. */
export function integerFor(type: ElementType, value: number | bigint): number | bigint | undefined {
  const limit = limitOf(type);
  if (!(value >= -limit && value < limit)) return undefined;
  return isWide(type) ? BigInt(value) : Number(value);
}

/**
 * The number that `text` spells, whose nearest double is `value`, as a real scalar for `type`.
 * Undefined if the type cannot hold it.
 */
export function realFor(
  type: ElementType,
  value: number,
  text: () => string,
): number | bigint | undefined {
  if (type.isFloat) {
    const isTie = realTypeOf(type) === TYPES.float32 && isSingleTie(value);
    return isTie ? nearestSingle(value, text()) : value;
  }
  const integer = Number.isSafeInteger(value) ? value : exactInteger(value, text);
  return integer === undefined ? undefined : integerFor(type, integer);
}
