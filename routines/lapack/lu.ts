import {
  array,
  type Family,
  letter,
  matrix,
  output,
  pivots,
  queried,
  scalar,
  size,
  workspace,
} from "../declare.js";

/** General linear systems. */
export const families: Family[] = [
  {
    name: "getrf",
    doc: "Factors P A = L U in place, with partial pivoting. A positive info is the first zero pivot.",
    args: [
      size("m"),
      size("n"),
      matrix("a", "m", "n", "inout"),
      array("ipiv", "min(m, n)", "out", { element: "integer" }),
    ],
  },
  {
    name: "getrs",
    doc: "Overwrites B with the solution of op(A) X = B, given the factors from getrf.",
    args: [
      letter("trans", "NTC"),
      size("n"),
      size("nrhs"),
      matrix("a", "n", "n", "in"),
      pivots("ipiv", "n"),
      matrix("b", "n", "nrhs", "inout"),
    ],
  },
  {
    name: "getri",
    doc: "Overwrites the factors from getrf with the inverse of A.",
    args: [size("n"), matrix("a", "n", "n", "inout"), pivots("ipiv", "n"), queried("work", "n")],
  },
  {
    name: "gecon",
    doc: "Estimates the reciprocal condition number from getrf's factors and the norm of A.",
    args: [
      letter("norm", "1OI"),
      size("n"),
      matrix("a", "n", "n", "in"),
      scalar("anorm", "real"),
      output("rcond", "real"),
      workspace("work", "4 * n"),
      workspace("iwork", "n", { element: "integer", only: "real" }),
      workspace("rwork", "2 * n", { element: "real", only: "complex" }),
    ],
  },
  {
    name: "geequb",
    doc: "Finds powers of two, r for the rows and c for the columns, that equilibrate A.",
    args: [
      size("m"),
      size("n"),
      matrix("a", "m", "n", "in"),
      array("r", "m", "out", { element: "real" }),
      array("c", "n", "out", { element: "real" }),
      output("rowcnd", "real"),
      output("colcnd", "real"),
      output("amax", "real"),
    ],
  },
];
