/** Triangular and orthogonal factorizations, and solving with them. */
export type Factorizations = object;
