import { blockSize, BREADTH, m, multiplied, multiplyByQ, n, ORDER, square } from "../common.js";
import { type Family, integer, matrix, size, workspace } from "../declare.js";

const a = matrix("a", "m", "n", "inout");
const k = integer("k", "0", ORDER);

/** QR and LQ factorizations, with Q as blocks of reflectors. */
export const families: Family[] = [
  {
    name: "geqrt",
    doc: "Factors A = Q R in place. T gets the triangular factor of each block of nb reflectors.",
    args: [
      m,
      n,
      blockSize("nb", "min(m, n)"),
      a,
      matrix("t", "nb", "min(m, n)", "out"),
      workspace("work", "min(nb, m) * n"),
    ],
  },
  {
    name: "geqrt3",
    doc: "Factors a tall A = Q R in place by recursion, with Q = I − V T Vᴴ as a single block.",
    // With no columns the recursion never ends.
    skipWhen: "n == 0",
    args: [m, integer("n", "0", "m"), a, square("t", "out")],
  },
  {
    name: "gemqrt",
    doc: "C ← op(Q) C (side L) or C op(Q) (side R), for the Q of k reflectors from geqrt.",
    args: [
      ...multiplyByQ,
      k,
      blockSize("nb", "k"),
      matrix("v", ORDER, "k", "in"),
      matrix("t", "nb", "k", "in"),
      multiplied,
      workspace("work", `min(nb, k) * ${BREADTH}`),
    ],
  },
  {
    name: "gelqt",
    doc: "Factors A = L Q in place. T gets the triangular factor of each block of mb reflectors.",
    fortranOnly: true,
    // LAPACK 3.11 documents a workspace of mb n, and uses mb m.
    args: [
      m,
      n,
      blockSize("mb", "min(m, n)"),
      a,
      matrix("t", "mb", "min(m, n)", "out"),
      workspace("work", "min(mb, n) * m"),
    ],
  },
  {
    name: "gemlqt",
    doc: "C ← op(Q) C (side L) or C op(Q) (side R), for the Q of k reflectors from gelqt.",
    fortranOnly: true,
    args: [
      ...multiplyByQ,
      k,
      blockSize("mb", "k"),
      matrix("v", "k", ORDER, "in"),
      matrix("t", "mb", "k", "in"),
      multiplied,
      workspace("work", `min(mb, k) * ${BREADTH}`),
    ],
  },
  {
    name: "tpqrt",
    doc: "Factors [A; B] = Q R, for an upper triangular A and a B whose last l rows are upper trapezoidal. A gets R, and B the reflectors.",
    args: [
      m,
      n,
      integer("l", "0", "min(m, n)"),
      blockSize("nb", "n"),
      square("a", "inout"),
      matrix("b", "m", "n", "inout"),
      matrix("t", "nb", "n", "out"),
      workspace("work", "nb * n"),
    ],
  },
  {
    name: "tpmqrt",
    doc: "Multiplies [A; B] from the left, or [A B] from the right, by op(Q) from tpqrt. B is m×n.",
    args: [
      ...multiplyByQ,
      size("k"),
      integer("l", "0", `min(k, ${ORDER})`),
      blockSize("nb", "k"),
      matrix("v", ORDER, "k", "in"),
      matrix("t", "nb", "k", "in"),
      matrix("a", "side == 'L' ? k : m", "side == 'L' ? n : k", "inout"),
      matrix("b", "m", "n", "inout"),
      workspace("work", `min(nb, k) * ${BREADTH}`),
    ],
  },
];
