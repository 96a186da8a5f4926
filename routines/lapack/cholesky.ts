import {
  anorm,
  estimateWork,
  FINITE_TRIANGLE,
  indices,
  n,
  nrhs,
  rightHandSides,
  square,
  uplo,
} from "../common.js";
import { type Family, output, scalar, workspace } from "../declare.js";

const pivoted = [
  uplo,
  n,
  square("a", "inout", FINITE_TRIANGLE),
  indices("piv", "n"),
  output("rank", "integer"),
  scalar("tol", "real", { finite: true }),
  workspace("work", "2 * n", { element: "real" }),
];

/** Positive definite and semidefinite matrices. */
export const families: Family[] = [
  {
    name: "potrf",
    doc: "Factors A = L Lᴴ or Uᴴ U in place. A positive info is the first pivot that is not positive.",
    args: [uplo, n, square("a", "inout")],
  },
  {
    name: "potrs",
    doc: "Overwrites B with the solution of A X = B, given the factor from potrf.",
    args: [uplo, n, nrhs, square("a", "in"), rightHandSides],
  },
  {
    name: "potri",
    doc: "Overwrites the factor from potrf with that triangle of the inverse of A.",
    args: [uplo, n, square("a", "inout")],
  },
  {
    name: "posv",
    doc: "Overwrites a positive definite A with its Cholesky factor and B with the solution of A X = B.",
    args: [uplo, n, nrhs, square("a", "inout"), rightHandSides],
  },
  {
    name: "pocon",
    doc: "Estimates the reciprocal condition number from potrf's factor and the 1-norm of A.",
    args: [
      uplo,
      n,
      square("a", "in", FINITE_TRIANGLE),
      anorm,
      output("rcond", "real"),
      ...estimateWork,
    ],
  },
  {
    name: "pstrf",
    doc: "Factors a semidefinite Pᵀ A P = L Lᴴ or Uᴴ U, stopping at a pivot of at most tol (negative: a default). info is 1 if rank < n.",
    args: pivoted,
  },
  { name: "pstf2", doc: "The unblocked form of pstrf.", fortranOnly: true, args: pivoted },
];
