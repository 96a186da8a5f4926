/** The results of the orthogonal factorizations and of least squares. */
import type { Field, RealOf } from "../../core/dtype.js";
import type { Permutation } from "../../core/permutation.js";
import type { Matrix, Operand } from "../classes.js";
import type { Columns } from "../construct/values.js";
import type { AsyncOptions } from "../define.js";
import type { Min } from "../min-size.js";

/** "thin" gives Q min(m, n) vectors, "full" makes it square, and "implicit" is a lazy "thin". */
export type QrMode = "thin" | "full" | "implicit";

/** Options of `applyQ`. */
export interface ApplyQOptions<Side extends "left" | "right" = "left" | "right"> {
  /** "left" (the default) gives Q C, and "right" C Q. */
  side?: Side;
  /** Uses Qᴴ in place of Q. */
  adjoint?: boolean;
}

/** What a Q of order N can multiply from each side. */
export interface BesideQ<T extends Field, N extends number> {
  /** Q C needs N rows. */
  left: Operand<T, N, number>;
  /** C Q needs N columns. */
  right: Operand<T, number, N>;
}

/** What the factors of an R×C matrix A can do, where the full Q has order N. */
export interface OrthogonalFactorization<
  T extends Field = "float64",
  R extends number = number,
  C extends number = number,
  N extends number = number,
> {
  /** The product of the full, square Q and C, as a new matrix. Q is not formed. */
  applyQ<M extends number, K extends number, Side extends "left" | "right" = "left">(
    c: Operand<T, M, K> & NoInfer<BesideQ<T, N>[Side]>,
    options?: ApplyQOptions<Side>,
  ): Matrix<T, M, K>;
  /** {@link applyQ} off the JavaScript thread. */
  applyQAsync<M extends number, K extends number, Side extends "left" | "right" = "left">(
    c: Operand<T, M, K> & NoInfer<BesideQ<T, N>[Side]>,
    options?: ApplyQOptions<Side> & AsyncOptions,
  ): Promise<Matrix<T, M, K>>;
  /**
   * The least-squares solution of A X = B, or for a wide A the one of least norm. Throws
   * SingularMatrixError unless A has full rank; `lstsq` takes any rank.
   */
  solve<K extends number>(b: Columns<T, R, K>): Matrix<T, C, K>;
  /** {@link solve} off the JavaScript thread. */
  solveAsync<K extends number>(
    b: Columns<T, R, K>,
    options?: AsyncOptions,
  ): Promise<Matrix<T, C, K>>;
}

/** A = Q R. */
export interface Qr<
  T extends Field = "float64",
  R extends number = number,
  C extends number = number,
  Mode extends QrMode = QrMode,
> extends OrthogonalFactorization<T, R, C, R> {
  /** Orthonormal columns. */
  readonly q: Matrix<T, R, Mode extends "full" ? R : Min<R, C>>;
  /** Upper trapezoidal. */
  readonly r: Matrix<T, Mode extends "full" ? R : Min<R, C>, C>;
}

/** A = L Q. */
export interface Lq<
  T extends Field = "float64",
  R extends number = number,
  C extends number = number,
  Mode extends QrMode = QrMode,
> extends OrthogonalFactorization<T, R, C, C> {
  /** Lower trapezoidal. */
  readonly l: Matrix<T, R, Mode extends "full" ? C : Min<R, C>>;
  /** Orthonormal rows. */
  readonly q: Matrix<T, Mode extends "full" ? C : Min<R, C>, C>;
}

/** `a.permuteCols(permutation)` = Q R. */
export interface QrPivoted<
  T extends Field = "float64",
  R extends number = number,
  C extends number = number,
> {
  /** Orthonormal columns. */
  readonly q: Matrix<T, R, Min<R, C>>;
  /** Upper trapezoidal, with a diagonal of falling magnitude. */
  readonly r: Matrix<T, Min<R, C>, C>;
  /** The order of A's columns. */
  readonly permutation: Permutation;
  /** The number of diagonal elements of R above the tolerance. */
  readonly rank: number;
}

/** The result of `lstsq` for an A with C columns and a B with K. */
export interface Lstsq<
  T extends Field = "float64",
  C extends number = number,
  K extends number = number,
> {
  /** The shortest X among those that minimize ‖A X − B‖. */
  readonly x: Matrix<T, C, K>;
  /** The numerical rank of A. */
  readonly rank: number;
  /** The 2-norm of each column of B − A X, as a column vector. */
  readonly residualNorms: Matrix<RealOf<T>, K, 1>;
}

/** The result of `nnls` for an A with C columns and a B with K. */
export interface Nnls<
  T extends Field = "float64",
  C extends number = number,
  K extends number = number,
> {
  /** The X ≥ 0 that minimizes ‖A X − B‖. An element at the bound is exactly 0. */
  readonly x: Matrix<T, C, K>;
  /** The 2-norm of each column of B − A X, as a column vector. */
  readonly residualNorms: Matrix<T, K, 1>;
}
