import {
  anorm,
  FINITE_TRIANGLE,
  indices,
  n,
  nrhs,
  rightHandSides,
  square,
  uplo,
  withSymmetricTwin,
} from "../common.js";
import { array, type Family, output, queried, workspace } from "../declare.js";

const toFactor = [square("a", "inout", FINITE_TRIANGLE), indices("ipiv", "n")];
const blockPivots = array("ipiv", "n", "in", {
  element: "integer",
  checkedCopy: "checkedBlockPivots(ipiv, n)",
});

const hermitian: Family[] = [
  {
    name: "sytrf",
    complexName: "hetrf",
    doc: "Factors a {kind} A in place, with Bunch–Kaufman pivots. A pair of negative ipiv marks a 2×2 block of D.",
    args: [uplo, n, ...toFactor, queried("work", "1")],
  },
  {
    name: "sytrs",
    complexName: "hetrs",
    doc: "Overwrites B with the solution of A X = B, given the factors of a {kind} A.",
    args: [uplo, n, nrhs, square("a", "in"), blockPivots, rightHandSides],
  },
  {
    name: "sytri",
    complexName: "hetri",
    doc: "Overwrites the factors of a {kind} A with that triangle of its inverse.",
    args: [uplo, n, square("a", "inout"), blockPivots, workspace("work", "2 * n")],
  },
  {
    name: "sysv",
    complexName: "hesv",
    doc: "Overwrites a {kind} A with its factors and B with the solution of A X = B.",
    args: [uplo, n, nrhs, ...toFactor, rightHandSides, queried("work", "n")],
  },
  {
    name: "sycon",
    complexName: "hecon",
    doc: "Estimates the reciprocal condition number of a {kind} A from its factors and its 1-norm.",
    args: [
      uplo,
      n,
      square("a", "in"),
      blockPivots,
      anorm,
      output("rcond", "real"),
      workspace("work", "2 * n"),
      workspace("iwork", "n", { element: "integer", only: "real" }),
    ],
  },
];

/** Symmetric and Hermitian indefinite systems. */
export const families: Family[] = hermitian.flatMap(withSymmetricTwin);
