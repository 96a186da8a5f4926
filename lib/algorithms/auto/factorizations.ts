import type { Factorizations } from "../../seam/factorizations.js";

/** Factorizations by the fastest method for the size. */
export const autoFactorizations: Factorizations = {};
