/** Makes dense matrices of the entries that sparse formats store. */
import type { Complex } from "../core/complex.js";
import { readElement, writeElement } from "../core/elements.js";
import { type Handle, numbersOf } from "../core/handle.js";
import { shapeText } from "../core/wording.js";
import { zeros } from "../native/memory.js";
import { CONVERTED_AT_ONCE } from "../tuning/files.js";
import type { Reading } from "./reading.js";
import { type Job, pause } from "./stream/job.js";
import { integerFor } from "./text/numbers.js";

/** The number of a stored value, and its place in the matrix, all from 0. */
export type Place = [k: number, row: number, col: number];

/** Whether two numbers are the indices of an element. */
export function isInside({ nrows, ncols }: Handle, row: number, col: number): boolean {
  return row >>> 0 === row && row < nrows && col >>> 0 === col && col < ncols;
}

/** Adds to an element. Returns false if the dtype cannot hold the sum. */
export function addAt(
  matrix: Handle,
  row: number,
  col: number,
  re: number | bigint,
  im: number,
): boolean {
  const { type } = matrix;
  if (!type.isFloat) {
    const sum = integerFor(type, (readElement(matrix, row, col) as number) + (re as number));
    if (sum !== undefined) writeElement(matrix, row, col, sum);
    return sum !== undefined;
  }
  const data = numbersOf(matrix);
  const at = matrix.indexOf(row, col) * type.lanes;
  // Adding to zero would lose the sign of -0.
  data[at] = data[at] === 0 ? (re as number) : data[at] + (re as number);
  if (type.isComplex) data[at + 1] = data[at + 1] === 0 ? im : data[at + 1] + im;
  return true;
}

/** The numbers in a packed float64 column. */
export function indicesIn(column: Handle): Float64Array {
  return numbersOf(column).slice(0, column.size);
}

/** The places of compressed sparse columns: column j has the rows from `starts[j]` on. */
export function* byColumns(
  reading: Reading,
  ncols: number,
  starts: Float64Array,
  rows: Float64Array,
): Generator<Place> {
  const rises = (start: number, j: number): boolean =>
    j === 0 ? start === 0 : start >= starts[j - 1];
  if (starts.length !== ncols + 1 || !starts.every(rises) || starts[ncols] > rows.length) {
    throw reading.malformed(
      `${ncols + 1} rising pointers into the indices`,
      "a damaged sparse matrix",
    );
  }
  for (let col = 0, k = 0; col < ncols; col++) {
    for (; k < starts[col + 1]; k++) yield [k, rows[k], col];
  }
}

/** The matrix that has the column `values` at `places`, and their dtype. Duplicates are summed. */
export function* densify(
  reading: Reading,
  [nrows, ncols]: readonly number[],
  values: Handle,
  places: Iterable<Place>,
): Job<Handle> {
  const { type } = values;
  reading.checkFits(type, nrows, ncols);
  const matrix = zeros(type, nrows, ncols);
  let count = 0;
  for (const [k, row, col] of places) {
    if (k >= values.size) throw reading.malformed("a value for each index", `only ${values.size}`);
    if (!isInside(matrix, row, col)) {
      const got = `one at (${row}, ${col}), counted from 0`;
      throw reading.malformed(`entries inside a ${shapeText(matrix)} matrix`, got);
    }
    const value = readElement(values, k, 0);
    const { re, im } = type.isComplex ? (value as Complex) : { re: value as number, im: 0 };
    if (!addAt(matrix, row, col, re, im)) {
      throw reading.malformed(`a sum of duplicates that ${type.name} can hold`, "a larger one");
    }
    if (++count % CONVERTED_AT_ONCE === 0) yield* pause();
  }
  return matrix;
}
