import {
  anorm,
  estimateWork,
  FINITE,
  indices,
  m,
  n,
  nrhs,
  reals,
  rightHandSides,
  square,
  trans,
} from "../common.js";
import { array, type Family, letter, matrix, output, pivots, queried, size } from "../declare.js";

const driver = "drivers/systems.h";

/** General linear systems. */
export const families: Family[] = [
  {
    name: "getrf",
    doc: "Factors P A = L U in place, with partial pivoting. A positive info is the first zero pivot.",
    driver,
    args: [m, n, matrix("a", "m", "n", "inout"), indices("ipiv", "min(m, n)")],
  },
  {
    name: "getrs",
    doc: "Overwrites B with the solution of op(A) X = B, given the factors from getrf.",
    driver,
    args: [trans, n, nrhs, square("a", "in"), pivots("ipiv", "n"), rightHandSides],
  },
  {
    name: "getri",
    doc: "Overwrites the factors from getrf with the inverse of A.",
    args: [n, square("a", "inout"), pivots("ipiv", "n"), queried("work", "n")],
  },
  {
    name: "gesv",
    doc: "Overwrites A with its LU factors and B with the solution of A X = B.",
    driver,
    args: [n, nrhs, square("a", "inout"), indices("ipiv", "n"), rightHandSides],
  },
  {
    name: "gecon",
    doc: "Estimates the reciprocal condition number from getrf's factors and the norm of A.",
    args: [
      letter("norm", "1OI"),
      n,
      square("a", "in", FINITE),
      anorm,
      output("rcond", "real"),
      ...estimateWork,
    ],
  },
  {
    name: "geequb",
    doc: "Finds powers of two, r for the rows and c for the columns, that equilibrate A.",
    args: [
      m,
      n,
      matrix("a", "m", "n", "in"),
      reals("r", "m", "out"),
      reals("c", "n", "out"),
      output("rowcnd", "real"),
      output("colcnd", "real"),
      output("amax", "real"),
    ],
  },
  {
    name: "gbsv",
    doc: "Solves A X = B for a band matrix. A(i, j) is in row kl + ku + i − j of AB's column j, from 0.",
    driver,
    args: [
      n,
      size("kl"),
      size("ku"),
      nrhs,
      matrix("ab", "2 * kl + ku + 1", "n", "inout"),
      indices("ipiv", "n"),
      rightHandSides,
    ],
  },
  {
    name: "gtsv",
    doc: "Solves A X = B for a tridiagonal A, and overwrites its diagonals dl, d and du.",
    args: [
      n,
      nrhs,
      array("dl", "n - 1", "inout"),
      array("d", "n", "inout"),
      array("du", "n - 1", "inout"),
      // The real routines solve for a first column even where there is none.
      matrix("b", "n", "nrhs", "inout", { overrun: "nrhs == 0 ? n : 0" }),
    ],
  },
];
