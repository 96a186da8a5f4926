import { choice, columnMajor, flag, type Kernel } from "../declare-kernel.js";

/** The products of a Krylov iteration. */
export const kernels: Kernel[] = [
  {
    name: "thinProduct",
    doc: "Y ← op(A) X, or Y − op(A) X, in one pass over A, for an X of a few columns. op(A) is A, Aᴴ, the Hermitian matrix with A's lower triangle, or A Aᴴ.",
    dtypes: "float",
    namespace: "spectral",
    args: [
      columnMajor("a"),
      choice("form", "ThinForm", ["plain", "adjoint", "hermitian", "gram"]),
      columnMajor("x", { rows: "form == ThinForm::Plain ? a.cols : a.rows" }),
      columnMajor("y", { rows: "form == ThinForm::Adjoint ? a.cols : a.rows", cols: "x.cols" }),
      flag("subtracts"),
    ],
    rules: [
      { holds: "form != ThinForm::Hermitian || a.rows == a.cols", otherwise: "a must be square" },
    ],
    weight: "a.size()",
    headers: ["spectral/krylov/thin_pass.h"],
  },
];
