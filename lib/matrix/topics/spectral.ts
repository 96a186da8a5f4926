/** Eigenvalues, singular values and what follows from them. */
import "../methods/eigenvalues.js";
import "../methods/qz.js";
import "../methods/singular-values.js";
import "../methods/symeig.js";

export type {
  Eig,
  EigOptions,
  EigVectors,
  Hessenberg,
  PencilEig,
  PencilOptions,
  Schur,
  SchurOptions,
  SortedSchur,
  SortedSchurOptions,
} from "../methods/eigenvalues.js";
export type {
  Bidiagonal,
  CondKind,
  PartialSvd,
  PartialSvdOptions,
  PinvOptions,
  Polar,
  PolarOptions,
  PolarSide,
  RankOptions,
  Svd,
  SvdMode,
  SvdOptions,
} from "../methods/singular-values.js";
export type {
  PartialSymEig,
  PartialSymEigOptions,
  SymEig,
  SymEigOptions,
} from "../methods/symeig.js";
export type { Qz, QzOptions } from "../methods/qz.js";
export type { EigenvalueSort } from "../spectral-options.js";
