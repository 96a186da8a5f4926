import { blockSize, m, multiplied, multiplyByQ, ORDER } from "../common.js";
import {
  array,
  type Family,
  fixed,
  type Formula,
  integer,
  matrix,
  queried,
  size,
} from "../declare.js";

/** The columns of T: `count` for each panel of `panel` rows or columns, out of `order`. */
function columnsOfT(order: Formula, count: Formula, panel = "mb"): Formula {
  return `${panel} <= ${count} || ${panel} >= ${order} ? ${count} : ${count} * ceilDiv(${order} - ${count}, ${panel} - ${count})`;
}

const DRIVER = "drivers/panels.h";
const k = integer("k", "0", ORDER);
/** All of it, and at least its header, from which the driver learns how much is needed. */
const opaqueT = [array("t", "max(5, t.length)", "in"), fixed("tsize", "integer", "t.length")];
const n = integer("n", "0", "m");
const a = matrix("a", "m", "n", "inout");
const toExpand = [
  m,
  n,
  integer("mb", "n + 1"),
  integer("nb", "1"),
  a,
  matrix("t", "min(nb, n)", columnsOfT("m", "n"), "in"),
];

/** Tall-skinny QR and short-wide LQ factorizations. */
export const families: Family[] = [
  {
    name: "latsqr",
    doc: "Factors a tall A = Q R in place, by panels of mb rows and blocks of nb reflectors.",
    fortranOnly: true,
    args: [
      m,
      n,
      integer("mb", "1"),
      blockSize("nb", "n"),
      a,
      matrix("t", "nb", columnsOfT("m", "n"), "out"),
      queried("work", "nb * n"),
    ],
  },
  {
    name: "orgtsqr",
    complexName: "ungtsqr",
    doc: "Overwrites the output of latsqr with the first n columns of Q.",
    fortranOnly: true,
    args: [...toExpand, queried("work", "(m + min(nb, n)) * n + 2")],
  },
  {
    name: "orgtsqr_row",
    complexName: "ungtsqr_row",
    doc: "As orgtsqr, but panel by panel, which is faster and needs no copy of Q.",
    fortranOnly: true,
    args: [...toExpand, queried("work", "min(nb, n) * n")],
  },
  {
    name: "lamtsqr",
    doc: "C ← op(Q) C (side L) or C op(Q) (side R), for the Q from latsqr of k columns.",
    driver: DRIVER,
    args: [
      ...multiplyByQ,
      k,
      integer("mb", "1"),
      blockSize("nb", "k"),
      matrix("a", ORDER, "k", "in"),
      matrix("t", "nb", columnsOfT(ORDER, "k"), "in"),
      multiplied,
    ],
  },
  {
    name: "laswlq",
    doc: "Factors a wide A = L Q in place, by panels of nb columns and blocks of mb reflectors.",
    driver: DRIVER,
    args: [
      m,
      integer("n", "m"),
      blockSize("mb", "m"),
      integer("nb", "1"),
      a,
      matrix("t", "mb", columnsOfT("n", "m", "nb"), "out"),
    ],
  },
  {
    name: "lamswlq",
    doc: "C ← op(Q) C (side L) or C op(Q) (side R), for the Q from laswlq of k rows.",
    driver: DRIVER,
    args: [
      ...multiplyByQ,
      k,
      blockSize("mb", "k"),
      integer("nb", "1"),
      matrix("a", "k", ORDER, "in"),
      matrix("t", "mb", columnsOfT(ORDER, "k", "nb"), "in"),
      multiplied,
    ],
  },
  {
    name: "geqr",
    doc: "Factors A = Q R in place, by panels if A is tall and skinny, and returns the T that gemqr needs.",
    driver: DRIVER,
    args: [m, size("n"), a, array("t", "drivers::opaqueLength(m, n)", "out", { returned: true })],
  },
  {
    name: "gemqr",
    doc: "C ← op(Q) C (side L) or C op(Q) (side R), for the Q of the k reflectors from geqr.",
    driver: DRIVER,
    args: [...multiplyByQ, k, matrix("a", ORDER, "k", "in"), ...opaqueT, multiplied],
  },
  {
    name: "gelq",
    doc: "Factors A = L Q in place, by panels if A is short and wide, and returns the T that gemlq needs.",
    driver: DRIVER,
    args: [m, size("n"), a, array("t", "drivers::opaqueLength(n, m)", "out", { returned: true })],
  },
  {
    name: "gemlq",
    doc: "C ← op(Q) C (side L) or C op(Q) (side R), for the Q of the k reflectors from gelq.",
    driver: DRIVER,
    args: [...multiplyByQ, k, matrix("a", "k", ORDER, "in"), ...opaqueT, multiplied],
  },
];
