// The random choices of one case. The same seed makes the same choices.
import type { Float } from "householder";
import { Dense, FLOATS, isComplexType, roundoff, seeded } from "../support/dense.js";
import { gram, mirrored, PATTERNS, scaledBy } from "./patterns.js";
import { rangeOf, Wide } from "./wide.js";

export class Draw {
  /** A number in [0, 1). */
  readonly uniform: () => number;
  readonly dtype: Float;
  /** What a failure prints: the matrices and whatever else was noted. */
  readonly notes: [name: string, value: unknown][] = [];

  constructor(
    seed: number,
    /** No size is drawn above this. */
    private readonly maxSize: number,
    dtypes: readonly Float[] = FLOATS,
  ) {
    this.uniform = seeded(seed);
    this.dtype = this.pick(dtypes);
  }

  chance(probability: number) {
    return this.uniform() < probability;
  }

  /** From `low` to `high`, both included. */
  integer(low: number, high: number) {
    return low + Math.floor(this.uniform() * (high - low + 1));
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.integer(0, choices.length - 1)];
  }

  /** Returns `value`, and has a failure print it. */
  note<T>(name: string, value: T): T {
    this.notes.push([name, value]);
    return value;
  }

  /**
   * Mostly a small size, or else one within 1 of a threshold at which the code changes its path.
   * A threshold is drawn the more rarely the more it costs.
   */
  size(thresholds: readonly number[] = []) {
    const threshold = thresholds.length > 0 && this.chance(0.4) ? this.pick(thresholds) : Infinity;
    const isTaken = threshold < this.maxSize && this.chance((32 / threshold) ** 2);
    if (isTaken) return Math.max(1, threshold + this.integer(-1, 1));
    return this.integer(1, this.pick([3, 5, 12]));
  }

  /** An element of the dtype, from one or two calls of `part`. */
  scalar(part: () => number) {
    return { re: part(), im: isComplexType(this.dtype) ? part() : 0 };
  }

  /** The exponent of a magnitude at which something, or its square, rounds away or leaves the range. */
  exponent() {
    const { subnormal, normal, overflow } = rangeOf(this.dtype);
    const digits = Math.log2(roundoff(this.dtype));
    const edges = [
      subnormal,
      normal,
      normal - digits,
      overflow,
      overflow + digits,
      digits,
      -digits,
    ];
    const near = this.pick(edges) / this.pick([1, 1, 2]) + this.integer(-6, 6);
    const exponent = this.chance(0.2) ? this.integer(subnormal, overflow) : Math.round(near);
    return Math.max(subnormal, Math.min(overflow - 2, exponent));
  }

  /** A hostile m×n matrix of the library. */
  matrix(m: number, n: number, name = "a") {
    return this.finish(name, this.pattern(m, n));
  }

  /** An exactly Hermitian one. */
  hermitian(n: number, name = "a") {
    return this.finish(name, mirrored(this.pattern(n, n)));
  }

  /** A Hermitian one that was positive semidefinite until it was rounded to the dtype. */
  semidefinite(n: number, name = "a") {
    const a = gram(this.pattern(n, n));
    const shift = this.pick([0, 0, 1, Math.sqrt(roundoff(this.dtype))]);
    return this.finish(name, a.plus(Dense.identity(n), shift));
  }

  /** A hostile reference matrix, to build on and pass to `finish`. */
  pattern(m: number, n: number): Dense {
    const kind = this.note("pattern", this.pick(Object.keys(PATTERNS)));
    const a: Dense = PATTERNS[kind](this, m, n);
    // Some complex code has paths of its own for real numbers.
    if (this.chance(0.15)) a.im.fill(0);
    return a;
  }

  /** A as a matrix of the library, at times moved to an extreme scale, and always finite. */
  finish(name: string, a: Dense) {
    const { exponent } = new Wide(a);
    const top = rangeOf(this.dtype).overflow - 1;
    const wanted = this.chance(0.35) ? this.exponent() + this.integer(0, 1) : exponent;
    const shift = exponent === -Infinity ? 0 : Math.min(wanted, top) - exponent;
    return this.note(name, (shift === 0 ? a : scaledBy(a, () => shift)).toMatrix(this.dtype));
  }
}
