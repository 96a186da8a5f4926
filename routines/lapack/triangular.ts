import { diag, estimateWork, n, nrhs, rightHandSides, square, trans, uplo } from "../common.js";
import { type Family, letter, output } from "../declare.js";

/** Triangular matrices. */
export const families: Family[] = [
  {
    name: "trtrs",
    doc: "Overwrites B with the solution of op(A) X = B. A positive info is a zero on A's diagonal.",
    driver: "drivers/systems.h",
    args: [uplo, trans, diag, n, nrhs, square("a", "in"), rightHandSides],
  },
  {
    name: "trtri",
    doc: "Inverts a triangular A in place. A positive info is a zero on its diagonal.",
    args: [uplo, diag, n, square("a", "inout")],
  },
  {
    name: "trcon",
    doc: "Estimates the reciprocal condition number of a triangular A.",
    args: [
      letter("norm", "1OI"),
      uplo,
      diag,
      n,
      square("a", "in", { finite: { part: "uplo", unitDiagonal: "diag == 'U'" } }),
      output("rcond", "real"),
      ...estimateWork,
    ],
  },
  {
    name: "lauum",
    doc: "Overwrites a triangle U with that of U Uᴴ, or L with that of Lᴴ L. The diagonal must be real.",
    args: [uplo, n, square("a", "inout")],
  },
];
