/** Finds where an extremum is. */
import { readElement } from "../../core/elements.js";
import { type Handle, numbersOf } from "../../core/handle.js";
import { LONGEST_SCAN } from "../../tuning/ops.js";
import { Reduction } from "./kinds.js";
import { indexInRun, isShortRun } from "./packed.js";
import { columnTotalsNow } from "./totals.js";

type Value = number | bigint;

/** Whether a later element displaces the best so far. */
function beats(kind: Reduction, value: Value, best: Value): boolean {
  return best === best && !(kind === Reduction.Max ? value <= best : value >= best);
}

function scanIntegers(kind: Reduction, a: Handle): number {
  let best = readElement(a, 0, 0) as Value;
  let index = 0;
  for (let j = 0; j < a.ncols; j++) {
    for (let i = 0; i < a.nrows; i++) {
      const value = readElement(a, i, j) as Value;
      if (beats(kind, value, best)) [best, index] = [value, i + j * a.nrows];
    }
  }
  return index;
}

/** The greatest element if `sign` is 1, and the least if it is -1. */
function scanReals(sign: number, a: Handle): number {
  const data = numbersOf(a);
  // A row has the indices of a column, and is quicker to scan as one.
  const isRow = a.nrows === 1;
  const nrows = isRow ? a.ncols : a.nrows;
  const ncols = isRow ? 1 : a.ncols;
  const rowStride = isRow ? a.colStride : a.rowStride;
  const { colStride } = a;
  let best = -Infinity;
  let index = 0;
  for (let j = 0, top = a.offset; j < ncols; j++, top += colStride) {
    for (let i = 0, at = top; i < nrows; i++, at += rowStride) {
      const value = sign * data[at];
      if (value <= best) continue;
      index = i + j * nrows;
      if (value !== value) return index;
      best = value;
    }
  }
  return index;
}

/** A long vector is searched as the columns of a matrix, and what they leave over. */
function searchVector(kind: Reduction, x: Handle): number {
  const { nrows, rowStride, offset } = x;
  const count = Math.floor((nrows - 1) / LONGEST_SCAN);
  const covered = count * LONGEST_SCAN;
  const columns = x.relaid(LONGEST_SCAN, count, rowStride, LONGEST_SCAN * rowStride, offset);
  const first = indexOfExtreme(kind, columns);
  const later = covered + indexOfExtreme(kind, x.block(covered, 0, nrows - covered, 1));
  const [best, value] = [readElement(x, first, 0), readElement(x, later, 0)] as Value[];
  return beats(kind, value, best) ? later : first;
}

/** The column-major index of the first least (Min) or greatest (Max) element, or the first NaN. */
export function indexOfExtreme(kind: Reduction, a: Handle): number {
  const sign = kind === Reduction.Max ? 1 : -1;
  if (isShortRun(a)) return indexInRun(a, sign);
  if (a.size <= LONGEST_SCAN) return a.type.isFloat ? scanReals(sign, a) : scanIntegers(kind, a);
  if (a.nrows === 1 || a.ncols === 1) return searchVector(kind, a.ncols === 1 ? a : a.transposed());
  const col = indexOfExtreme(kind, columnTotalsNow(kind, a));
  return indexOfExtreme(kind, a.block(0, col, a.nrows, 1)) + col * a.nrows;
}
