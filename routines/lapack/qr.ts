import {
  BREADTH,
  FINITE,
  indices,
  m,
  multiplied,
  multiplyByQ,
  n,
  ORDER,
  rwork,
} from "../common.js";
import { array, type Family, integer, matrix, queried } from "../declare.js";

const a = matrix("a", "m", "n", "inout");
const newTau = array("tau", "min(m, n)", "out");
const tau = array("tau", "k", "in");
const k = integer("k", "0", ORDER);
const applied = [tau, multiplied, queried("work", BREADTH)];

/** QR, LQ and RZ factorizations, with Q as a product of single reflectors. */
export const families: Family[] = [
  {
    name: "geqrf",
    doc: "Factors A = Q R in place: R on and above the diagonal, Q as reflectors below it and in tau.",
    args: [m, n, a, newTau, queried("work", "n")],
  },
  {
    name: "geqp3",
    doc: "Factors A P = Q R with column pivoting. Columns whose jpvt is not 0 on entry come first.",
    args: [
      m,
      n,
      matrix("a", "m", "n", "inout", FINITE),
      indices("jpvt", "n", "inout"),
      newTau,
      queried("work", "3 * n + 1"),
      rwork("2 * n"),
    ],
  },
  {
    name: "orgqr",
    complexName: "ungqr",
    doc: "Overwrites k reflectors from geqrf with the first n columns of Q.",
    args: [m, integer("n", "0", "m"), integer("k", "0", "n"), a, tau, queried("work", "n")],
  },
  {
    name: "ormqr",
    complexName: "unmqr",
    doc: "C ← op(Q) C (side L) or C op(Q) (side R), for the Q of k reflectors from geqrf.",
    args: [...multiplyByQ, k, matrix("a", ORDER, "k", "restored"), ...applied],
  },
  {
    name: "gelqf",
    doc: "Factors A = L Q in place: L on and below the diagonal, Q as reflectors above it and in tau.",
    args: [m, n, a, newTau, queried("work", "m")],
  },
  {
    name: "orglq",
    complexName: "unglq",
    doc: "Overwrites k reflectors from gelqf with the first m rows of Q.",
    args: [m, integer("n", "m"), integer("k", "0", "m"), a, tau, queried("work", "m")],
  },
  {
    name: "ormlq",
    complexName: "unmlq",
    doc: "C ← op(Q) C (side L) or C op(Q) (side R), for the Q of k reflectors from gelqf.",
    args: [...multiplyByQ, k, matrix("a", "k", ORDER, "restored"), ...applied],
  },
  {
    name: "tzrzf",
    doc: "Factors an upper trapezoidal A = [R 0] Z in place, with R triangular and Z unitary.",
    args: [m, integer("n", "m"), a, newTau, queried("work", "m")],
  },
  {
    name: "ormrz",
    complexName: "unmrz",
    doc: "C ← op(Z) C (side L) or C op(Z) (side R), for the Z from tzrzf of a k×(k + l) matrix.",
    args: [
      ...multiplyByQ,
      k,
      integer("l", "0", `${ORDER} - k`),
      matrix("a", "k", ORDER, "restored"),
      ...applied,
    ],
  },
];
