/** Floating products. */
export type Products = object;
