/** Least-squares problems in parts, each at a scale of its own, so that no sum of them overflows. */
import type { Handle } from "../../core/handle.js";
import { temporary, uninitialized, zeros } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import { copy, packed } from "../../ops/copy.js";
import { realView } from "../../ops/structure/convert.js";
import { algorithms } from "../../seam/algorithms.js";
import { normalizeColumns } from "../columns.js";
import { exponentOf, rescale, safeRange } from "../exponents.js";
import { largestPart } from "../overflow.js";
import { applyQ, factorQr, formR } from "../qr.js";
import { checkFinite } from "../working-copy.js";

/** One side of some equations: `matrix` holds 2^exponent times its values. */
export interface Side {
  readonly matrix: Handle;
  readonly exponent: number;
}

/** The equations A X ≈ B. */
export interface Rows {
  readonly a: Side;
  readonly b: Side;
}

/** The equations that two matrices hold as they are. */
export function plainRows(a: Handle, b: Handle): Rows {
  return { a: { matrix: a, exponent: 0 }, b: { matrix: b, exponent: 0 } };
}

/** Scaling down flushes the smallest elements, so it goes no further than it must. */
function exponentFor({ type, nrows }: Handle, logLargest: number): number {
  const { least, mostForMatrix } = safeRange(type);
  if (logLargest === -Infinity) return 0;
  if (logLargest < exponentOf(least)) return -logLargest;
  return Math.min(0, exponentOf(mostForMatrix / nrows) - 2 - logLargest);
}

function* stackedSide(operation: string, sides: Side[]): Task<Side> {
  const { type, ncols } = sides[0].matrix;
  const height = sides.reduce((sum, { matrix }) => sum + matrix.nrows, 0);
  const stack = temporary(type, height, ncols);
  const blocks: Handle[] = [];
  let logLargest = -Infinity;
  let top = 0;
  for (const { matrix, exponent } of sides) {
    const block = stack.block(top, 0, matrix.nrows, ncols);
    yield* copy(matrix, block);
    const largest = yield* largestPart(block);
    if (!Number.isFinite(largest)) checkFinite(operation, block);
    if (largest > 0) logLargest = Math.max(logLargest, exponentOf(largest) - exponent);
    blocks.push(block);
    top += matrix.nrows;
  }
  const exponent = exponentFor(stack, logLargest);
  for (const [i, block] of blocks.entries()) yield* rescale(block, exponent - sides[i].exponent);
  return { matrix: stack, exponent };
}

/** The parts one beneath another, in temporaries and in the safe range. Refuses NaN and Infinity. */
export function* stacked(operation: string, parts: readonly Rows[]): Task<Rows> {
  const [lefts, rights] = [parts.map(({ a }) => a), parts.map(({ b }) => b)];
  return { a: yield* stackedSide(operation, lefts), b: yield* stackedSide(operation, rights) };
}

/** Equations with the same solutions and residual norms, and fewer if that is worth while. */
export function* compressed({ a, b }: Rows): Task<Rows> {
  const [left, right] = yield* algorithms().compressRows(a.matrix, b.matrix);
  return { a: { ...a, matrix: left }, b: { ...b, matrix: right } };
}

/**
 * For parts that stand for `count` rows: R beside the first rows of Qᴴ B, and beneath them zeros
 * beside the norms of its other rows. Refuses NaN and Infinity.
 */
export function* triangularized(
  operation: string,
  parts: readonly Rows[],
  count: number,
): Task<Rows> {
  const shortened: Rows[] = [];
  for (const part of parts) shortened.push(yield* compressed(part));
  const { a, b } = yield* compressed(yield* stacked(operation, shortened));
  const { type, nrows, ncols: n } = a.matrix;
  const height = Math.min(count, n + 1);
  const factors = yield* factorQr(operation, a.matrix, temporary);
  const rotated = yield* packed(b.matrix, temporary);
  yield* applyQ(factors, rotated, true);
  const [k, nrhs] = [factors.upper.nrows, rotated.ncols];
  const right = zeros(type, height, nrhs);
  yield* copy(rotated.block(0, 0, k, nrhs), right.block(0, 0, k, nrhs));
  if (nrows > k && nrhs > 0) {
    const norms = yield* normalizeColumns(rotated.block(k, 0, nrows - k, nrhs), temporary);
    yield* copy(norms.transposed(), realView(right.block(k, 0, 1, nrhs)));
  }
  const left = yield* formR(factors, uninitialized, height);
  return { a: { ...a, matrix: left }, b: { ...b, matrix: right } };
}
