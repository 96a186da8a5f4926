import { COMPLEX, diag, m, n, ORDER, side, square, uplo } from "../common.js";
import { type Argument, type Family, letter, matrix, scalar, size } from "../declare.js";

/** A matrix that is rows×cols after the operation that the letter `trans` chooses. */
function operand(name: string, trans: string, rows: string, cols: string): Argument {
  const pick = (plain: string, other: string): string => `${trans} == 'N' ? ${plain} : ${other}`;
  return matrix(name, pick(rows, cols), pick(cols, rows), "in");
}

const k = size("k");
const [alpha, beta] = [scalar("alpha"), scalar("beta")];
const [realAlpha, realBeta] = [scalar("alpha", "real"), scalar("beta", "real")];

const sideFactor = matrix("a", ORDER, ORDER, "in");
const product = matrix("c", "m", "n", "inout");
const symmetricProduct = [side, uplo, m, n, alpha, sideFactor, matrix("b", "m", "n", "in")];
const triangular = [side, uplo, letter("transa", "NTC"), diag, m, n, alpha, sideFactor];

const symmetricUpdate = [uplo, letter("trans", "NTC", "NT"), n, k];
const hermitianUpdate = [uplo, letter("trans", "NC"), n, k];
const [a, b] = [operand("a", "trans", "n", "k"), operand("b", "trans", "n", "k")];
const updated = square("c", "inout");

/** Matrix-matrix operations. */
export const families: Family[] = [
  {
    name: "gemm",
    doc: "C ← alpha op(A) op(B) + beta C, where op(A) is m×k and op(B) is k×n.",
    args: [
      letter("transa", "NTC"),
      letter("transb", "NTC"),
      m,
      n,
      k,
      alpha,
      operand("a", "transa", "m", "k"),
      operand("b", "transb", "k", "n"),
      beta,
      product,
    ],
  },
  {
    name: "symm",
    doc: "C ← alpha A B + beta C (side L) or alpha B A + beta C (side R), for a symmetric A.",
    args: [...symmetricProduct, beta, product],
  },
  {
    name: "hemm",
    doc: "C ← alpha A B + beta C (side L) or alpha B A + beta C (side R), for a Hermitian A.",
    precisions: COMPLEX,
    args: [...symmetricProduct, beta, product],
  },
  {
    name: "syrk",
    doc: "C ← alpha op(A) op(A)ᵀ + beta C in one triangle of a symmetric C; op(A) is n×k.",
    args: [...symmetricUpdate, alpha, a, beta, updated],
  },
  {
    name: "herk",
    doc: "C ← alpha op(A) op(A)ᴴ + beta C in one triangle of a Hermitian C; op(A) is n×k.",
    precisions: COMPLEX,
    args: [...hermitianUpdate, realAlpha, a, realBeta, updated],
  },
  {
    name: "syr2k",
    doc: "C ← alpha op(A) op(B)ᵀ + alpha op(B) op(A)ᵀ + beta C in one triangle of C.",
    args: [...symmetricUpdate, alpha, a, b, beta, updated],
  },
  {
    name: "her2k",
    doc: "C ← alpha op(A) op(B)ᴴ + conj(alpha) op(B) op(A)ᴴ + beta C in one triangle of C.",
    precisions: COMPLEX,
    args: [...hermitianUpdate, alpha, a, b, realBeta, updated],
  },
  {
    name: "trmm",
    doc: "B ← alpha op(A) B (side L) or alpha B op(A) (side R), for a triangular A.",
    args: [...triangular, matrix("b", "m", "n", "inout")],
  },
  {
    name: "trsm",
    doc: "B ← alpha op(A)⁻¹ B (side L) or alpha B op(A)⁻¹ (side R), for a triangular A.",
    args: [...triangular, matrix("b", "m", "n", "inout")],
  },
];
