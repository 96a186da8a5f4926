/** Eigenvalues, singular values and what follows from them. */
import "../methods/eigenvalues.js";
import "../methods/singular-values.js";

export type {
  Eig,
  EigOptions,
  EigVectors,
  Hessenberg,
  Schur,
  SchurOptions,
  SymEig,
  SymEigOptions,
} from "../methods/eigenvalues.js";
export type {
  Bidiagonal,
  CondKind,
  PinvOptions,
  RankOptions,
  Svd,
  SvdMode,
  SvdOptions,
} from "../methods/singular-values.js";
