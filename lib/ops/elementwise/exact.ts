/** Floating-point steps that JavaScript lacks: exact rounding errors, neighbours and fma. */

const bits = new DataView(new ArrayBuffer(8));

/** The rounding error of `sum`, which is a + b. */
export function sumError(a: number, b: number, sum: number): number {
  const bPart = sum - a;
  return a - (sum - bPart) + (b - bPart);
}

function upperHalf(x: number): number {
  const spread = x * (2 ** 27 + 1);
  return spread - (spread - x);
}

/** The rounding error of `product`, which is a·b. Exact away from overflow and underflow. */
export function productError(a: number, b: number, product: number): number {
  const aHigh = upperHalf(a);
  const bHigh = upperHalf(b);
  const aLow = a - aHigh;
  const bLow = b - bHigh;
  return aHigh * bHigh - product + aHigh * bLow + aLow * bHigh + aLow * bLow;
}

/** The least float64 above x. */
export function nextUp(x: number): number {
  if (!(x < Infinity)) return x;
  if (x === 0) return Number.MIN_VALUE;
  bits.setFloat64(0, x);
  bits.setBigInt64(0, bits.getBigInt64(0) + (x > 0 ? 1n : -1n));
  return bits.getFloat64(0);
}

/** The least float32 above x. */
export function nextUpSingle(x: number): number {
  if (!(x < Infinity)) return x;
  if (x === 0) return 2 ** -149;
  bits.setFloat32(0, x);
  bits.setInt32(0, bits.getInt32(0) + (x > 0 ? 1 : -1));
  return bits.getFloat32(0);
}

/** a + b, rounded to the neighbour whose last bit is set, so that rounding it again is harmless. */
function sumRoundedToOdd(a: number, b: number): number {
  const sum = a + b;
  const error = sumError(a, b, sum);
  bits.setFloat64(0, sum);
  if (error === 0 || (bits.getUint8(7) & 1) === 1) return sum;
  return error > 0 ? nextUp(sum) : -nextUp(-sum);
}

/** A finite x as an integer and the power of two that multiplies it. */
function decompose(x: number): [bigint, number] {
  bits.setFloat64(0, x);
  const field = (bits.getUint16(0) >> 4) & 0x7ff;
  const digits = BigInt.asUintN(52, bits.getBigInt64(0)) + (field === 0 ? 0n : 1n << 52n);
  return [x < 0 ? -digits : digits, Math.max(field, 1) - 1075];
}

/** The float64 nearest to digits · 2^exponent, for positive digits. */
function compose(digits: bigint, exponent: number): number {
  const lastPlace = Math.max(exponent + digits.toString(2).length - 53, -1074);
  const dropped = BigInt(lastPlace - exponent);
  const kept = digits >> dropped;
  const beyondHalf = dropped > 0n ? 2n * (digits - (kept << dropped)) - (1n << dropped) : -1n;
  const roundsUp = beyondHalf > 0n || (beyondHalf === 0n && kept % 2n === 1n);
  return Number(roundsUp ? kept + 1n : kept) * 2 ** lastPlace;
}

function mulAddInIntegers(x: number, a: number, b: number): number {
  const [[xDigits, xPower], [aDigits, aPower], [bDigits, bPower]] = [x, a, b].map(decompose);
  const exponent = Math.min(xPower + aPower, bPower);
  const product = (xDigits * aDigits) << BigInt(xPower + aPower - exponent);
  const sum = product + (bDigits << BigInt(bPower - exponent));
  if (sum === 0n) return 0;
  return sum < 0n ? -compose(-sum, exponent) : compose(sum, exponent);
}

function isModerate(x: number): boolean {
  return Math.abs(x) > 2 ** -400 && Math.abs(x) < 2 ** 400;
}

/** x·a + b, rounded once to float64, by the method of Boldo and Melquiond. */
export function mulAdd(x: number, a: number, b: number): number {
  const product = x * a;
  if (x === 0 || a === 0 || !Number.isFinite(x) || !Number.isFinite(a)) return product + b;
  if (b === 0) return product;
  if (!Number.isFinite(b)) return b;
  if (!isModerate(x) || !isModerate(a) || !isModerate(b)) return mulAddInIntegers(x, a, b);
  const sum = product + b;
  return sum + sumRoundedToOdd(sumError(product, b, sum), productError(x, a, product));
}

/** x·a + b for float32 values, such that storing it as float32 rounds it once. */
export function mulAddSingle(x: number, a: number, b: number): number {
  const product = x * a;
  return Number.isFinite(product + b) ? sumRoundedToOdd(product, b) : product + b;
}
