/** Norms and other reductions. Each process reduces its part in float64, and all get the result. */
import { readElement } from "../../core/elements.js";
import { imagPart, realPart, type Complex } from "../../core/complex.js";
import { type Handle, numbersOf } from "../../core/handle.js";
import { columnExponents } from "../../linalg/exponents.js";
import { largestPart } from "../../linalg/overflow.js";
import { runSync } from "../../native/task.js";
import { type DirectNorm, normNow, safeScale } from "../../ops/norm.js";
import { Reduction } from "../../ops/reduce/kinds.js";
import { columnTotalsNow, squaresNow } from "../../ops/reduce/totals.js";
import { modulus } from "../../ops/scalars.js";
import { combine, largestOfAll } from "../collective.js";
import type { Part } from "../part.js";

/** The largest of some magnitudes; 0 of none. NaN wins. */
export function largestOf(values: Float64Array): number {
  return values.reduce((most, value) => Math.max(most, value), 0);
}

/** The least of some magnitudes. NaN wins. */
export function leastOf(values: Float64Array): number {
  return values.reduce((least, value) => Math.min(least, value), Infinity);
}

/** |element (i, j)|. */
export function magnitudeAt(a: Handle, i: number, j: number): number {
  const value = readElement(a, i, j) as Complex | number;
  return modulus(realPart(value), imagPart(value));
}

function columnTotals(kind: Reduction, a: Handle): Float64Array {
  return a.size === 0 ? new Float64Array(a.ncols) : numbersOf(columnTotalsNow(kind, a));
}

/** A norm, with no spurious overflow or underflow. NaN if an element is. */
export function normOf({ local }: Part, kind: DirectNorm): number {
  if (kind === "max") return largestOfAll(normNow(local, kind));
  if (kind === "fro") {
    const squares = (scale: number): number =>
      combine("sum", Float64Array.of(local.size === 0 ? 0 : squaresNow(local, scale)))[0];
    const plain = squares(1);
    const scale = safeScale(plain);
    return Math.sqrt(scale === 1 ? plain : squares(scale)) / scale;
  }
  const sums = columnTotals(Reduction.AbsSum, kind === "one" ? local : local.transposed());
  return largestOfAll(largestOf(combine("sum", sums, kind === "one" ? "C" : "R")));
}

/** The 1-norm of the upper triangle. */
export function upperNormOf(a: Part): number {
  const sums = new Float64Array(a.cols.count).map((_, j) => normNow(a.upperColumn(j), "one"));
  return largestOfAll(largestOf(combine("sum", sums, "C")));
}

/** The largest real or imaginary part in the upper triangle of a square matrix. NaN wins. */
export function largestUpperPartOf({ local, rows, cols, blockSize }: Part): number {
  let largest = 0;
  for (let j = 0; j < cols.count; j += blockSize) {
    const [left, width] = [cols.globalOf(j), Math.min(blockSize, cols.count - j)];
    const [top, end] = [rows.countBefore(left), rows.countBefore(left + width)];
    const above = runSync(largestPart(local.block(0, j, top, width)));
    const onDiagonal = runSync(largestPart(local.block(top, j, end - top, width), true));
    largest = Math.max(largest, above, onDiagonal);
  }
  return largestOfAll(largest);
}

/** The magnitudes on the diagonal of a square matrix. */
export function diagonalOf(a: Part): Float64Array {
  const own = new Float64Array(a.cols.count);
  a.forEachOnDiagonal((i, j) => (own[j] = magnitudeAt(a.local, i, j)));
  return combine("sum", a.cols.spread(own));
}

/** A matrix's local part and shares, or those of its transpose. */
type Lines = Pick<Part, "local" | "rows" | "cols">;

/** A's rows, for the functions below that take columns. */
export function rowsOf({ local, rows, cols }: Part): Lines {
  return { local: local.transposed(), rows: cols, cols: rows };
}

/** The sum of magnitudes in each column. */
export function columnSumsOf({ local, cols }: Lines): Float64Array {
  return combine("sum", cols.spread(columnTotals(Reduction.AbsSum, local)));
}

/** The 2-norm of each column, whose squares must not leave the range. */
export function columnLengthsOf({ local, cols }: Part): Float64Array {
  const squares = new Float64Array(cols.count).map(
    (_, j) => normNow(local.block(0, j, local.nrows, 1), "fro") ** 2,
  );
  return combine("sum", cols.spread(squares)).map(Math.sqrt);
}

/** Above every exponent, so that the least is found as a largest magnitude. */
const CEILING = 2 ** 20;

/** The exponents that, after `before` on the rows, bring each column's largest element to about 1. */
export function columnExponentsOf({ local, rows, cols }: Lines, before?: Int32Array): Int32Array {
  const exponents = runSync(columnExponents(local, before && rows.pick(before)));
  const depths = columnTotals(Reduction.AbsMax, local).map((largest, j) =>
    largest === 0 ? 0 : CEILING - exponents[j],
  );
  const deepest = combine("largest", cols.spread(depths));
  return Int32Array.from(deepest, (depth) => (depth === 0 ? 0 : CEILING - depth));
}
