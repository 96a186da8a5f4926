/** The results of the triangular factorizations. */
import type { Field, Scalar } from "../../core/dtype.js";
import type { Permutation } from "../../core/permutation.js";
import type { Matrix } from "../classes.js";
import type { Columns } from "../construct/values.js";
import type { AsyncOptions } from "../define.js";
import type { Min } from "../min-size.js";

/** Options of `inverse`. */
export interface InverseOptions {
  /** False skips the condition estimate, so that only a zero pivot throws. */
  checkCondition?: boolean;
}

/** Options of a factorization's `solve`. */
export interface FactorizationSolveOptions extends InverseOptions {
  /** Solves Aᴴ X = B instead. */
  adjoint?: boolean;
}

/** The determinant as `sign · exp(logAbs)`. */
export interface SignedLogarithm<T extends Field = "float64"> {
  /** 1 or -1, or a complex number of magnitude 1; 0 for a singular matrix. */
  readonly sign: Scalar<T>;
  /** The natural logarithm of the magnitude; -Infinity for a singular matrix. */
  readonly logAbs: number;
}

/** What the factors of a square A can do. The methods throw ShapeError for any other shape. */
export interface SquareFactorization<T extends Field = "float64", N extends number = number> {
  /** The solution X of A X = B. Throws SingularMatrixError if A is singular to working precision. */
  solve<K extends number>(
    b: Columns<T, N, K>,
    options?: FactorizationSolveOptions,
  ): Matrix<T, N, K>;
  /** {@link solve} off the JavaScript thread. */
  solveAsync<K extends number>(
    b: Columns<T, N, K>,
    options?: FactorizationSolveOptions & AsyncOptions,
  ): Promise<Matrix<T, N, K>>;
  /** A⁻¹. Throws SingularMatrixError if A is singular to working precision. */
  inverse(options?: InverseOptions): Matrix<T, N, N>;
  /** {@link inverse} off the JavaScript thread. */
  inverseAsync(options?: InverseOptions & AsyncOptions): Promise<Matrix<T, N, N>>;
  /** The determinant of A. It overflows only if its value does. */
  determinant(): Scalar<T>;
  /** {@link determinant} off the JavaScript thread. */
  determinantAsync(options?: AsyncOptions): Promise<Scalar<T>>;
  /** The sign and the logarithm of the determinant. */
  slogdet(): SignedLogarithm<T>;
  /** {@link slogdet} off the JavaScript thread. */
  slogdetAsync(options?: AsyncOptions): Promise<SignedLogarithm<T>>;
  /** An estimate of 1 / (‖A‖₁ ‖A⁻¹‖₁), for A as it is scaled; 0 if a pivot is zero. */
  rcond(): number;
  /** {@link rcond} off the JavaScript thread. */
  rcondAsync(options?: AsyncOptions): Promise<number>;
}

/** P A = L U. */
export interface Lu<
  T extends Field = "float64",
  R extends number = number,
  C extends number = number,
> extends SquareFactorization<T, R> {
  /** Lower trapezoidal, with ones on its diagonal. */
  readonly l: Matrix<T, R, Min<R, C>>;
  /** Upper trapezoidal. */
  readonly u: Matrix<T, Min<R, C>, C>;
  /** P as a matrix. */
  readonly p: Matrix<T, R, R>;
  /** P as a permutation: `a.permuteRows(permutation)` is L U. */
  readonly permutation: Permutation;
  /** How many row swaps made P. */
  readonly numSwaps: number;
}

/** A = L Lᴴ. */
export interface Cholesky<
  T extends Field = "float64",
  N extends number = number,
> extends SquareFactorization<T, N> {
  /** Lower triangular, with a positive diagonal. */
  readonly l: Matrix<T, N, N>;
  /** A new factorization, of A + X Xᴴ, by plane rotations: O(n²) for each column of X. */
  update(x: Columns<T, N, number>): Cholesky<T, N>;
  /** {@link update} off the JavaScript thread. */
  updateAsync(x: Columns<T, N, number>, options?: AsyncOptions): Promise<Cholesky<T, N>>;
  /**
   * A new factorization, of A − X Xᴴ, by hyperbolic rotations: O(n²) for each column of X. Throws
   * NotPositiveDefiniteError if that matrix is not positive definite.
   */
  downdate(x: Columns<T, N, number>): Cholesky<T, N>;
  /** {@link downdate} off the JavaScript thread. */
  downdateAsync(x: Columns<T, N, number>, options?: AsyncOptions): Promise<Cholesky<T, N>>;
}

/** A with its rows and columns permuted is L Lᴴ. */
export interface CholeskyPivoted<T extends Field = "float64", N extends number = number> {
  /** Lower trapezoidal, with `rank` columns. */
  readonly l: Matrix<T, N, number>;
  /** The order of A's rows and columns. */
  readonly permutation: Permutation;
  /** The number of pivots above the tolerance. */
  readonly rank: number;
}

/** A with its rows and columns permuted is L D Lᴴ. */
export interface Ldl<
  T extends Field = "float64",
  N extends number = number,
> extends SquareFactorization<T, N> {
  /** Lower triangular, with ones on its diagonal. */
  readonly l: Matrix<T, N, N>;
  /** Hermitian and block diagonal, with blocks of 1×1 and 2×2. */
  readonly d: Matrix<T, N, N>;
  /** The order of A's rows and columns. */
  readonly permutation: Permutation;
}
