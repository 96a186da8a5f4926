import type { Products } from "../../seam/products.js";

/** Products straight from BLAS and LAPACK. */
export const lapackProducts: Products = {};
