/** Orthogonal factorizations and least squares. */
export {};
