/**
 * Variances and covariances, in two passes and in double precision. Where the sum of squares shows
 * that the mean's rounding, overflow or underflow may have spoilt it, the data are centred with care.
 */
import type { Complex } from "../../core/complex.js";
import { TYPES } from "../../core/dtype.js";
import { readElement, writeElement } from "../../core/elements.js";
import { type Handle, numbersOf } from "../../core/handle.js";
import { temporary, uninitialized } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import { copy } from "../copy.js";
import { evaluate, evaluated, evaluateNow, Op, Term } from "../elementwise/index.js";
import { multiply } from "../product.js";
import { allClose } from "../structure/compare.js";
import { converted, convertedNow, floated, laneView } from "../structure/convert.js";
import { Reduction, wideTypeOf } from "./kinds.js";
import { boundedMean, mayLoseDigits, plainColumnMeans, plainMean } from "./means.js";
import { isShortRun, squaresOfRun } from "./packed.js";
import { columnSquaresNow, columnTotalsNow, squaresNow, totalNow } from "./totals.js";

/** The variance, or its square root. */
export type Spread = "variance" | "std";

/** Floating data with the same spread. Long integers are moved to their midrange and then rounded. */
function observations(a: Handle, isWhole: boolean): Handle {
  const x = floated(a);
  if (x === a || !mayLoseDigits(a.type, x, 1)) return x;
  const middles = columnTotalsNow(Reduction.Min, a);
  const greatest = columnTotalsNow(Reduction.Max, a);
  const middleOf = (low: unknown, high: unknown): bigint =>
    ((low as bigint) + (high as bigint) + 1n) >> 1n;
  const whole = middleOf(totalNow(Reduction.Min, middles), totalNow(Reduction.Max, greatest));
  for (let j = 0; j < a.ncols; j++) {
    const own = middleOf(readElement(middles, 0, j), readElement(greatest, 0, j));
    writeElement(middles, 0, j, isWhole ? whole : own);
  }
  return floated(evaluated(new Term(Op.sub, a, middles), a.type, a.nrows, a.ncols));
}

/**
 * Whether squares about a computed mean have summed accurately. The mean is within 2⁻⁴⁷ of its size
 * or so, and the square of that error is added to each term.
 */
function isTrusted(sum: number, count: number, mean: Complex | number): boolean {
  const square = typeof mean === "number" ? mean * mean : mean.re * mean.re + mean.im * mean.im;
  return sum > 2 ** -900 && sum < 2 ** 900 && sum > 2 ** -40 * count * square;
}

/** The distances from the mean are `deviations` times 2 to the `exponent`. */
interface Centred {
  deviations: Handle;
  exponent: number;
}

/** Constant data give exact zeros, and any other finite data deviations whose squares are in range. */
function centred(a: Handle): Centred {
  const deviations = convertedNow(a, wideTypeOf(a.type));
  const parts = a.type.isComplex
    ? [laneView(deviations, 0), laneView(deviations, 1)]
    : [deviations];
  const largest = (): number =>
    Math.max(...parts.map((x) => totalNow(Reduction.AbsMax, x) as number));
  const shrinkAndCentre = (exponent: number): number => {
    for (const x of parts) {
      if (exponent !== 0) evaluateNow(new Term(Op.mul, x, 2 ** -exponent), x);
      evaluateNow(new Term(Op.sub, x, boundedMean(x)), x);
    }
    return exponent;
  };
  const first = shrinkAndCentre(largest() > 2 ** 1022 ? 1 : 0);
  // The second centring removes the rounding error of the first mean.
  const size = Math.round(Math.log2(largest()));
  const second = Number.isFinite(size) ? shrinkAndCentre(Math.max(-1000, Math.min(1000, size))) : 0;
  return { deviations, exponent: first + second };
}

/** In two steps, since the power itself may be out of range. */
function timesPowerOfTwo(value: number, exponent: number): number {
  return value * 2 ** (exponent >> 1) * 2 ** (exponent - (exponent >> 1));
}

