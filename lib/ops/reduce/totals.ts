/** Reduces a whole matrix, or each of its columns, in the dtype of `totalTypeOf`. */
import type { Complex } from "../../core/complex.js";
import { type Scalar, TYPES } from "../../core/dtype.js";
import { readElement, writeElement } from "../../core/elements.js";
import { type Handle, numbersOf } from "../../core/handle.js";
import { stridedArgs } from "../../native/layout.js";
import { uninitialized, zeros } from "../../native/memory.js";
import { Routine } from "../../native/routine.js";
import { runSync, type Task } from "../../native/task.js";
import { rounded } from "../scalars.js";
import { Reduction, totalTypeOf } from "./kinds.js";
import { LONGEST_RUN, sumOfRun } from "./packed.js";
import { smallSquares, smallTotal } from "./small.js";

/** Up to this many elements a loop here beats a call to the addon. */
const LARGEST_SMALL_REDUCTION = 200;

const reduceRoutine = new Routine("reduce");

/** Whether a matrix is reduced without the addon. */
export function isSmall(a: Handle): boolean {
  return a.size * (a.type.isFloat ? a.type.lanes : 8) <= LARGEST_SMALL_REDUCTION;
}

/** Conjugates complex128 totals in place, and leaves a zero positive. */
function conjugateTotals(totals: Handle): void {
  const data = numbersOf(totals);
  for (let i = 1; i < data.length; i += 2) data[i] = 0 - data[i];
}

function* nativeTotals(
  kind: Reduction,
  a: Handle,
  isWhole: boolean,
  ...deviation: unknown[]
): Task<Handle> {
  const totals = uninitialized(totalTypeOf(kind, a.type), 1, isWhole ? 1 : a.ncols);
  const args = [a.type.code, kind, ...stridedArgs(a), isWhole, totals.data, ...deviation];
  yield { routine: reduceRoutine, args };
  if (a.conjugated && totals.type.isComplex) conjugateTotals(totals);
  return totals;
}

/** The total of all elements, for any kind but Squares. An extremum needs at least one. */
export function* total(kind: Reduction, a: Handle): Task<Scalar> {
  if (isSmall(a)) return smallTotal(kind, a, 0, a.ncols);
  return readElement(yield* nativeTotals(kind, a, true), 0, 0);
}

/** `total` on this thread. */
export function totalNow(kind: Reduction, a: Handle): Scalar {
  return isSmall(a) ? smallTotal(kind, a, 0, a.ncols) : runSync(total(kind, a));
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

function smallColumnTotals(kind: Reduction, a: Handle): Handle {
  const totals = uninitialized(totalTypeOf(kind, a.type), 1, a.ncols);
  for (let j = 0; j < a.ncols; j++) writeElement(totals, 0, j, smallTotal(kind, a, j, j + 1));
  return totals;
}

/** The `total` of each column, as a row. */
export function* columnTotals(kind: Reduction, a: Handle): Task<Handle> {
  return isSmall(a) ? smallColumnTotals(kind, a) : yield* nativeTotals(kind, a, false);
}

/** `columnTotals` on this thread. */
export function columnTotalsNow(kind: Reduction, a: Handle): Handle {
  return isSmall(a) ? smallColumnTotals(kind, a) : runSync(columnTotals(kind, a));
}

/** Σ|scale·x − centre|² over a floating matrix. The centre is complex if the matrix is. */
export function* squares(a: Handle, scale: number, centre?: Complex | number): Task<number> {
  if (isSmall(a)) return smallSquares(a, 0, a.ncols, scale, centre ?? 0);
  const centres = zeros(totalTypeOf(Reduction.Sum, a.type), 1, 1);
  if (centre !== undefined)
    writeElement(a.conjugated ? centres.conjugate() : centres, 0, 0, centre);
  return numbersOf(yield* nativeTotals(Reduction.Squares, a, true, scale, centres.data))[0];
}

/** Σ|x − centre|² for each column of a floating matrix, as a row. It may overwrite `centres`. */
export function columnSquaresNow(a: Handle, centres: Handle): Handle {
  if (!isSmall(a)) {
    if (a.conjugated) conjugateTotals(centres);
    return runSync(nativeTotals(Reduction.Squares, a, false, 1, centres.data));
  }
  const totals = uninitialized(totalTypeOf(Reduction.Squares, a.type), 1, a.ncols);
  for (let j = 0; j < a.ncols; j++) {
    const centre = readElement(centres, 0, j) as Complex | number;
    numbersOf(totals)[j] = smallSquares(a, j, j + 1, 1, centre);
  }
  return totals;
}
