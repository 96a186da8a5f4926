import type { Spectral } from "../../seam/spectral.js";

/** Spectral straight from BLAS and LAPACK. */
export const lapackSpectral: Spectral = {};
