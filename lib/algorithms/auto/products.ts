import type { Products } from "../../seam/products.js";

/** Products by the fastest method for the size. */
export const autoProducts: Products = {};
