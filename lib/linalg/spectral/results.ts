/** What the spectral algorithms return. */
import type { Handle } from "../../core/handle.js";

/** Real ascending eigenvalues, and one vector a column. */
export interface HermitianEigensystem {
  readonly values: Handle;
  readonly vectors: Handle;
}

/** All complex. A side that was not asked for is undefined. */
export interface Eigensystem {
  readonly values: Handle;
  readonly left: Handle | undefined;
  readonly right: Handle | undefined;
}

/** A = Q T Qᴴ. */
export interface SchurFactors {
  readonly q: Handle;
  /** Upper triangular, but for a 2×2 block for each conjugate pair if it is real. */
  readonly t: Handle;
  /** Complex, in the order of T's diagonal. */
  readonly eigvals: Handle;
}

/** 2^exponent A = U diag(s) Vᴴ. A side that was not asked for means nothing. */
export interface ScaledSvd {
  readonly u: Handle;
  readonly s: Handle;
  readonly v: Handle;
  /** Keeps s from overflow and underflow. */
  readonly exponent: number;
}
