import {
  activeRows,
  BLOCK_WORK,
  eigenvalues,
  FINITE,
  multiplied,
  multiplyByQ,
  n,
  ORDER,
  realAndComplex,
  reals,
  rwork,
  side,
  square,
} from "../common.js";
import { array, type Family, fixed, letter, matrix, output, queried, size } from "../declare.js";

const balancing = letter("job", "NPSB");

/** General eigenproblems. */
export const families: Family[] = [
  ...realAndComplex({
    name: "geev",
    doc: "Finds the eigenvalues of A, and its left and right eigenvectors. For a real A, a conjugate pair's vector takes two columns: its real and imaginary parts.",
    args: [
      letter("jobvl", "NV"),
      letter("jobvr", "NV"),
      n,
      square("a", "inout", FINITE),
      ...eigenvalues,
      square("vl", "out", { when: "jobvl == 'V'" }),
      square("vr", "out", { when: "jobvr == 'V'" }),
      queried("work", "4 * n"),
      rwork("2 * n"),
    ],
  }),
  {
    name: "gebal",
    doc: "Balances A by permuting (job P), scaling (S) or both (B). Rows ilo to ihi remain to be reduced.",
    args: [
      balancing,
      n,
      square("a", "inout", FINITE),
      output("ilo", "integer"),
      output("ihi", "integer"),
      reals("scale", "n", "out"),
    ],
  },
  {
    name: "gebak",
    doc: "Turns m eigenvectors V of a matrix that gebal balanced into those of the original.",
    args: [
      balancing,
      side,
      n,
      ...activeRows("n"),
      reals("scale", "n", "in", { checkedCopy: "checkedBalancing(scale, job, n, ilo, ihi)" }),
      size("m"),
      matrix("v", "n", "m", "inout"),
    ],
  },
  {
    name: "gehrd",
    doc: "Reduces A = Q H Qᴴ to upper Hessenberg form in place. Without gebal, ilo is 1 and ihi is n.",
    args: [
      n,
      ...activeRows("n"),
      square("a", "inout"),
      array("tau", "n - 1", "out"),
      queried("work", "n"),
    ],
  },
  {
    name: "orghr",
    complexName: "unghr",
    doc: "Overwrites the reflectors from gehrd with Q.",
    args: [
      n,
      ...activeRows("n"),
      square("a", "inout"),
      array("tau", "n - 1", "in"),
      queried("work", "n"),
    ],
  },
  {
    name: "ormhr",
    complexName: "unmhr",
    doc: "C ← op(Q) C (side L) or C op(Q) (side R), for the Q from gehrd.",
    args: [
      ...multiplyByQ,
      ...activeRows(ORDER),
      matrix("a", ORDER, ORDER, "restored"),
      array("tau", `${ORDER} - 1`, "in"),
      multiplied,
      queried("work", BLOCK_WORK),
    ],
  },
  {
    name: "trevc3",
    doc: "Finds all eigenvectors of a Schur form T. With howmny B, multiplies the Schur vectors in VL and VR by them.",
    internal: true,
    fortranOnly: true,
    args: [
      letter("side", "RLB"),
      letter("howmny", "AB"),
      fixed("select", "pointer", "nullptr"),
      n,
      square("t", "restored", { finite: { part: "isComplex ? 'U' : 'H'" } }),
      square("vl", "inout", { when: "side != 'R'" }),
      square("vr", "inout", { when: "side != 'L'" }),
      fixed("mm", "integer", "n"),
      output("m", "integer"),
      queried("work", "3 * n"),
      queried("rwork", "n", { element: "real", only: "complex" }),
    ],
  },
];
