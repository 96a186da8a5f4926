import { diag, m, n, square, uplo, withSymmetricTwin } from "../common.js";
import {
  type Family,
  integer,
  letter,
  matrix,
  pivots,
  provided,
  scalar,
  size,
  workspace,
} from "../declare.js";

const norm = letter("norm", "M1OIFE");
const rowSums = workspace("work", "norm == 'I' && min(m, n) > 0 ? max(m, n) : 0", {
  element: "real",
});
const part = letter("uplo", "ULAG");

/** Norms, copies and scaling. */
export const families: Family[] = [
  {
    name: "lange",
    doc: "The largest magnitude (norm M), 1-norm (1, O), ∞-norm (I) or Frobenius norm (F, E) of A.",
    returns: "real",
    args: [norm, m, n, matrix("a", "m", "n", "in"), rowSums],
  },
  ...withSymmetricTwin({
    name: "lansy",
    complexName: "lanhe",
    doc: "As lange, given one triangle of a {kind} A.",
    returns: "real",
    args: [norm, uplo, n, square("a", "in"), workspace("work", "n", { element: "real" })],
  }),
  {
    name: "lantr",
    doc: "As lange, for a triangular or trapezoidal A.",
    returns: "real",
    args: [norm, uplo, diag, m, n, matrix("a", "m", "n", "in"), rowSums],
  },
  {
    name: "lacpy",
    doc: "Copies the upper (uplo U) or lower (L) triangle of A, or all of it (A, G), to B.",
    withoutInfo: true,
    args: [part, m, n, matrix("a", "m", "n", "in"), matrix("b", "m", "n", "out")],
  },
  {
    name: "laset",
    doc: "Sets A's diagonal to beta, and to alpha what is above it (uplo U), below it (L) or both (A, G).",
    withoutInfo: true,
    args: [part, m, n, scalar("alpha"), scalar("beta"), matrix("a", "m", "n", "out")],
  },
  {
    name: "lascl",
    doc: "Multiplies a general, triangular or Hessenberg A by cto / cfrom, without spurious overflow. kl and ku are not used.",
    internal: true,
    args: [
      letter("type", "GLUH"),
      size("kl"),
      size("ku"),
      provided(scalar("cfrom", "real", { finite: true }), "cfrom != 0", "not be 0"),
      scalar("cto", "real", { finite: true }),
      m,
      n,
      matrix("a", "m", "n", "inout"),
    ],
  },
  {
    name: "laswp",
    doc: "Swaps row i of the m×n A with row ipiv(i), for i from k1 to k2, or backwards if incx is -1.",
    internal: true,
    withoutInfo: true,
    skipWhen: "k2 < k1",
    args: [
      integer("m", "0", undefined, { boundOnly: true }),
      n,
      matrix("a", "m", "n", "inout"),
      integer("k1", "1"),
      integer("k2", "0", "m"),
      pivots("ipiv", "k2", "m"),
      provided(integer("incx", "-1", "1"), "incx != 0", "be 1 or -1"),
    ],
  },
];
