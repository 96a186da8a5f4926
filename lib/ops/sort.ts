/** Sorts ordered dtypes: with -0 below 0, and NaN last in either direction. */
import { types } from "node:util";
import type { Dimension } from "../core/dimension.js";
import { readElement, writeElement } from "../core/elements.js";
import type { Handle } from "../core/handle.js";
import { sortColumnsNow } from "../native/kernels.js";
import { temporary } from "../native/memory.js";
import { runSync, type Task } from "../native/task.js";
import { LARGEST_SMALL_SORT } from "../tuning/ops.js";
import { asOneColumn } from "./arrays/lines.js";
import { copy } from "./copy.js";

type Value = number | bigint;

function comesBefore(a: Value, b: Value): boolean {
  if (a === b) return Object.is(a, -0);
  return a < b || b !== b;
}

/** Sorts the elements of columns `left` to `right` as one sequence. */
function sortSmall(from: Handle, to: Handle, left: number, right: number): void {
  const values: Value[] = [];
  for (let j = left; j < right; j++) {
    for (let i = 0; i < from.nrows; i++) {
      const value = readElement(from, i, j) as Value;
      let at = values.length;
      for (; at > 0 && comesBefore(value, values[at - 1]); at--) values[at] = values[at - 1];
      values[at] = value;
    }
  }
  for (let j = left, next = 0; j < right; j++) {
    for (let i = 0; i < from.nrows; i++) writeElement(to, i, j, values[next++]);
  }
}

function sortColumns(from: Handle, to: Handle, isDescending: boolean): void {
  if (to.size <= LARGEST_SMALL_SORT && !isDescending) {
    for (let j = 0; j < to.ncols; j++) sortSmall(from, to, j, j + 1);
  } else {
    const isShared = types.isSharedArrayBuffer(to.data.buffer);
    sortColumnsNow({ from, to, isShared, isDescending });
  }
}

function* sortThroughCopy(from: Handle, to: Handle, isDescending: boolean): Task<void> {
  const packed = asOneColumn(to) === undefined ? temporary(to.type, to.nrows, to.ncols) : to;
  yield* copy(from, packed);
  const column = asOneColumn(packed)!;
  sortColumns(column, column, isDescending);
  if (packed !== to) yield* copy(packed, to);
}

/** Writes `from`, sorted, into `to`, which is the same view or does not overlap it. */
export function sortInto(
  from: Handle,
  to: Handle,
  dimension: Dimension,
  isDescending: boolean,
): void {
  if (to.size === 0) return;
  if (dimension === "cols") return sortColumns(from, to, isDescending);
  if (dimension === "rows") return sortColumns(from.transposed(), to.transposed(), isDescending);
  if (to.size <= LARGEST_SMALL_SORT && !isDescending) return sortSmall(from, to, 0, to.ncols);
  const source = asOneColumn(from);
  const target = asOneColumn(to);
  if (source !== undefined && target !== undefined) sortColumns(source, target, isDescending);
  else runSync(sortThroughCopy(from, to, isDescending));
}