function carefulSpread(spread: Spread, a: Handle, plainSum: number, divisor: number): number {
  const first = a.relaid(a.nrows, a.ncols, 0, 0, a.offset);
  if (plainSum < Infinity && allClose(a, first)) return 0;
  const { deviations, exponent } = centred(a);
  const square = squaresNow(deviations, 1) / divisor;
  return spread === "std"
    ? timesPowerOfTwo(Math.sqrt(square), exponent)
    : timesPowerOfTwo(square, 2 * exponent);
}

/** The spread of all elements. NaN unless there are more than `ddof`. */
export function spreadOf(spread: Spread, a: Handle, ddof: number): number {
  const divisor = a.size - ddof;
  if (divisor <= 0) return NaN;
  const x = observations(a, true);
  const mean = plainMean(x);
  const sum = isShortRun(x)
    ? squaresOfRun(numbersOf(x), x.size, mean as number)
    : squaresNow(x, 1, mean);
  if (!isTrusted(sum, x.size, mean)) return carefulSpread(spread, x, sum, divisor);
  return spread === "std" ? Math.sqrt(sum / divisor) : sum / divisor;
}

function filledWithNaN(a: Handle): Handle {
  numbersOf(a).fill(NaN);
  return a;
}

/** The spread of each column, as a row. */
export function columnSpreads(spread: Spread, a: Handle, ddof: number): Handle {
  const divisor = a.nrows - ddof;
  if (divisor <= 0) return filledWithNaN(uninitialized(TYPES.float64, 1, a.ncols));
  const x = observations(a, false);
  const means = plainColumnMeans(x);
  const result = columnSquaresNow(x, means);
  const sums = numbersOf(result);
  for (let j = 0; j < a.ncols; j++) {
    const mean = x.type.isComplex ? (readElement(means, 0, j) as Complex) : numbersOf(means)[j];
    if (!isTrusted(sums[j], a.nrows, mean)) {
      sums[j] = carefulSpread(spread, x.block(0, j, a.nrows, 1), sums[j], divisor);
    } else {
      sums[j] = spread === "std" ? Math.sqrt(sums[j] / divisor) : sums[j] / divisor;
    }
  }
  return result;
}

/** Multiplies row and column j of a packed square matrix by 2 to the `exponents[j]`. */
function scaleBothWays(a: Handle, exponents: number[]): void {
  const data = numbersOf(a);
  const { lanes } = a.type;
  for (let at = 0; at < data.length; at++) {
    const index = Math.floor(at / lanes);
    const exponent = exponents[index % a.nrows] + exponents[Math.floor(index / a.nrows)];
    if (exponent !== 0) data[at] = timesPowerOfTwo(data[at], exponent);
  }
}

/** Element (i, j) is the mean of (xᵢ − μᵢ) conj(xⱼ − μⱼ) over the rows x, with `ddof` fewer. */
export function* covariance(a: Handle, ddof: number): Task<Handle> {
  const { nrows, ncols } = a;
  const type = a.type.isFloat ? a.type : TYPES.float64;
  if (nrows <= ddof) return filledWithNaN(uninitialized(type, ncols, ncols));
  // Conjugating gives the product the form XᴴX, which BLAS has.
  const x = observations(a, false).conjugate();
  const means = plainColumnMeans(x);
  const sums = numbersOf(columnSquaresNow(x, means));
  const isDouble = means.type === type;
  const wide = isDouble ? x : yield* converted(x, means.type, temporary);
  const deviations = isDouble ? temporary(type, nrows, ncols) : wide;
  yield* evaluate(new Term(Op.sub, wide, means), deviations);

  const exponents = new Array<number>(ncols).fill(0);
  for (let j = 0; j < ncols; j++) {
    if (isTrusted(sums[j], nrows, readElement(means, 0, j) as Complex | number)) continue;
    const column = centred(x.block(0, j, nrows, 1));
    yield* copy(column.deviations, deviations.block(0, j, nrows, 1));
    exponents[j] = column.exponent;
  }

  const result = yield* multiply(
    deviations.adjoint(),
    deviations,
    isDouble ? uninitialized : temporary,
  );
  yield* evaluate(new Term(type.isComplex ? Op.divReal : Op.div, result, nrows - ddof), result);
  if (exponents.some((exponent) => exponent !== 0)) scaleBothWays(result, exponents);
  return isDouble ? result : yield* converted(result, type);
}
