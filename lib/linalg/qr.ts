/** Householder QR. */
import type { Handle } from "../core/handle.js";
import { type Allocator, temporary, uninitialized } from "../native/memory.js";
import type { Task } from "../native/task.js";
import { copy } from "../ops/copy.js";
import { fill } from "../ops/structure/fill.js";
import { algorithms } from "../seam/algorithms.js";
import type { OrthogonalFactor, OrthogonalFactors } from "../seam/factorizations.js";
import {
  LEAST_ROW_BLOCK_ASPECT,
  MOST_ROWS_PER_BLOCK,
  ROW_BLOCK_BYTES,
} from "../tuning/factorizations.js";
import { isSafeNorm, rescale, safeCopy } from "./exponents.js";
import { triangleCopy } from "./working-copy.js";

/** The factors of 2^exponent A. */
export interface QrFactors extends OrthogonalFactors {
  /** 0 unless A is near overflow or underflow. */
  readonly exponent: number;
}

/** The factors in a matrix that was overwritten with R and the reflectors of Q. */
export function factorsInPlace(matrix: Handle, q: OrthogonalFactor): OrthogonalFactors {
  const { nrows, ncols } = matrix;
  return { nrows, q, upper: matrix.block(0, 0, Math.min(nrows, ncols), ncols) };
}

/** The same factors, taken for those of 2^exponent A. */
export function withExponent({ nrows, q, upper }: OrthogonalFactors, exponent: number): QrFactors {
  return { nrows, q, upper, exponent };
}

/** The rows in a block of a tall matrix with n columns. There are always several times n, and 16. */
export function rowBlockHeight(n: number, elementBytes: number): number {
  const inCache = Math.min(MOST_ROWS_PER_BLOCK, Math.floor(ROW_BLOCK_BYTES / (n * elementBytes)));
  return Math.max(LEAST_ROW_BLOCK_ASPECT * n, inCache, 16);
}

/** Factors a copy of A, which may be any view, or of Aᴴ. Throws for NaN and Infinity. */
export function* factorQr(
  operation: string,
  a: Handle,
  allocate: Allocator,
  adjoint = false,
): Task<QrFactors> {
  const isSafe = (norm: number): boolean => isSafeNorm(a.type, norm);
  const plain = yield* algorithms().factorQr(adjoint ? a.adjoint() : a, allocate, isSafe);
  if (plain) return withExponent(plain, 0);
  const { matrix, exponent } = yield* safeCopy(operation, a, temporary);
  const scaled = adjoint ? matrix.adjoint() : matrix;
  return withExponent((yield* algorithms().factorQr(scaled, allocate, () => true))!, exponent);
}

/** R, with k rows, or with `nrows` of which those after the first k are zeros. */
export function* formR(
  { upper, exponent }: QrFactors,
  allocate: Allocator = uninitialized,
  nrows = upper.nrows,
): Task<Handle> {
  const r = yield* triangleCopy(upper, "upper", nrows === upper.nrows ? allocate : temporary);
  yield* rescale(r, -exponent);
  if (nrows === r.nrows) return r;
  const padded = allocate(r.type, nrows, r.ncols);
  yield* fill(padded);
  yield* copy(r, padded.block(0, 0, r.nrows, r.ncols));
  return padded;
}

/** Overwrites the column-major C with Q C, or Qᴴ C, for the full m×m Q. */
export function* applyQ({ q }: QrFactors, c: Handle, adjoint = false): Task<void> {
  if (c.size > 0) yield* q.apply(c, adjoint);
}

/** Q's first k columns times the column-major `top`, which has k rows. */
export function* thinQTimes(
  { nrows, q }: QrFactors,
  top: Handle,
  allocate: Allocator = uninitialized,
): Task<Handle> {
  const c = allocate(top.type, nrows, top.ncols);
  if (c.size > 0) yield* q.expand(top, c);
  return c;
}

/** The first `ncols` columns of Q; k by default. */
export function* formQ(
  { nrows, q, upper }: QrFactors,
  allocate: Allocator = uninitialized,
  ncols = upper.nrows,
): Task<Handle> {
  const columns = allocate(upper.type, nrows, ncols);
  if (columns.size > 0) yield* q.form(columns);
  return columns;
}
