/** The handles of views, from a caller's unchecked indices. */
import { checkIndex } from "./checks.js";
import { IndexError } from "./errors.js";
import type { Handle } from "./handle.js";
import { describe, expected } from "./wording.js";

/** An integer from `least` to `most`. */
export function checkBetween(
  operation: string,
  name: string,
  value: unknown,
  least: number,
  most: number,
): number {
  if (Number.isInteger(value) && (value as number) >= least && (value as number) <= most) {
    return (value as number) + 0;
  }
  const wanted = `${name} to be an integer in [${least}, ${most}]`;
  throw new IndexError(expected(operation, wanted, describe(value)));
}

/** How many indices run from `first` to `last`. Only all of no indices, 0 to -1, may be none. */
function countRange(
  operation: string,
  side: string,
  first: unknown,
  last: unknown,
  length: number,
): number {
  if (length === 0 && first === 0 && last === -1) return 0;
  const start = checkIndex(operation, `the first ${side}`, first, length);
  if (last === length) {
    const wanted = `the last ${side} to be an integer in [${start}, ${length - 1}]`;
    throw new IndexError(expected(operation, wanted, `${length}; ranges include both ends`));
  }
  return checkBetween(operation, `the last ${side}`, last, start, length - 1) - start + 1;
}

/** Rows r0 to r1 of columns c0 to c1, both ends included. */
export function subviewOf(
  operation: string,
  a: Handle,
  r0: unknown,
  r1: unknown,
  c0: unknown,
  c1: unknown,
): Handle {
  const nrows = countRange(operation, "row", r0, r1, a.nrows);
  return a.block(
    r0 as number,
    c0 as number,
    nrows,
    countRange(operation, "column", c0, c1, a.ncols),
  );
}

/** The block of the given size whose first element is (i, j). */
export function submatrixOf(
  operation: string,
  a: Handle,
  i: unknown,
  j: unknown,
  nrows: unknown,
  ncols: unknown,
): Handle {
  const top = checkBetween(operation, "the row", i, 0, a.nrows);
  const left = checkBetween(operation, "the column", j, 0, a.ncols);
  const height = checkBetween(operation, "nrows", nrows, 0, a.nrows - top);
  return a.block(top, left, height, checkBetween(operation, "ncols", ncols, 0, a.ncols - left));
}

/** Row i. */
export function rowOf(operation: string, a: Handle, i: unknown): Handle {
  return a.block(checkIndex(operation, "the row", i, a.nrows), 0, 1, a.ncols);
}

/** Column j. */
export function colOf(operation: string, a: Handle, j: unknown): Handle {
  return a.block(0, checkIndex(operation, "the column", j, a.ncols), a.nrows, 1);
}

/** The elements (i, i + k), as a column. */
export function diagonalOf(operation: string, a: Handle, k: unknown = 0): Handle {
  const shift = checkBetween(operation, "k", k, -a.nrows, a.ncols);
  const top = Math.max(0, -shift);
  const left = Math.max(0, shift);
  return a.block(top, left, a.nrows - top, a.ncols - left).diagonal();
}

/** The rows in reverse order. */
export function upsideDown(a: Handle): Handle {
  if (a.size === 0) return a;
  return a.relaid(a.nrows, a.ncols, 0 - a.rowStride, a.colStride, a.indexOf(a.nrows - 1, 0));
}

/** The rows before row i, and the rest. */
export function splitRows(operation: string, a: Handle, i: unknown): Handle[] {
  const top = checkBetween(operation, "the row", i, 0, a.nrows);
  return [a.block(0, 0, top, a.ncols), a.block(top, 0, a.nrows - top, a.ncols)];
}

/** The columns before column j, and the rest. */
export function splitCols(operation: string, a: Handle, j: unknown): Handle[] {
  const left = checkBetween(operation, "the column", j, 0, a.ncols);
  return [a.block(0, 0, a.nrows, left), a.block(0, left, a.nrows, a.ncols - left)];
}
