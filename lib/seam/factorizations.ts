/** Triangular and orthogonal factorizations, and solving with them. */
import type { Handle } from "../core/handle.js";
import type { Allocator } from "../native/memory.js";
import type { Task } from "../native/task.js";

/** What may be assumed of a matrix, which chooses its factorization. */
export type Assumption = "general" | "hermitian" | "positive-definite";

/** Which triangle a matrix is. */
export type TrianglePart = "lower" | "upper" | "unitLower" | "unitUpper";

/**
 * What a matrix of factors stands for: Pᵀ L U; L Lᴴ; Pᵀ L D Lᴴ P, with D on the diagonal and just
 * above it; or that triangle itself.
 */
export type FactorKind = "lu" | "cholesky" | "ldl" | "lower" | "upper";

/** Triangular factors in one column-major matrix without gaps. */
export interface TriangularFactors {
  readonly kind: FactorKind;
  readonly matrix: Handle;
  /** P swaps row i with row `pivots[i] - 1`, for each i in turn. */
  readonly pivots: Int32Array;
}

/** A square, unitary Q, kept as k reflectors. All operands are column-major, and have elements. */
export interface OrthogonalFactor {
  /** Overwrites C with Q C, or Qᴴ C. */
  apply(c: Handle, adjoint: boolean): Task<void>;
  /** Fills C with Q's first k columns times `top`. */
  expand(top: Handle, c: Handle): Task<void>;
  /** Fills `q` with as many of Q's leading columns as it has room for. */
  form(q: Handle): Task<void>;
}

/** A = Q R for an m×n A, with k = min(m, n). */
export interface OrthogonalFactors {
  readonly nrows: number;
  readonly q: OrthogonalFactor;
  /** k×n, with R in its upper triangle. What lies below that belongs to Q. */
  readonly upper: Handle;
}

/**
 * Whole answers to small, unremarkable problems, without the cost of a task. Each takes unchecked
 * operands, and gives undefined for whatever needs care (a wrong shape or dtype, an extreme element,
 * poor condition), so that the rules and errors are written once.
 */
export interface FactorShortcuts {
  solveAtOnce(
    a: Handle,
    b: Handle,
    checkCondition: boolean,
    assume: Assumption,
  ): Handle | undefined;
  inverseAtOnce(a: Handle, checkCondition: boolean): Handle | undefined;
  /** A⁻¹ B, or without B the inverse. */
  solveTriangularAtOnce(a: Handle, part: TrianglePart, b?: Handle): Handle | undefined;
  /** The inverse of a matrix so well conditioned that `pinv` would drop no singular value. */
  pinvAtOnce(a: Handle): Handle | undefined;
  /** Of a real matrix, in float64. */
  determinantAtOnce(a: Handle): number | undefined;
  /** `original` makes a copy of A as it was, of which `factorLu` gives these very factors. */
  luAtOnce(a: Handle): { l: Handle; u: Handle; original: () => Handle } | undefined;
  /** Likewise for `factorCholesky`. */
  choleskyAtOnce(a: Handle): { l: Handle; original: () => Handle } | undefined;
  /** The thin factors. */
  qrAtOnce(a: Handle): { q: Handle; r: Handle; factors: () => OrthogonalFactors } | undefined;
  /** For a tall A of full rank. */
  lstsqAtOnce(a: Handle, b: Handle): { x: Handle; residualNorms: Handle } | undefined;
}

/** Unless it says otherwise, each takes finite column-major matrices without gaps, and not empty. */
export interface Factorizations extends FactorShortcuts {
  /** Factors P A = L U in place, with partial pivoting. */
  factorLu(a: Handle, pivots: Int32Array): Task<void>;
  /** Factors the lower triangle in place. Returns the first pivot that is not positive, or -1. */
  factorCholesky(a: Handle): Task<number>;
  /**
   * Likewise with pivoting, while a pivot exceeds `limit`, as the first must. Writes the order of the
   * rows counted from 1, and returns the rank (pstrf).
   */
  factorCholeskyPivoted(a: Handle, order: Int32Array, limit: number): Task<number>;
  /** Whether a Hermitian system of this order is better solved by LU than by LDL. */
  prefersLuToLdl(order: number): boolean;
  /** Overwrites B with A⁻¹ B or A⁻ᴴ B. Here and in the next two, no pivot is zero. */
  solveFactored(factors: TriangularFactors, b: Handle, adjoint: boolean): Task<void>;
  /** Writes A⁻¹ to X; for a Hermitian A, at least its lower triangle. */
  invertFactored(factors: TriangularFactors, x: Handle): Task<void>;
  /** An estimate of 1 / (‖A‖₁ ‖A⁻¹‖₁), given ‖A‖₁. It is 0 or NaN if that overflows. */
  reciprocalCondition(factors: TriangularFactors, norm: number): Task<number>;
  /** True if a cheaper test than that estimate shows A to be far from singular. */
  isClearlyNonsingular(factors: TriangularFactors, norm: number): Task<boolean>;

  /**
   * Factors a copy of any view, which may be empty. Gives undefined unless `accepts` holds for a
   * bound on its 1-norm, which is not finite if an element is not.
   */
  factorQr(
    a: Handle,
    allocate: Allocator,
    accepts: (norm: number) => boolean,
  ): Task<OrthogonalFactors | undefined>;
  /**
   * The Q of reflectors as geqrf leaves them, for the running task alone. `v` is the block whose
   * diagonal holds their implied ones, and the column `tau` starts with their scalars.
   */
  reflectorProduct(v: Handle, tau: Handle): Task<OrthogonalFactor>;
  /**
   * An A and a B with as few rows as is worth while, for which ‖A x − b‖ is the same for every x.
   * Takes any views, and returns them as they are if an element is extreme or not finite.
   */
  compressRows(a: Handle, b: Handle): Task<[Handle, Handle]>;
}
