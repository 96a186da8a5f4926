/**
 * Chooses the degree of the exponential's Padé approximant, and how often to halve the matrix, from
 * the norms of its powers (Al-Mohy and Higham, 2009).
 */
import { realTypeOf, TYPES } from "../../core/dtype.js";
import { type Handle, numbersOf } from "../../core/handle.js";
import { absolutePowerNorms, powerNormEstimate } from "../../native/kernels.js";
import { temporary } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import { norm } from "../../ops/norm.js";
import { multiply } from "../../ops/product.js";
import { combine } from "./combine.js";

/** The approximant p(x) / p(−x). */
export interface Approximant {
  readonly degree: number;
  /** Those of p, from the constant term. */
  readonly coefficients: readonly number[];
  /** The largest ‖Aᵏ‖^(1/k) at which the backward error stays below the unit roundoff. */
  readonly radius: number;
  /** log₂ of the first coefficient in the series of that error. */
  readonly logLeadingError: number;
  /** How many of A², A⁴, … its evaluation needs. */
  readonly powerCount: number;
}

function approximant(degree: number, radius: number, powerCount: number): Approximant {
  const coefficients = [1];
  for (let k = 0; k < degree; k++) {
    coefficients.push((coefficients[k] * (degree - k)) / ((2 * degree - k) * (k + 1)));
  }
  const logLeadingError = Math.log2(coefficients[degree] ** 2 / (2 * degree + 1));
  return { degree, coefficients, radius, logLeadingError, powerCount };
}

const DOUBLE = {
  approximants: [
    approximant(3, 1.495585217958292e-2, 1),
    approximant(5, 2.53939833006323e-1, 2),
    approximant(7, 9.504178996162932e-1, 3),
    approximant(9, 2.097847961257068, 4),
    approximant(13, 4.25, 3),
  ],
  logLargest: 1020,
};

const SINGLE = {
  approximants: [
    approximant(3, 4.258730016922831e-1, 1),
    approximant(5, 1.880152677804762, 2),
    approximant(7, 3.92572478313866, 3),
  ],
  logLargest: 124,
};

/** A matrix that is halved in place, with its even powers. */
export class Powers {
  /** A², A⁴ and so on. */
  readonly even: Handle[] = [];
  halvings = 0;

  constructor(
    readonly a: Handle,
    /** log₂ ‖|A|ᵏ‖₁ before any halving, from k = 1. */
    private readonly logBounds: ArrayLike<number>,
  ) {}

  /** Forms the first `count` even powers. */
  *form(count: number): Task<void> {
    const { a, even } = this;
    while (even.length < count) {
      even.push(yield* multiply(even.at(-1) ?? a, even[0] ?? a, temporary));
    }
  }

  /** Halves the matrix, a few times at once so that no factor underflows. */
  *halve(count: number): Task<void> {
    const stride = this.even.length === 0 ? 120 : 15;
    for (let left = count; left > 0; left -= stride) {
      const factor = 2 ** -Math.min(left, stride);
      for (const [k, power] of [this.a, ...this.even].entries()) {
        yield* combine([power], [power, 0, factor ** Math.max(1, 2 * k)]);
      }
    }
    this.halvings += count;
  }

  /** ‖Aᵏ‖^(1/k) for an even k, or a bound on it where that is within `enough`. */
  *rootOfNorm(k: number, enough: number): Task<number> {
    const bound = 2 ** (this.logBounds[k - 1] / k - this.halvings);
    if (bound <= enough) return bound;
    const power = this.even.at(k / 2 - 1);
    const size = power
      ? yield* norm(power, "one")
      : (yield* powerNormEstimate({ a: this.even[0], power: k / 2 })).estimate;
    return size ** (1 / k) < bound ? size ** (1 / k) : bound;
  }

  /** The size that bounds the approximant's error series, which has only even powers. */
  *effectiveNorm({ degree, radius }: Approximant): Task<number> {
    const first = degree < 7 ? 4 : 6;
    const middle = yield* this.rootOfNorm(first + 2, radius);
    const size = Math.max(middle, yield* this.rootOfNorm(first, radius));
    if (degree < 13 || size <= Math.max(radius, middle)) return size;
    return Math.min(size, Math.max(middle, yield* this.rootOfNorm(first + 4, radius)));
  }
}

function wholeHalvings(count: number): number {
  return count > 0 ? Math.ceil(count) : 0;
}

/** Picks the approximant for a matrix, which it halves in place as often as that needs. */
export function* choosePade(a: Handle): Task<{ pade: Approximant; powers: Powers }> {
  const { approximants, logLargest } = realTypeOf(a.type) === TYPES.float32 ? SINGLE : DOUBLE;
  const highest = approximants[approximants.length - 1];
  const logNorms = temporary(realTypeOf(a.type), 2 * highest.degree + 1, 1);
  yield* absolutePowerNorms({ a, count: logNorms.size, logNorms });
  const logBounds = numbersOf(logNorms);
  const powers = new Powers(a, logBounds);

  // Where the powers of A are small only by cancellation, rounding errors go by those of |A|.
  const againstRounding = ({ degree, logLeadingError }: Approximant): number => {
    const logError = logLeadingError + logBounds[2 * degree] - logBounds[0];
    return wholeHalvings((logError - Math.log2(a.type.epsilon / 2)) / (2 * degree));
  };
  let halvings = againstRounding(highest);
  for (let k = 1; k <= 8; k++) {
    halvings = Math.max(halvings, wholeHalvings((logBounds[k - 1] - logLargest) / k));
  }
  yield* powers.halve(halvings);

  for (const pade of approximants) {
    if (pade === highest || halvings > 0 || againstRounding(pade) > 0) continue;
    yield* powers.form(Math.min(pade.powerCount, highest.powerCount));
    if ((yield* powers.effectiveNorm(pade)) > pade.radius) continue;
    yield* powers.form(pade.powerCount);
    return { pade, powers };
  }
  yield* powers.form(highest.powerCount);
  const size = yield* powers.effectiveNorm(highest);
  yield* powers.halve(wholeHalvings(Math.log2(Math.min(size / highest.radius, Number.MAX_VALUE))));
  return { pade: highest, powers };
}
