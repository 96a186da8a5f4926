/** Means, variances and covariances of floating matrices, accumulated in double precision. */
import type { Complex } from "../../core/complex.js";
import { type Handle, numbersOf } from "../../core/handle.js";
import { temporary, uninitialized } from "../../native/memory.js";
import { runSync, type Task } from "../../native/task.js";
import { copyNow } from "../copy.js";
import { multiplyInto } from "../product.js";
import { Reduction } from "./kinds.js";
import { isShortRun, squaresOfRun, sumOfRun } from "./packed.js";
import { smallSquares } from "./small.js";
import { columnSquaresNow, columnTotalsNow, isSmall, squares, totalNow } from "./totals.js";

/** What a sum of squared deviations is divided by. NaN if there are too few observations. */
function degreesOfFreedom(count: number, ddof: number): number {
  return count > ddof ? count - ddof : NaN;
}

function divided(totals: Handle, divisor: number): Handle {
  const data = numbersOf(totals);
  for (let i = 0; i < data.length; i++) data[i] /= divisor;
  return totals;
}

/** The mean of a short run. */
export function meanOfRun(a: Handle): number {
  return sumOfRun(numbersOf(a), 0, 1, a.packedSize) / a.packedSize;
}

/** The mean of all elements. */
export function mean(a: Handle): Complex | number {
  const sum = totalNow(Reduction.Sum, a) as Complex | number;
  return typeof sum === "number" ? sum / a.size : { re: sum.re / a.size, im: sum.im / a.size };
}

/** The mean of each column, as a row. */
export function columnMeans(a: Handle): Handle {
  return divided(columnTotalsNow(Reduction.Sum, a), a.nrows);
}

/** The variance of all elements, in two passes so that a large mean costs no digits. */
export function variance(a: Handle, ddof: number): number {
  const divisor = degreesOfFreedom(a.size, ddof);
  if (isShortRun(a)) return squaresOfRun(numbersOf(a), a.packedSize, meanOfRun(a)) / divisor;
  const sum = isSmall(a)
    ? smallSquares(a, 0, a.ncols, 1, mean(a))
    : runSync(squares(a, 1, mean(a)));
  return sum / divisor;
}

/** The variance of each column, as a row. */
export function columnVariances(a: Handle, ddof: number): Handle {
  return divided(columnSquaresNow(a, columnMeans(a)), degreesOfFreedom(a.nrows, ddof));
}

/** The standard deviation of each column, as a row. */
export function columnDeviations(a: Handle, ddof: number): Handle {
  const result = columnVariances(a, ddof);
  const data = numbersOf(result);
  for (let j = 0; j < data.length; j++) data[j] = Math.sqrt(data[j]);
  return result;
}

/** Subtracts from each column of a packed matrix its mean. */
function centre(x: Handle): void {
  const means = numbersOf(columnMeans(x));
  const data = numbersOf(x);
  const { lanes } = x.type;
  const height = x.nrows * lanes;
  for (let lane = 0; lane < means.length; lane++) {
    const start = Math.floor(lane / lanes) * height;
    const value = means[lane];
    for (let at = start + (lane % lanes); at < start + height; at += lanes) data[at] -= value;
  }
}

/** Element (i, j) is the mean of (xᵢ − μᵢ) conj(xⱼ − μⱼ) over the rows x, with `ddof` fewer. */
export function* covariance(a: Handle, ddof: number): Task<Handle> {
  const result = uninitialized(a.type, a.ncols, a.ncols);
  const divisor = degreesOfFreedom(a.nrows, ddof);
  if (Number.isNaN(divisor)) {
    numbersOf(result).fill(NaN);
    return result;
  }
  // Conjugating the copy gives the product the form XᴴX, which BLAS has.
  const x = temporary(a.type, a.nrows, a.ncols);
  copyNow(a.conjugate(), x);
  centre(x);
  yield* multiplyInto(x.adjoint(), x, result);
  return divided(result, divisor);
}
