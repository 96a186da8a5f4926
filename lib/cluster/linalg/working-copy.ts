/** The copy that ScaLAPACK may overwrite: finite, and scaled away from overflow and underflow. */
import { zeroOf } from "../../core/elements.js";
import { NonFiniteError } from "../../core/errors.js";
import { numbersOf } from "../../core/handle.js";
import { expected } from "../../core/wording.js";
import { type Exponents, rescale } from "../../linalg/exponents.js";
import { isAllFinite } from "../../linalg/overflow.js";
import { type Allocator, temporary } from "../../native/memory.js";
import { runSync } from "../../native/task.js";
import { fillNow } from "../../ops/structure/fill.js";
import { agreeOn, largestOfAll } from "../collective.js";
import { geadd } from "../generated/routines.js";
import type { Part } from "../part.js";
import { columnSumsOf, diagonalOf, largestOf, normOf, rowsOf } from "./measures.js";

/** Throws on every process for the first NaN or Infinity of a matrix without gaps. */
export function checkFinite(operation: string, { local, rows, cols }: Part): void {
  if (runSync(isAllFinite(local))) return agreeOn("with finite elements");
  const data = numbersOf(local);
  const lane = data.findIndex((value) => !Number.isFinite(value));
  const index = Math.floor(lane / local.type.lanes);
  const row = rows.globalOf(index % rows.count);
  const col = cols.globalOf(Math.floor(index / rows.count));
  const message = expected(operation, "finite elements", `${data[lane]} at (${row}, ${col})`);
  throw new NonFiniteError(message, row, col);
}

/** Whether no process holds NaN or Infinity. */
export function isFinitePart({ local }: Part): boolean {
  return largestOfAll(runSync(isAllFinite(local)) ? 0 : 1) === 0;
}

/** Multiplies element (i, j) by 2^(rows[i] + cols[j] + shift). */
export function scale(a: Part, shift: number, rows?: Exponents, cols?: Exponents): void {
  runSync(rescale(a.local, shift, rows && a.rows.pick(rows), cols && a.cols.pick(cols)));
}

/** Zeroes what lies above the diagonal, and with `offset` 0 the diagonal too. */
function clearUpper(a: Part, offset: 0 | -1): void {
  for (let j = 0; j < a.cols.count; j++) fillNow(a.upperColumn(j, offset), zeroOf(a.type));
}

/** The lower triangle with a real diagonal, and zeros above. */
function lowerCopy(operation: string, a: Part, allocate: Allocator): Part {
  const lower = a.copy(allocate);
  clearUpper(lower, -1);
  checkFinite(operation, lower);
  const { local, type } = lower;
  if (type.isComplex)
    lower.forEachOnDiagonal((i, j) => (numbersOf(local)[2 * local.indexOf(i, j) + 1] = 0));
  return lower;
}

/** The Hermitian matrix that has A's lower triangle. */
export function hermitianCopy(operation: string, a: Part): Part {
  const whole = lowerCopy(operation, a, temporary);
  const below = whole.copy();
  clearUpper(below, 0);
  geadd("C", a.nrows, a.ncols, 1, below, 1, whole);
  return whole;
}

/** The sums of magnitudes in the columns of a Hermitian matrix, of which `lower` is half. */
function hermitianSumsOf(lower: Part): Float64Array {
  const [down, across] = [columnSumsOf(lower), columnSumsOf(rowsOf(lower))];
  return diagonalOf(lower).map((diagonal, j) => down[j] - diagonal + across[j]);
}

/** What is read of a matrix: all, or the lower triangle of a Hermitian one. */
export type Reads = "all" | "hermitian";

/** A finite copy of 2^exponent times a matrix. */
export interface WorkingCopy {
  readonly matrix: Part;
  /** Even. */
  readonly exponent: number;
  /** The copy's 1-norm. */
  readonly norm: number;
  /** For a Hermitian matrix, the sum of magnitudes in each column. */
  readonly sums?: Float64Array;
}

/** Enough to bring any sum of finite magnitudes into range. */
const OVERFLOW_EXPONENT = -64;

/** Copies A, and scales it if its 1-norm is outside `range`. Throws for NaN and Infinity. */
export function workingCopy(
  operation: string,
  a: Part,
  reads: Reads,
  [least, most]: [number, number],
  allocate: Allocator = temporary,
): WorkingCopy {
  const matrix = reads === "all" ? a.copy(allocate) : lowerCopy(operation, a, allocate);
  let sums: Float64Array | undefined;
  const measure = (): number =>
    reads === "all" ? normOf(matrix, "one") : largestOf((sums = hermitianSumsOf(matrix)));
  let [norm, exponent] = [measure(), 0];
  const scaleBy = (shift: number): void => {
    scale(matrix, shift);
    exponent += shift;
    norm = measure();
  };
  if (!Number.isFinite(norm)) {
    checkFinite(operation, matrix);
    scaleBy(OVERFLOW_EXPONENT);
  }
  // Scaling down flushes the smallest elements, so it goes no further than it must.
  if (norm > most) scaleBy(-2 * Math.ceil(Math.log2(norm / most) / 2));
  else if (norm > 0 && norm < least) scaleBy(-2 * Math.round(Math.log2(norm) / 2));
  return { matrix, exponent, norm, sums };
}

/** The norms at which no precision's squares leave the range, and ScaLAPACK scales nothing. */
export const MODERATE: [number, number] = [2 ** -16, 2 ** 28];
