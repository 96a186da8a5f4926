/**
 * Seeded random numbers. The values for a seed are part of the public contract, so this file uses
 * only operations that every engine rounds alike: integer arithmetic, + − × ÷ and the square root.
 */
import { keysOf } from "./calls.js";
import { argumentError } from "./options.js";

/** What everything random takes. */
export interface RandomOptions {
  /** An integer. The same seed gives the same values on every platform. */
  seed?: number;
}

/** The keys of {@link RandomOptions}. */
export const RANDOM_OPTIONS = keysOf<RandomOptions>({ seed: true });

const GOLDEN_RATIO = 0x9e3779b9;

/** MurmurHash3's finalizer: a bijection on 32-bit words. */
function scramble(word: number): number {
  word = Math.imul(word ^ (word >>> 16), 0x85ebca6b);
  word = Math.imul(word ^ (word >>> 13), 0xc2b2ae35);
  return word ^ (word >>> 16);
}

function rotate(word: number, bits: number): number {
  return (word << bits) | (word >>> (32 - bits));
}

/** ln x for x in (0, 1], to a few ulp. Engines differ in how they round Math.log. */
export function portableLog(x: number): number {
  let exponent = 0;
  for (; x < 2 ** -30; x *= 2 ** 30) exponent -= 30;
  // Scales x into [√½, √2], where the series of 2 atanh((x − 1) / (x + 1)) is short.
  const shift = Math.max(0, Math.clz32(x * Math.SQRT2 * 2 ** 30) - 1);
  x *= 1 << shift;
  const s = (x - 1) / (x + 1);
  const z = s * s;
  const w = z * z;
  const even = 1 / 3 + w * (1 / 7 + w * (1 / 11 + w * (1 / 15 + w * (1 / 19))));
  const odd = 1 / 5 + w * (1 / 9 + w * (1 / 13 + w * (1 / 17 + w * (1 / 21))));
  return (exponent - shift) * Math.LN2 + 2 * (s + s * z * (even + z * odd));
}

/** The xoshiro128** generator of Blackman and Vigna. */
export class Random {
  private readonly state = new Int32Array(4);
  /** The second variate of the last normal pair, or NaN. */
  private spare = NaN;

  /** `seed` is a safe integer. */
  constructor(seed: number) {
    const high = Math.floor(seed / 2 ** 32) | 0;
    const { state } = this;
    state[0] = scramble((seed | 0) + GOLDEN_RATIO);
    state[1] = scramble((state[0] ^ high) + GOLDEN_RATIO);
    state[2] = scramble(state[1] + GOLDEN_RATIO);
    state[3] = scramble(state[2] + GOLDEN_RATIO);
  }

  /** 32 random bits, as an unsigned integer. */
  word(): number {
    const { state } = this;
    const first = state[0];
    const second = state[1];
    const third = state[2] ^ first;
    const fourth = state[3] ^ second;
    state[0] = first ^ fourth;
    state[1] = second ^ third;
    state[2] = third ^ (second << 9);
    state[3] = rotate(fourth, 11);
    return Math.imul(rotate(Math.imul(second, 5), 7), 9) >>> 0;
  }

  /** Uniform on [0, 1), with 53 random bits. */
  uniform(): number {
    return ((this.word() >>> 5) * 2 ** 26 + (this.word() >>> 6)) / 2 ** 53;
  }

  /** Standard normal, by Marsaglia's polar method. */
  normal(): number {
    const { spare } = this;
    if (!Number.isNaN(spare)) {
      this.spare = NaN;
      return spare;
    }
    for (;;) {
      const x = 2 * this.uniform() - 1;
      const y = 2 * this.uniform() - 1;
      const square = x * x + y * y;
      if (square >= 1 || square === 0) continue;
      const factor = Math.sqrt((-2 * portableLog(square)) / square);
      this.spare = y * factor;
      return x * factor;
    }
  }

  /** A uniform integer in [0, bound), for a bound from 1 to 2³². */
  below(bound: number): number {
    const mask = bound === 1 ? 0 : -1 >>> Math.clz32(bound - 1);
    for (;;) {
      const candidate = (this.word() & mask) >>> 0;
      if (candidate < bound) return candidate;
    }
  }

  /** A uniform integer in [0, bound), for any positive bound. */
  bigBelow(bound: bigint): bigint {
    const bits = (bound - 1n).toString(2).length;
    for (;;) {
      let candidate = 0n;
      for (let have = 0; have < bits; have += 32) {
        candidate = (candidate << 32n) | BigInt(this.word());
      }
      candidate = BigInt.asUintN(bits, candidate);
      if (candidate < bound) return candidate;
    }
  }
}

let unseeded: Random | undefined;

/** The generator for a caller's `seed` option. Without a seed its values differ in each run. */
export function randomFor(operation: string, seed: unknown): Random {
  if (seed === undefined) return (unseeded ??= new Random(Math.floor(Math.random() * 2 ** 53)));
  if (Number.isSafeInteger(seed)) return new Random(seed as number);
  throw argumentError(operation, "seed", "a safe integer", seed);
}
