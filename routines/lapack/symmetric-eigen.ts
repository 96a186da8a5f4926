import {
  BLOCK_WORK,
  FINITE,
  FINITE_TRIANGLE,
  m,
  multiplied,
  n,
  ORDER,
  REAL,
  reals,
  rwork,
  side,
  square,
  transQ,
  uplo,
} from "../common.js";
import { array, type Family, integer, letter, matrix, queried, workspace } from "../declare.js";

const itype = integer("itype", "1", "3");
const problem = [letter("jobz", "NV"), uplo, n, square("a", "inout", FINITE_TRIANGLE)];
const w = reals("w", "n", "out");

const SQUARE_WORK = "jobz == 'N' ? n : 2 * n * n + 38 * n + 4160";
const divideAndConquerWork = [
  // The complex query leaves no room to apply the reflectors in blocks.
  queried("work", "jobz == 'N' ? 2 * n + 1 : (isComplex ? 1 : 2) * n * n + 38 * n + 4160"),
  queried("rwork", "jobz == 'N' ? n : 2 * n * n + 5 * n + 1", { element: "real", only: "complex" }),
  queried("iwork", "jobz == 'N' ? 1 : 5 * n + 3", { element: "integer" }),
];

const tridiagonal = [n, reals("d", "n", "inout", FINITE), reals("e", "n - 1", "inout", FINITE)];
const tridiagonalProblem = [letter("compz", "NIV"), ...tridiagonal];
const when = "compz != 'N'";

/** Symmetric and Hermitian eigenproblems. */
export const families: Family[] = [
  {
    name: "syev",
    complexName: "heev",
    doc: "Finds the eigenvalues w, ascending, by QR iteration. With jobz V, A becomes the eigenvectors.",
    args: [...problem, w, queried("work", "3 * n"), rwork("3 * n")],
  },
  {
    name: "syevd",
    complexName: "heevd",
    doc: "Finds the eigenvalues w, ascending, by divide and conquer. With jobz V, A becomes the eigenvectors.",
    largestIndex: SQUARE_WORK,
    args: [...problem, w, ...divideAndConquerWork],
  },
  {
    name: "sygvd",
    complexName: "hegvd",
    doc: "As syevd, for A x = λ B x (itype 1), A B x = λ x (2) or B A x = λ x (3). An info above n means that B is not positive definite.",
    largestIndex: SQUARE_WORK,
    args: [itype, ...problem, square("b", "inout", FINITE_TRIANGLE), w, ...divideAndConquerWork],
  },
  {
    name: "sygst",
    complexName: "hegst",
    doc: "Reduces a problem of sygvd to standard form in A, given B's factor from potrf.",
    args: [itype, uplo, n, square("a", "inout"), square("b", "restored")],
  },
  {
    name: "sytrd",
    complexName: "hetrd",
    doc: "Reduces A = Q T Qᴴ to a real tridiagonal T, with diagonal d and off-diagonal e.",
    args: [
      uplo,
      n,
      square("a", "inout"),
      reals("d", "n", "out"),
      reals("e", "n - 1", "out"),
      array("tau", "n - 1", "out"),
      queried("work", "1"),
    ],
  },
  {
    name: "orgtr",
    complexName: "ungtr",
    doc: "Overwrites the reflectors from sytrd with Q.",
    args: [uplo, n, square("a", "inout"), array("tau", "n - 1", "in"), queried("work", "n")],
  },
  {
    name: "ormtr",
    complexName: "unmtr",
    doc: "C ← op(Q) C (side L) or C op(Q) (side R), for the Q from sytrd.",
    args: [
      side,
      uplo,
      transQ,
      m,
      n,
      matrix("a", ORDER, ORDER, "restored"),
      array("tau", `${ORDER} - 1`, "in"),
      multiplied,
      queried("work", BLOCK_WORK),
    ],
  },
  {
    name: "sterf",
    doc: "Overwrites d with the eigenvalues, ascending, of a symmetric tridiagonal matrix.",
    precisions: REAL,
    args: tridiagonal,
  },
  {
    name: "steqr",
    doc: "As sterf, by QR iteration. Z becomes the eigenvectors (compz I) or is multiplied by them (V).",
    args: [
      ...tridiagonalProblem,
      square("z", "inout", { when }),
      workspace("work", "2 * n", { element: "real" }),
    ],
  },
  {
    name: "stedc",
    doc: "As steqr, by divide and conquer.",
    largestIndex: "compz == 'N' ? n : (compz == 'V' ? 4 : 2) * n * n + 256 * n",
    args: [
      ...tridiagonalProblem,
      square("z", "inout", { when, fillsGaps: "isComplex && compz == 'V' && ldz > n" }),
      queried("work", "1"),
      queried("rwork", "1", { element: "real", only: "complex" }),
      queried("iwork", "1", { element: "integer" }),
    ],
  },
];
