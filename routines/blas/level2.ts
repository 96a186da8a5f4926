import { COMPLEX, diag, m, n, square, trans, uplo } from "../common.js";
import { type Family, matrix, scalar, size, vector } from "../declare.js";

const rankOneUpdate = [
  m,
  n,
  scalar("alpha"),
  vector("x", "m", "in"),
  vector("y", "n", "in"),
  matrix("a", "m", "n", "inout"),
];

const symmetricProduct = [
  uplo,
  n,
  scalar("alpha"),
  square("a", "in"),
  vector("x", "n", "in"),
  scalar("beta"),
  vector("y", "n", "inout"),
];

const triangular = [uplo, trans, diag, n, square("a", "in"), vector("x", "n", "inout")];

/** Matrix-vector operations. */
export const families: Family[] = [
  {
    name: "gemv",
    doc: "y ← alpha op(A) x + beta y, for an m×n matrix A.",
    args: [
      trans,
      m,
      n,
      scalar("alpha"),
      matrix("a", "m", "n", "in"),
      vector("x", "trans == 'N' ? n : m", "in"),
      scalar("beta"),
      vector("y", "trans == 'N' ? m : n", "inout"),
    ],
  },
  {
    name: "gbmv",
    doc: "As gemv, for a band matrix. A(i, j) is in row ku + i − j of A's column j, from 0.",
    internal: true,
    largestIndex: "m + n + kl + ku",
    args: [
      trans,
      m,
      n,
      size("kl"),
      size("ku"),
      scalar("alpha"),
      matrix("a", "kl + ku + 1", "n", "in"),
      vector("x", "trans == 'N' ? n : m", "in"),
      scalar("beta"),
      vector("y", "trans == 'N' ? m : n", "inout"),
    ],
  },
  { name: "ger", complexName: "gerc", doc: "A ← alpha x yᴴ + A.", args: rankOneUpdate },
  { name: "geru", doc: "A ← alpha x yᵀ + A.", precisions: COMPLEX, args: rankOneUpdate },
  {
    name: "symv",
    doc: "y ← alpha A x + beta y, given one triangle of a symmetric A.",
    args: symmetricProduct,
  },
  {
    name: "hemv",
    doc: "y ← alpha A x + beta y, given one triangle of a Hermitian A.",
    precisions: COMPLEX,
    args: symmetricProduct,
  },
  { name: "trmv", doc: "x ← op(A) x, for a triangular A.", args: triangular },
  { name: "trsv", doc: "x ← op(A)⁻¹ x, for a triangular A.", args: triangular },
];
