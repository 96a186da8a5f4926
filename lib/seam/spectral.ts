/** Eigenvalues, singular values and the forms that lead to them. */
export type Spectral = object;
