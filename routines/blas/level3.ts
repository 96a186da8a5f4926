import { type Argument, type Family, letter, matrix, scalar, size } from "../declare.js";

/** A matrix that is rows×cols after the operation that the letter `trans` chooses. */
function operand(name: string, trans: string, rows: string, cols: string): Argument {
  const pick = (plain: string, other: string): string => `${trans} == 'N' ? ${plain} : ${other}`;
  return matrix(name, pick(rows, cols), pick(cols, rows), "in");
}

/** Matrix-matrix operations. */
export const families: Family[] = [
  {
    name: "gemm",
    doc: "C ← alpha op(A) op(B) + beta C, where op(A) is m×k and op(B) is k×n.",
    args: [
      letter("transa", "NTC"),
      letter("transb", "NTC"),
      size("m"),
      size("n"),
      size("k"),
      scalar("alpha"),
      operand("a", "transa", "m", "k"),
      operand("b", "transb", "k", "n"),
      scalar("beta"),
      matrix("c", "m", "n", "inout"),
    ],
  },
  {
    name: "syrk",
    doc: "C ← alpha op(A) op(A)ᵀ + beta C in one triangle of a symmetric C; op(A) is n×k.",
    args: [
      letter("uplo", "UL"),
      letter("trans", "NTC", "NT"),
      size("n"),
      size("k"),
      scalar("alpha"),
      operand("a", "trans", "n", "k"),
      scalar("beta"),
      matrix("c", "n", "n", "inout"),
    ],
  },
  {
    name: "herk",
    doc: "C ← alpha op(A) op(A)ᴴ + beta C in one triangle of a Hermitian C; op(A) is n×k.",
    precisions: ["c", "z"],
    args: [
      letter("uplo", "UL"),
      letter("trans", "NC"),
      size("n"),
      size("k"),
      scalar("alpha", "real"),
      operand("a", "trans", "n", "k"),
      scalar("beta", "real"),
      matrix("c", "n", "n", "inout"),
    ],
  },
];
