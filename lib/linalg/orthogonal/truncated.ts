/** Least squares for a matrix that may lack full rank. */
import { realTypeOf } from "../../core/dtype.js";
import { ConvergenceError } from "../../core/errors.js";
import { type Handle, numbersOf } from "../../core/handle.js";
import { Permutation } from "../../core/permutation.js";
import { gesdd, gesvd } from "../../lapack/steps.js";
import { type Allocator, release, temporary } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import { packed } from "../../ops/copy.js";
import { multiply } from "../../ops/product.js";
import { selected } from "../../ops/structure/gather.js";
import { factorPivoted } from "../qr-pivoted.js";
import { TallQr } from "./full-rank.js";
import { normalizeColumns } from "../columns.js";

/** The part of a matrix M that is not noise. */
export interface Range {
  /** Orthonormal columns that span it. */
  readonly basis: Handle;
  /** The lengths of M's columns. */
  readonly lengths: Float64Array;
}

/** Keeps the singular values above `rcond` times the largest, once all columns have length 1. */
export function* numericalRange(m: Handle, rcond: number): Task<Range> {
  const { nrows, ncols, type } = m;
  const k = Math.min(nrows, ncols);
  const values = temporary(realTypeOf(type), k, 1);
  const u = temporary(type, nrows, k);
  let info = 0;
  for (const hasFailed of [false, true]) {
    const unit = yield* packed(m, temporary);
    const lengths = numbersOf(yield* normalizeColumns(unit, temporary));
    ({ info } = yield* hasFailed
      ? gesvd("S", "N", nrows, ncols, unit, values, u, undefined)
      : gesdd("S", nrows, ncols, unit, values, u, temporary(type, k, ncols)));
    release(unit);
    if (info !== 0) continue;
    const rank = numbersOf(values).filter((value, _, all) => value > rcond * all[0]).length;
    return { basis: u.block(0, 0, nrows, rank), lengths };
  }
  throw new ConvergenceError("lstsq: the singular values did not converge", "gesvd", info);
}

/** Finds the shortest X that minimizes ‖M X − C‖. */
export type Solver = (c: Handle, allocate: Allocator) => Task<Handle>;

/**
 * The solver for M projected on its range U, whose solutions are those of Uᴴ M X = Uᴴ C. The rows
 * of Mᴴ U differ in size as M's columns do; sorting them, with column pivoting, keeps QR accurate.
 */
export function* truncatedSolver(m: Handle, { basis, lengths }: Range): Task<Solver> {
  const bySize = new Int32Array(lengths.length)
    .map((_, j) => j)
    .sort((i, j) => lengths[j] - lengths[i]);
  const original = Permutation.from(bySize).inverse().indices;
  const projected = yield* multiply(m.adjoint(), basis, temporary);
  const sorted = yield* selected(projected, bySize, undefined, temporary);
  const { factors, order } = yield* factorPivoted("lstsq", sorted);
  const qr = yield* TallQr.of("lstsq", factors, 0);
  const ordered = yield* selected(basis, undefined, order, temporary);
  return function* (c, allocate) {
    const x = yield* qr.leastNorm(yield* multiply(ordered.adjoint(), c, temporary), temporary);
    return yield* selected(x, original, undefined, allocate);
  };
}
