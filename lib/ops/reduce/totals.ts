/** Reduces a whole matrix, or each of its columns, in the dtype of `totalTypeOf`. */
import type { Complex } from "../../core/complex.js";
import { type Scalar, TYPES } from "../../core/dtype.js";
import { readElement, writeElement } from "../../core/elements.js";
import { type Handle, numbersOf } from "../../core/handle.js";
import {
  innerProductNow,
  reduceMagnitudes,
  reduceMagnitudesNow,
  reduceValues,
  reduceValuesNow,
  sumSquares,
  sumSquaresNow,
} from "../../native/kernels.js";
import { uninitialized, zeros } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import { LARGEST_SMALL_REDUCTION, LONGEST_RUN } from "../../tuning/ops.js";
import { packedNow } from "../copy.js";
import { cellOf, rounded } from "../scalars.js";
import { isOfMagnitudes, Reduction, totalTypeOf, wideTypeOf } from "./kinds.js";
import { sumOfRun } from "./packed.js";
import { smallInnerProduct, smallSquares, smallTotal } from "./small.js";

/** Whether a matrix is reduced without the addon. */
export function isSmall(a: Handle): boolean {
  return a.size * (a.type.isFloat ? a.type.lanes : 8) <= LARGEST_SMALL_REDUCTION;
}

/** The addon's totals of what `a` stores, as totals of `a`. A zero stays positive. */
function conjugatedLike(a: Handle, totals: Handle): Handle {
  if (!a.conjugated || !totals.type.isComplex) return totals;
  const data = numbersOf(totals);
  for (let i = 1; i < data.length; i += 2) data[i] = 0 - data[i];
  return totals;
}

function* nativeTotals(kind: Reduction, a: Handle, isWhole: boolean): Task<Handle> {
  const totals = uninitialized(totalTypeOf(kind, a.type), 1, isWhole ? 1 : a.ncols);
  if (isOfMagnitudes(kind)) yield* reduceMagnitudes({ a, kind, isWhole, totals });
  else yield* reduceValues({ a, kind, isWhole, totals });
  return conjugatedLike(a, totals);
}

function writeTotalsNow(kind: Reduction, a: Handle, isWhole: boolean, totals: Handle): Handle {
  if (isOfMagnitudes(kind)) reduceMagnitudesNow({ a, kind, isWhole, totals });
  else reduceValuesNow({ a, kind, isWhole, totals });
  return conjugatedLike(a, totals);
}

/** The total of all elements. An extremum needs at least one. */
export function* total(kind: Reduction, a: Handle): Task<Scalar> {
  if (isSmall(a)) return smallTotal(kind, a, 0, a.ncols);
  return readElement(yield* nativeTotals(kind, a, true), 0, 0);
}

/** `total` on this thread. */
export function totalNow(kind: Reduction, a: Handle): Scalar {
  if (isSmall(a)) return smallTotal(kind, a, 0, a.ncols);
  return readElement(writeTotalsNow(kind, a, true, cellOf(totalTypeOf(kind, a.type), 0)), 0, 0);
}

/** The sum of the diagonal of a square matrix. */
export function trace(a: Handle): Scalar {
  if (a.type !== TYPES.float64 || a.nrows > LONGEST_RUN) {
    return rounded(a.type, totalNow(Reduction.Sum, a.diagonal()));
  }
  return sumOfRun(numbersOf(a), a.offset, a.rowStride + a.colStride, a.nrows);
}

/** The sums of a short run's rows, as a column, or else of its columns, as a row. */
export function lineSumsOfRun(a: Handle, ofRows: boolean): Handle {
  const { nrows, ncols } = a;
  const result = uninitialized(a.type, ofRows ? nrows : 1, ofRows ? 1 : ncols);
  const data = numbersOf(a);
  const sums = numbersOf(result);
  if (ofRows) for (let i = 0; i < nrows; i++) sums[i] = sumOfRun(data, i, nrows, ncols);
  else for (let j = 0; j < ncols; j++) sums[j] = sumOfRun(data, j * nrows, 1, nrows);
  return result;
}

/** The `total` of each column, as a row. */
export function* columnTotals(kind: Reduction, a: Handle): Task<Handle> {
  return isSmall(a) ? columnTotalsNow(kind, a) : yield* nativeTotals(kind, a, false);
}

/** `columnTotals` on this thread. */
export function columnTotalsNow(kind: Reduction, a: Handle): Handle {
  const totals = uninitialized(totalTypeOf(kind, a.type), 1, a.ncols);
  if (!isSmall(a)) return writeTotalsNow(kind, a, false, totals);
  for (let j = 0; j < a.ncols; j++) writeElement(totals, 0, j, smallTotal(kind, a, j, j + 1));
  return totals;
}

/** Σ|scale·x|² over a floating matrix. */
export function* squares(a: Handle, scale: number): Task<number> {
  if (isSmall(a)) return smallSquares(a, 0, a.ncols, scale, 0);
  const [centres, totals] = [zeros(wideTypeOf(a.type), 1, 1), uninitialized(TYPES.float64, 1, 1)];
  yield* sumSquares({ a, scale, isWhole: true, centres, totals });
  return numbersOf(totals)[0];
}

/** Σ|scale·x − centre|² over a floating matrix, on this thread. */
export function squaresNow(a: Handle, scale: number, centre: Complex | number = 0): number {
  if (isSmall(a)) return smallSquares(a, 0, a.ncols, scale, centre);
  const totals = cellOf(TYPES.float64, 0);
  const centres = cellOf(wideTypeOf(a.type), 1, centre);
  sumSquaresNow({ a, scale, isWhole: true, centres: conjugatedLike(a, centres), totals });
  return numbersOf(totals)[0];
}

/** Σ|x − centre|² for each column of a floating matrix, as a row. */
export function columnSquaresNow(a: Handle, centres: Handle): Handle {
  const totals = uninitialized(TYPES.float64, 1, a.ncols);
  if (!isSmall(a)) {
    const stored = a.conjugated ? packedNow(centres.conjugate()) : centres;
    sumSquaresNow({ a, scale: 1, isWhole: false, centres: stored, totals });
    return totals;
  }
  for (let j = 0; j < a.ncols; j++) {
    const centre = readElement(centres, 0, j) as Complex | number;
    numbersOf(totals)[j] = smallSquares(a, j, j + 1, 1, centre);
  }
  return totals;
}

/** xᴴ y for two columns, summed pairwise and in double precision. */
export function innerProduct(x: Handle, y: Handle): Scalar {
  if (isSmall(x)) return rounded(x.type, smallInnerProduct(x, y));
  const total = cellOf(wideTypeOf(x.type), 0);
  // The addon takes y as it is stored. If y is its conjugate, the whole sum is conjugated.
  innerProductNow({ a: x, b: y, conjugates: x.conjugated === y.conjugated, total });
  return rounded(x.type, readElement(conjugatedLike(y, total), 0, 0));
}
