import type { Factorizations } from "../../seam/factorizations.js";

/** Factorizations straight from BLAS and LAPACK. */
export const lapackFactorizations: Factorizations = {};
