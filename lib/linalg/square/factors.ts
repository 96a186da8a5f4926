/** What LU, Cholesky, LDL and triangular matrices have in common: solving by substitution. */
import { readElement, writeElement } from "../../core/elements.js";
import { type Handle, numbersOf } from "../../core/handle.js";
import { laswp } from "../../lapack/steps.js";
import { bandInverseNorm } from "../../native/kernels.js";
import type { Allocator } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import { mirrorLower } from "../../ops/copy.js";
import { conjugated, modulus } from "../../ops/scalars.js";
import { identity } from "../../ops/structure/fill.js";
import { algorithms } from "../../seam/algorithms.js";
import type { BandFactors } from "../../seam/band.js";
import type { FactorKind, TriangularFactors } from "../../seam/factorizations.js";
import { LARGEST_SMALL_ORDER } from "../../tuning/factorizations.js";
import type { SafeCopy } from "../exponents.js";

/** The factors of A, or after complete pivoting of A with its columns swapped. */
export interface PivotedFactors extends TriangularFactors {
  /** As `pivots`, for the columns. */
  readonly columnPivots?: Int32Array;
  /** The factors of a band. `matrix` is then a view of them, and valid only within the band. */
  readonly band?: BandFactors & { readonly smallestPivot: number };
}

/** The factors of 2^exponent A, with the measures of that matrix. */
export interface Factors extends PivotedFactors, SafeCopy {
  /** False if the elements grew so much that solving with these would lose digits. */
  readonly isStable: boolean;
}

const NO_PIVOTS = new Int32Array(0);

/** Labels a copy that has been factored in place. */
export function factorsOf(
  kind: FactorKind,
  copy: SafeCopy,
  pivots: Int32Array = NO_PIVOTS,
  isStable = true,
): Factors {
  const { matrix, norm, spread, exponent } = copy;
  return { kind, matrix, pivots, norm, spread, exponent, isStable };
}

/** Swaps B's rows as A's columns were swapped, or undoes that. */
function swapLikeColumns(b: Handle, columnPivots: Int32Array, undo: boolean): Task<void> {
  return laswp(b.nrows, b.ncols, b, 1, b.nrows, columnPivots, undo ? -1 : 1);
}

/** Overwrites B, which is column-major without gaps, with A⁻¹ B or A⁻ᴴ B. */
export function* solveInPlace(factors: PivotedFactors, b: Handle, adjoint = false): Task<void> {
  if (b.size === 0) return;
  const { columnPivots, band } = factors;
  if (band) return yield* algorithms().solveBand(band, b, adjoint);
  if (columnPivots && adjoint) yield* swapLikeColumns(b, columnPivots, false);
  yield* algorithms().solveFactored(factors, b, adjoint);
  if (columnPivots && !adjoint) yield* swapLikeColumns(b, columnPivots, true);
}

/** Makes a Hermitian matrix of a lower triangle. */
export function* completeHermitian(a: Handle): Task<void> {
  const n = a.nrows;
  if (a.type.isComplex) for (let i = 0; i < n; i++) numbersOf(a)[2 * a.indexOf(i, i) + 1] = 0;
  if (n > LARGEST_SMALL_ORDER) return yield* mirrorLower(a, true);
  for (let j = 0; j < n; j++) {
    for (let i = 0; i < j; i++) writeElement(a, i, j, conjugated(readElement(a, j, i)));
  }
}

/** A⁻¹. */
export function* invert(factors: PivotedFactors, allocate: Allocator): Task<Handle> {
  const { kind, matrix, columnPivots } = factors;
  const x = allocate(matrix.type, matrix.nrows, matrix.nrows);
  if (x.size === 0) return x;
  if (factors.band)
    yield* solveInPlace(factors, yield* identity(x.type, x.nrows, x.ncols, () => x));
  else yield* algorithms().invertFactored(factors, x);
  if (columnPivots) yield* swapLikeColumns(x, columnPivots, true);
  if (kind === "cholesky" || kind === "ldl") yield* completeHermitian(x);
  return x;
}

/** Calls `visit` for n numbers whose product is the determinant, but for the sign of P in LU. */
export function forEachPivot(
  { kind, matrix }: TriangularFactors,
  visit: (re: number, im: number) => void,
): void {
  const data = numbersOf(matrix);
  const { nrows: n, type, colStride, offset } = matrix;
  const next = (colStride + 1) * type.lanes;
  const imagAt = (at: number): number => (type.isComplex ? data[at + 1] : 0);
  for (let i = 0, at = offset * type.lanes; i < n; i++, at += next) {
    const right = at + n * type.lanes;
    const beside = kind === "ldl" && i + 1 < n ? modulus(data[right], imagAt(right)) : 0;
    if (beside === 0) {
      visit(kind === "cholesky" ? data[at] ** 2 : data[at], kind === "ldl" ? 0 : imagAt(at));
      continue;
    }
    visit(beside, 0);
    visit((data[at] / beside) * data[at + next] - beside, 0);
    i++;
    at += next;
  }
}

/** The smallest magnitude of a pivot. */
export function smallestPivot(factors: PivotedFactors): number {
  if (factors.band) return factors.band.smallestPivot;
  let smallest = Infinity;
  forEachPivot(factors, (re, im) => {
    smallest = Math.min(smallest, im === 0 ? Math.abs(re) : modulus(re, im));
  });
  return smallest;
}

/** The reciprocal condition number in the 1-norm, or an estimate of it. */
export function* reciprocalCondition(factors: Factors): Task<number> {
  if (factors.matrix.size === 0) return 1;
  if (smallestPivot(factors) === 0) return 0;
  // LAPACK's estimates for a band can take quadratic time, so neither setting uses them.
  const rcond = factors.band
    ? 1 / ((yield* bandInverseNorm(factors.band)).norm * factors.norm)
    : yield* algorithms().reciprocalCondition(factors, factors.norm);
  return Math.min(1, rcond || 0);
}
