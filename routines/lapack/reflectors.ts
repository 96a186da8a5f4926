import { BREADTH, m, multiplied, n, ORDER, side, transQ } from "../common.js";
import {
  type Argument,
  array,
  type Family,
  fixed,
  type Formula,
  integer,
  letter,
  matrix,
  output,
  scalar,
  vector,
  workspace,
} from "../declare.js";

const layout = [letter("direct", "FB"), letter("storev", "CR")];

/** k reflectors of the given order, as columns or as rows. */
function reflectors(order: Formula): Argument {
  return matrix("v", `storev == 'C' ? ${order} : k`, `storev == 'C' ? k : ${order}`, "in");
}

/** Householder reflectors. */
export const families: Family[] = [
  {
    name: "larfg",
    doc: "Finds H = I − tau v vᴴ with Hᴴ [alpha; x] = [beta; 0]. x becomes v after its leading 1, and the returned alpha is beta.",
    withoutInfo: true,
    args: [
      n,
      scalar("alpha", "scalar", { updated: true }),
      vector("x", "n - 1", "inout", { negative: "refused" }),
      output("tau", "scalar"),
    ],
  },
  {
    name: "larft",
    doc: "Forms the triangular T with which k reflectors of order n multiply to I − V T Vᴴ.",
    withoutInfo: true,
    args: [
      ...layout,
      n,
      integer("k", "0", "n"),
      reflectors("n"),
      array("tau", "k", "in"),
      matrix("t", "k", "k", "out"),
    ],
  },
  {
    name: "larfb",
    doc: "C ← op(H) C (side L) or C op(H) (side R), for the block reflector H = I − V T Vᴴ.",
    withoutInfo: true,
    args: [
      side,
      transQ,
      ...layout,
      m,
      n,
      integer("k", "0", ORDER),
      reflectors(ORDER),
      matrix("t", "k", "k", "in"),
      multiplied,
      workspace("work", `${BREADTH} * k`),
      fixed("ldwork", "integer", `max(1, ${BREADTH})`),
    ],
  },
];
