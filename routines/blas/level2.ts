import { type Family, letter, matrix, scalar, size, vector } from "../declare.js";

/** Matrix-vector operations. */
export const families: Family[] = [
  {
    name: "gemv",
    doc: "y ← alpha op(A) x + beta y, for an m×n matrix A.",
    args: [
      letter("trans", "NTC"),
      size("m"),
      size("n"),
      scalar("alpha"),
      matrix("a", "m", "n", "in"),
      vector("x", "trans == 'N' ? n : m", "in"),
      scalar("beta"),
      vector("y", "trans == 'N' ? m : n", "inout"),
    ],
  },
];
