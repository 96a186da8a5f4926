import {
  FINITE,
  indices,
  m,
  n,
  nrhs,
  reals,
  rightHandSides,
  square,
  trans,
  uplo,
} from "../common.js";
import {
  array,
  type Family,
  integer,
  letter,
  matrix,
  pivots,
  queried,
  size,
  workspace,
} from "../declare.js";

const widths = [size("kl"), size("ku")];
const WITH_FILL = "2 * kl + ku + 1";
const kd = size("kd");

/** Band and tridiagonal matrices. */
export const families: Family[] = [
  {
    name: "gbtrf",
    doc: "Factors a band matrix, stored as for gbsv, in place with partial pivoting. A positive info is the first zero pivot.",
    args: [m, n, ...widths, matrix("ab", WITH_FILL, "n", "inout"), indices("ipiv", "min(m, n)")],
  },
  {
    name: "gbtrs",
    doc: "Overwrites B with the solution of op(A) X = B, given the factors from gbtrf.",
    args: [
      trans,
      n,
      ...widths,
      nrhs,
      matrix("ab", WITH_FILL, "n", "in"),
      pivots("ipiv", "n"),
      rightHandSides,
    ],
  },
  {
    name: "pbtrf",
    doc: "As potrf, for a band matrix. A(i, j) is in AB's column j, in row i − j (uplo L) or kd + i − j (U), from 0.",
    args: [uplo, n, kd, matrix("ab", "kd + 1", "n", "inout")],
  },
  {
    name: "pbtrs",
    doc: "Overwrites B with the solution of A X = B, given the factor from pbtrf.",
    args: [uplo, n, kd, nrhs, matrix("ab", "kd + 1", "n", "in"), rightHandSides],
  },
  {
    name: "pbsv",
    doc: "Overwrites a positive definite band matrix, stored as for pbtrf, with its factor, and B with the solution of A X = B.",
    args: [uplo, n, kd, nrhs, matrix("ab", "kd + 1", "n", "inout"), rightHandSides],
  },
  {
    name: "ptsv",
    doc: "Solves A X = B for a positive definite tridiagonal A, and overwrites its diagonal d and subdiagonal e with L D Lᴴ.",
    args: [n, nrhs, reals("d", "n", "inout"), array("e", "n - 1", "inout"), rightHandSides],
  },
  {
    name: "sbtrd",
    complexName: "hbtrd",
    doc: "As sytrd, for a band matrix stored as for pbtrf. With vect V it writes Q.",
    args: [
      letter("vect", "NV"),
      uplo,
      n,
      integer("kd", "0", "max(0, n - 1)"),
      matrix("ab", "kd + 1", "n", "inout", FINITE),
      reals("d", "n", "out"),
      reals("e", "n - 1", "out"),
      square("q", "out", { when: "vect == 'V'" }),
      workspace("work", "n"),
    ],
  },
  {
    name: "sbevd",
    complexName: "hbevd",
    doc: "As syevd, for a band matrix stored as for pbtrf, with the eigenvectors in Z. AB's unused corner must be finite too.",
    largestIndex: "jobz == 'N' ? 2 * n : 2 * n * n + 5 * n + 1",
    args: [
      letter("jobz", "NV"),
      uplo,
      n,
      // With a wider band the routine cannot scale A, and at order 1 reads the wrong element.
      integer("kd", "0", "max(0, n - 1)"),
      matrix("ab", "kd + 1", "n", "inout", FINITE),
      reals("w", "n", "out"),
      square("z", "out", { when: "jobz == 'V'" }),
      queried("work", "2 * n"),
      queried("rwork", "n", { element: "real", only: "complex" }),
      queried("iwork", "1", { element: "integer" }),
    ],
  },
];
