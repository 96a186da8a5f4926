/** An option letter of BLAS or LAPACK, in either case. */
export type Letter<Upper extends string> = Upper | Lowercase<Upper>;
