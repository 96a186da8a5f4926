import type { Spectral } from "../../seam/spectral.js";

/** Spectral by the fastest method for the size. */
export const autoSpectral: Spectral = {};
