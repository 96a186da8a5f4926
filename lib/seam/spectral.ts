/** Eigenvalues, singular values and the forms that lead to them. */
import type { Handle } from "../core/handle.js";
import type { Allocator } from "../native/memory.js";
import type { Task } from "../native/task.js";

/** Real ascending eigenvalues, and one vector a column. */
export interface HermitianEigensystem {
  readonly values: Handle;
  readonly vectors: Handle;
}

/** A run of values, by their places. */
export interface Span {
  readonly first: number;
  readonly count: number;
}

/** A request for some values, at least one, from an end of a spectrum. */
export interface Extremes {
  readonly count: number;
  /** The residual that will do, over its value. At 0 it is that of the whole decomposition. */
  readonly tol: number;
  /** Only sets the cost of the direct method: an iteration finds the vectors anyway. */
  readonly wantsVectors: boolean;
}

/** Which eigenvectors are wanted. */
export interface Sides {
  readonly wantsLeft: boolean;
  readonly wantsRight: boolean;
}

/** All complex. Each vector has length 1, and its largest element is real and positive. */
export interface Eigensystem {
  readonly values: Handle;
  readonly left: Handle | undefined;
  readonly right: Handle | undefined;
}

/** The eigensystem of a matrix, by way of the balanced one. */
export interface BalancedEigensystem extends Eigensystem {
  /** Whether the vectors' residuals are known to be small without a look at them. */
  readonly isStable: boolean;
}

/** A = Q T Qᴴ. */
export interface SchurFactors {
  readonly q: Handle;
  /** Upper triangular, but for a 2×2 block for each conjugate pair if it is real. */
  readonly t: Handle;
  /** Complex, in the order of T's diagonal. */
  readonly eigvals: Handle;
}

/** How many singular vectors of each side are wanted: none, min(m, n), or a whole basis. */
export interface VectorCounts {
  readonly left: number;
  readonly right: number;
}

/** 2^exponent A = U diag(s) Vᴴ. A side that was not asked for means nothing. */
export interface ScaledSvd {
  readonly u: Handle;
  readonly s: Handle;
  readonly v: Handle;
  /** Keeps s from overflow and underflow. */
  readonly exponent: number;
}

/** 2^exponent A = U B Vᴴ, for the real B with diagonal d and superdiagonal e. */
export interface ScaledBidiagonal {
  readonly u: Handle;
  readonly d: Handle;
  readonly e: Handle;
  readonly v: Handle;
  readonly exponent: number;
}

/**
 * Answers at once, on this thread, for any view of any matrix. Each gives undefined for whatever is
 * large or needs care, and leaves that to the task.
 */
export interface SpectralShortcuts {
  /** `vectors` means nothing unless it is wanted. */
  symeigShortcut(a: Handle, wantsVectors: boolean): HermitianEigensystem | undefined;
  /** The thin SVD, with an exponent of 0. */
  svdShortcut(a: Handle, wantsVectors: boolean): ScaledSvd | undefined;
  eigShortcut(a: Handle, sides: Sides): Eigensystem | undefined;
  schurShortcut(a: Handle): SchurFactors | undefined;
}

/**
 * No matrix here is empty. One named `copy` comes from `scaledCopy`, and is overwritten. An
 * iteration that does not converge gives undefined.
 */
export interface Spectral extends SpectralShortcuts {
  /** Writes the real tridiagonal form of a Hermitian matrix, from its lower triangle (sytrd). */
  tridiagonalize(copy: Handle, d: Handle, e: Handle): Task<void>;
  /** From the lower triangle (syevd). Given all the values, `choose` says which pairs to keep. */
  hermitianEigensystem(
    copy: Handle,
    choose?: (values: Handle) => Span,
  ): Task<HermitianEigensystem | undefined>;
  /**
   * From the lower triangle of any view, without the whole decomposition. Gives undefined where that
   * is the better way, and for a matrix that is not finite or needs scaling.
   */
  extremeEigenpairs(
    a: Handle,
    end: "largest" | "smallest",
    wanted: Extremes,
  ): Task<HermitianEigensystem | undefined>;
  /** Likewise, the largest singular values and their vectors. */
  largestTriplets(a: Handle, wanted: Extremes): Task<ScaledSvd | undefined>;
  /** The exponential of a copy that it leaves as it is, if one step can find it. */
  expmInOneStep?(copy: Handle): Task<Handle | undefined>;

  /** Of any view that is not wide. Refuses NaN and Infinity (gebrd). */
  bidiagonalize(operation: string, a: Handle): Task<ScaledBidiagonal>;
  /** Of any view. Refuses NaN and Infinity (gesdd). */
  svd(
    operation: string,
    a: Handle,
    counts: VectorCounts,
    allocate: Allocator,
  ): Task<ScaledSvd | undefined>;

  /** Leaves H in the copy, and returns Q (gehrd). */
  hessenberg(copy: Handle): Task<Handle>;
  /** Leaves T in the copy, and returns Q, which underflow may have spoilt (gees). */
  schur(copy: Handle, eigvals: Handle, allocate: Allocator): Task<Handle | undefined>;
  /**
   * Writes the left ("L") or right eigenvectors of Q T Qᴴ, of any length. Those of a real matrix's
   * conjugate pair take two columns, the real and imaginary parts of the first (trevc3).
   */
  schurEigenvectors(side: "L" | "R", t: Handle, q: Handle, vectors: Handle): Task<void>;
  /** Balances the matrix first (geev). */
  eigensystem(operation: string, copy: Handle, sides: Sides): Task<BalancedEigensystem | undefined>;

  /** Overwrites C with the X of A X + X B = C, for Schur forms. X may overflow (trsyl). */
  solveSchurSylvester(a: Handle, b: Handle, c: Handle): Task<void>;
}
