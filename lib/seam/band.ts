/** Products and factorizations of band matrices. */
import type { Handle } from "../core/handle.js";
import type { Task } from "../native/task.js";

/** A square band matrix of order n, with each width below n unless that is 0. */
export interface Band {
  /**
   * Column-major, with a column for each diagonal from the highest down: A(i, j) is element
   * (j, upper + i − j). What lies outside A is 0. Its transpose is LAPACK's layout.
   */
  readonly diagonals: Handle;
  readonly lower: number;
  readonly upper: number;
}

/**
 * "lu" and "cholesky" leave what gbtrf and pbtrf do. "qr" has the layout of "lu", with the vectors
 * of n Hermitian reflectors in place of the multipliers.
 */
export type BandMethod = "lu" | "cholesky" | "qr";

/** The factors of a band, or the room for them. */
export interface BandFactors {
  readonly method: BandMethod;
  /** A column for each of A's, which ends with the `lower` elements beneath the diagonal. */
  readonly storage: Handle;
  readonly lower: number;
  /** For "lu": step i swaps row i with row `pivots[i] - 1`. */
  readonly pivots: Int32Array;
}

/** What factoring a band has shown. */
export interface PivotMeasures {
  /** The least |re| + |im| of a pivot. */
  readonly smallestPivot: number;
  /** About the largest modulus in U; Infinity for NaN, and 0 where none can grow much. */
  readonly largest: number;
  /** The first pivot of "cholesky" that is not positive, or -1. */
  readonly failed: number;
}

/** Each takes column-major matrices that are not empty. */
export interface Bands {
  /** Y ← A X. */
  multiplyBand(a: Band, x: Handle, y: Handle): Task<void>;
  /** Fills `factors` from a finite A, which for "cholesky" has no upper diagonals. */
  factorBand(a: Band, factors: BandFactors): Task<PivotMeasures>;
  /** Overwrites B with A⁻¹ B or A⁻ᴴ B. No pivot is zero. */
  solveBand(factors: BandFactors, b: Handle, adjoint: boolean): Task<void>;
  /** What sterf does, to a tridiagonal matrix whose norm is near 1. */
  iterateTridiagonal(d: Handle, e: Handle): Task<{ info: number }>;
}
