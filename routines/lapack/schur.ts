import {
  activeRows,
  eigenvalues,
  FINITE,
  m,
  multiplied,
  n,
  realAndComplex,
  rwork,
  selection,
  square,
} from "../common.js";
import {
  type Family,
  fixed,
  integer,
  letter,
  matrix,
  output,
  provided,
  queried,
  workspace,
} from "../declare.js";

const compq = letter("compq", "NV");
const schurForm = [
  square("t", "inout", { finite: { part: "isComplex ? 'U' : 'H'" } }),
  square("q", "inout", { when: "compq == 'V'" }),
];

/** The Schur form. */
export const families: Family[] = [
  ...realAndComplex({
    name: "gees",
    doc: "Overwrites A with its Schur form T, where A = VS T VSᴴ. With sort S, the sdim eigenvalues that select accepts come first.",
    // JavaScript must not run while LAPACK holds its arrays, so lib/lapack/gees.ts sorts afterwards.
    wrapped: {
      parameters: [
        ["sort", "N, S"],
        ["select", "a function of an eigenvalue; null unless `sort == 'S'`"],
      ],
      outputs: ["sdim"],
    },
    args: [
      letter("jobvs", "NV"),
      fixed("sort", "letter", "'N'"),
      fixed("select", "pointer", "nullptr"),
      n,
      square("a", "inout", FINITE),
      workspace("sdim", "1", { element: "integer" }),
      ...eigenvalues,
      square("vs", "out", { when: "jobvs == 'V'" }),
      queried("work", "3 * n"),
      rwork("n"),
      fixed("bwork", "pointer", "nullptr"),
    ],
  }),
  ...realAndComplex({
    name: "hseqr",
    doc: "Finds the eigenvalues of a Hessenberg H, and with job S its Schur form. Z becomes the Schur vectors (compz I) or is multiplied by them (V).",
    internal: true,
    args: [
      letter("job", "ES"),
      letter("compz", "NIV"),
      n,
      ...activeRows("n"),
      square("h", "inout", { finite: { part: "'H'", withHeadroom: true } }),
      ...eigenvalues,
      square("z", "inout", { when: "compz != 'N'" }),
      queried("work", "n"),
    ],
  }),
  ...realAndComplex({
    name: "trsen",
    doc: "Moves the m eigenvalues of a Schur form T whose select is not 0 to the top, and updates Q. Job E, V or B also finds the reciprocal condition s of their mean, sep of their subspace, or both. info is 1 if two are too close to swap.",
    args: [
      letter("job", "NEVB"),
      compq,
      selection,
      n,
      ...schurForm,
      ...eigenvalues,
      output("m", "integer"),
      output("s", "real"),
      output("sep", "real"),
      queried("work", "n"),
      queried("iwork", "1", { element: "integer", only: "real" }),
    ],
  }),
  {
    name: "trsyl",
    doc: "Overwrites C with the solution of op(A) X + isgn X op(B) = scale C, for A and B in Schur form. info is 1 if they nearly share an eigenvalue.",
    args: [
      letter("trana", "NTC", "NC"),
      letter("tranb", "NTC", "NC"),
      provided(integer("isgn", "-1", "1"), "isgn != 0", "be 1 or -1"),
      m,
      n,
      matrix("a", "m", "m", "in"),
      square("b", "in"),
      multiplied,
      output("scale", "real"),
    ],
  },
];
