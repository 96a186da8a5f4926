/**
 * Means, in double precision. A plain sum serves unless it may have overflowed, rounded away from
 * a constant, or lost the last digits of integers.
 */
import { type Complex, imagPart, realPart } from "../../core/complex.js";
import { type ElementType, TYPES } from "../../core/dtype.js";
import { isWide, readElement, writeElement } from "../../core/elements.js";
import { type Handle, numbersOf } from "../../core/handle.js";
import { evaluated, evaluateNow, Op, Term } from "../elementwise/index.js";
import { floated, laneView } from "../structure/convert.js";
import { Reduction } from "./kinds.js";
import { isShortRun, sumOfRun } from "./packed.js";
import { columnTotalsNow, totalNow } from "./totals.js";

type Mean = Complex | number;

/** More than the relative error of a pairwise sum of equal terms. */
const MOST_SUM_ERROR = 2 ** -46;

/** Whether a mean is finite, and not a rounding away from the first element. */
function isTrustedPart(mean: number, first: number): boolean {
  const gap = Math.abs(mean - first);
  return gap === 0 || (gap > MOST_SUM_ERROR * Math.abs(first) && Math.abs(mean) < Infinity);
}

function isTrusted(mean: Mean, first: Mean): boolean {
  if (typeof mean === "number") return isTrustedPart(mean, first as number);
  return isTrustedPart(mean.re, realPart(first)) && isTrustedPart(mean.im, imagPart(first));
}

/** The mean of real elements: finite if they all are, and between the least and the greatest. */
export function boundedMean(a: Handle): number {
  let mean = (totalNow(Reduction.Sum, a) as number) / a.size;
  if (!Number.isFinite(mean)) {
    const scale = 2 ** -Math.ceil(Math.log2(2 * a.size));
    const scaled = evaluated(new Term(Op.mul, a, scale), a.type, a.nrows, a.ncols);
    mean = (totalNow(Reduction.Sum, scaled) as number) / a.size / scale;
  }
  const [least, greatest] = [totalNow(Reduction.Min, a), totalNow(Reduction.Max, a)] as number[];
  return mean < least ? least : mean > greatest ? greatest : mean;
}

function carefulMean(a: Handle): Mean {
  if (!a.type.isComplex) return boundedMean(a);
  const im = boundedMean(laneView(a, 1));
  return { re: boundedMean(laneView(a, 0)), im: a.conjugated ? 0 - im : im };
}

/** Whether the float64 copy of `count` integers of this dtype may not sum exactly. */
export function mayLoseDigits(type: ElementType, copy: Handle, count: number): boolean {
  if (!isWide(type) || copy.size === 0) return false;
  return (totalNow(Reduction.AbsMax, copy) as number) * count >= 2 ** 53;
}

/** The mean of integers, from their sum as it wraps and an estimate that says how often it did. */
function exactMean(type: ElementType, wrapped: bigint, estimate: number, count: number): number {
  const bits = 8 * type.bytes;
  const wraps = Math.round((estimate - Number(wrapped)) / 2 ** bits);
  const sum = wrapped + (BigInt(wraps) << BigInt(bits));
  return Number(sum / BigInt(count)) + Number(sum % BigInt(count)) / count;
}

/** The sum of floating elements over their number. */
export function plainMean(a: Handle): Mean {
  if (isShortRun(a)) return sumOfRun(numbersOf(a), 0, 1, a.packedSize) / a.packedSize;
  const sum = totalNow(Reduction.Sum, a) as Mean;
  return typeof sum === "number" ? sum / a.size : { re: sum.re / a.size, im: sum.im / a.size };
}

/** The `plainMean` of each column, as a row. */
export function plainColumnMeans(a: Handle): Handle {
  const sums = columnTotalsNow(Reduction.Sum, a);
  evaluateNow(new Term(sums.type.isComplex ? Op.divReal : Op.div, sums, a.nrows), sums);
  return sums;
}

/** The mean of all elements. */
export function mean(a: Handle): Mean {
  const x = floated(a);
  if (x !== a && mayLoseDigits(a.type, x, a.size)) {
    const estimate = totalNow(Reduction.Sum, x) as number;
    return exactMean(a.type, totalNow(Reduction.Sum, a) as bigint, estimate, a.size);
  }
  const plain = plainMean(x);
  return a.size === 0 || isTrusted(plain, readElement(x, 0, 0) as Mean) ? plain : carefulMean(x);
}

/** The mean of each column, as a row. */
export function columnMeans(a: Handle): Handle {
  const x = floated(a);
  const means = plainColumnMeans(x);
  const sums = mayLoseDigits(a.type, x, a.nrows) ? columnTotalsNow(Reduction.Sum, a) : undefined;
  const data = numbersOf(means);
  for (let j = 0; j < a.ncols && a.nrows > 0; j++) {
    if (sums !== undefined) {
      data[j] = exactMean(a.type, readElement(sums, 0, j) as bigint, data[j] * a.nrows, a.nrows);
      continue;
    }
    const isRight =
      means.type === TYPES.float64
        ? isTrustedPart(data[j], numbersOf(x)[x.indexOf(0, j)])
        : isTrusted(readElement(means, 0, j) as Mean, readElement(x, 0, j) as Mean);
    if (!isRight) writeElement(means, 0, j, carefulMean(x.block(0, j, a.nrows, 1)));
  }
  return means;
}
