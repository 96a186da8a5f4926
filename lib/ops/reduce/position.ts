/** Finds where an extremum is. */
import { readElement } from "../../core/elements.js";
import type { Handle } from "../../core/handle.js";
import { Reduction } from "./kinds.js";
import { indexInRun, isShortRun } from "./packed.js";
import { columnTotalsNow, totalNow } from "./totals.js";

type Value = number | bigint;

/** Scanning this many elements here costs about as much as another halving. */
const LONGEST_SCAN = 512;

function isSame(a: unknown, b: Value): boolean {
  return a === b || (a !== a && b !== b);
}

/** The first row of a column that holds `wanted`, its extremum. Long columns are bisected. */
function rowOf(kind: Reduction, column: Handle, wanted: Value): number {
  let top = 0;
  let bottom = column.nrows;
  while (bottom - top > LONGEST_SCAN) {
    const half = Math.floor((bottom - top) / 2);
    if (isSame(totalNow(kind, column.block(top, 0, half, 1)), wanted)) bottom = top + half;
    else top += half;
  }
  while (top < bottom - 1 && !isSame(readElement(column, top, 0), wanted)) top++;
  return top;
}

function search(kind: Reduction, a: Handle): number {
  if (a.size <= LONGEST_SCAN) {
    const wanted = totalNow(kind, a) as Value;
    for (let j = 0; j < a.ncols; j++) {
      for (let i = 0; i < a.nrows; i++) {
        if (isSame(readElement(a, i, j), wanted)) return i + j * a.nrows;
      }
    }
    // Another thread has changed a shared matrix.
    return 0;
  }
  const extremes = (a.nrows === 1 ? a : columnTotalsNow(kind, a)).transposed();
  const wanted = totalNow(kind, extremes) as Value;
  const col = rowOf(kind, extremes, wanted);
  return rowOf(kind, a.block(0, col, a.nrows, 1), wanted) + col * a.nrows;
}

/** The column-major index of the first least (Min) or greatest (Max) element, or the first NaN. */
export function indexOfExtreme(kind: Reduction, a: Handle): number {
  if (!isShortRun(a)) return search(kind, a);
  return indexInRun(a, kind === Reduction.Max ? 1 : -1);
}
