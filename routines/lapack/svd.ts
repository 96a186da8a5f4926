import {
  BLOCK_WORK,
  FINITE,
  m,
  multiplied,
  multiplyByQ,
  n,
  ORDER,
  reals,
  rwork,
  uplo,
} from "../common.js";
import {
  array,
  type Family,
  integer,
  letter,
  matrix,
  provided,
  queried,
  size,
  workspace,
} from "../declare.js";

const K = "min(m, n)";
const problem = [m, n, matrix("a", "m", "n", "inout", FINITE), reals("s", K, "out")];
const vect = letter("vect", "QP");
const REFLECTORS = `min(${ORDER}, k)`;

// A rotation that overflows starts an endless loop.
const finite = { withHeadroom: true };
const bidiagonal = [
  reals("d", "n", "inout", { finite }),
  // When it fails to converge, lasq1 writes n elements.
  reals("e", "n - 1", "inout", { finite, overrun: "1" }),
];

/** The singular value decomposition. */
export const families: Family[] = [
  {
    name: "gesvd",
    doc: "Finds A = U diag(s) VT by QR iteration. Each job asks for all vectors (A), the first min(m, n) (S), those in place of A (O), or none (N).",
    // It compares its workspace with multiples of lda.
    largestIndex: `jobu == 'N' && jobvt == 'N' ? 128 * ${K} : 2 * (lda + ${K}) * n + 128 * (m + n)`,
    args: [
      letter("jobu", "ASON"),
      provided(letter("jobvt", "ASON"), "jobu != 'O' || jobvt != 'O'", "not be O when jobu is"),
      ...problem,
      matrix("u", "m", `jobu == 'A' ? m : ${K}`, "out", { when: "jobu == 'A' || jobu == 'S'" }),
      matrix("vt", `jobvt == 'A' ? n : ${K}`, "n", "out", { when: "jobvt == 'A' || jobvt == 'S'" }),
      queried("work", `5 * ${K}`),
      rwork(`5 * ${K}`),
    ],
  },
  {
    name: "gesdd",
    doc: "As gesvd, by divide and conquer. With jobz O, A becomes U if m ≥ n, and VT otherwise.",
    largestIndex: `jobz == 'N' ? 128 * ${K} : (jobz == 'O' ? lda * n : 0) + ${K} * (5 * ${K} + 128) + (jobz == 'A' ? 64 : 1) * max(m, n)`,
    args: [
      letter("jobz", "ASON"),
      ...problem,
      matrix("u", "m", `jobz == 'S' ? ${K} : m`, "out", {
        when: "jobz != 'N' && (jobz != 'O' || m < n)",
      }),
      matrix("vt", `jobz == 'S' ? ${K} : n`, "n", "out", {
        when: "jobz != 'N' && (jobz != 'O' || m >= n)",
      }),
      queried("work", "1"),
      rwork(`${K} * (jobz == 'N' ? 7 : max(5 * ${K} + 7, 2 * max(m, n) + 2 * ${K} + 1))`),
      workspace("iwork", `8 * ${K}`, { element: "integer" }),
    ],
  },
  {
    name: "gebrd",
    doc: "Reduces A = Q B Pᴴ to a real bidiagonal B, upper if m ≥ n, with diagonal d and off-diagonal e.",
    args: [
      m,
      n,
      matrix("a", "m", "n", "inout"),
      reals("d", K, "out"),
      reals("e", `${K} - 1`, "out"),
      array("tauq", K, "out"),
      array("taup", K, "out"),
      queried("work", "max(m, n)"),
    ],
  },
  {
    name: "orgbr",
    complexName: "ungbr",
    doc: "Overwrites the reflectors from gebrd with m×n of Q or Pᴴ. The reduced matrix had k columns (vect Q) or k rows (P).",
    args: [
      vect,
      m,
      integer("n", "vect == 'Q' ? min(m, k) : m", "vect == 'Q' || m < k ? m : max(m, n)"),
      size("k"),
      matrix("a", "m", "n", "inout"),
      array("tau", "min(vect == 'Q' ? m : n, k)", "in"),
      queried("work", K),
    ],
  },
  {
    name: "ormbr",
    complexName: "unmbr",
    doc: "Multiplies C by op(Q) or op(P) from gebrd. The reduced matrix had k columns (vect Q) or k rows (P).",
    args: [
      vect,
      ...multiplyByQ,
      size("k"),
      matrix(
        "a",
        `vect == 'Q' ? ${ORDER} : ${REFLECTORS}`,
        `vect == 'Q' ? ${REFLECTORS} : ${ORDER}`,
        "restored",
      ),
      array("tau", REFLECTORS, "in"),
      multiplied,
      queried("work", BLOCK_WORK),
    ],
  },
  {
    name: "bdsqr",
    doc: "Finds B = Q diag(d) Pᴴ for a real bidiagonal B, by QR iteration. U ← U Q, VT ← Pᴴ VT, C ← Qᴴ C.",
    internal: true,
    args: [
      uplo,
      n,
      size("ncvt"),
      size("nru"),
      size("ncc"),
      ...bidiagonal,
      matrix("vt", "n", "ncvt", "inout", { when: "ncvt > 0" }),
      matrix("u", "nru", "n", "inout", { when: "nru > 0" }),
      matrix("c", "n", "ncc", "inout", { when: "ncc > 0" }),
      workspace("work", "4 * n", { element: "real" }),
    ],
  },
];
