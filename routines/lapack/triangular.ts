import { diag, estimateWork, n, nrhs, rightHandSides, square, trans, uplo } from "../common.js";
import { array, type Family, fixed, letter, output, workspace } from "../declare.js";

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
    name: "latrs",
    doc: "Overwrites x with the solution of op(A) y = scale x, for a scale that keeps y from overflow.",
    internal: true,
    fortranOnly: true,
    args: [
      uplo,
      trans,
      diag,
      fixed("normin", "letter", "'N'"),
      n,
      square("a", "in", { finite: { part: "uplo", unitDiagonal: "diag == 'U'" } }),
      array("x", "n", "inout"),
      output("scale", "real"),
      workspace("cnorm", "n", { element: "real" }),
    ],
  },
  {
    name: "lauum",
    doc: "Overwrites a triangle U with that of U Uᴴ, or L with that of Lᴴ L. The diagonal must be real.",
    args: [uplo, n, square("a", "inout")],
  },
];
