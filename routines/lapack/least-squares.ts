import { FINITE, m, n, nrhs, reals, transQ } from "../common.js";
import { type Family, integer, matrix, output, queried, scalar } from "../declare.js";

/** Least squares. */
export const families: Family[] = [
  {
    name: "gels",
    doc: "Overwrites B with the least-squares or least-norm solution of op(A) X = B, for an A of full rank.",
    args: [
      transQ,
      m,
      n,
      nrhs,
      matrix("a", "m", "n", "inout"),
      matrix("b", "max(m, n)", "nrhs", "inout"),
      queried("work", "min(m, n) + max(min(m, n), nrhs)"),
    ],
  },
  {
    name: "gelsd",
    doc: "Overwrites B with the least-norm minimizer of ‖A X − B‖. Singular values up to rcond times the largest count as 0.",
    largestIndex: "min(m, n) * (lda + 2 * nrhs + 512) + max(m, n) + 128 * nrhs",
    args: [
      m,
      n,
      // The routine that it calls refuses 0.
      integer("nrhs", "1"),
      matrix("a", "m", "n", "inout", FINITE),
      matrix("b", "max(m, n)", "nrhs", "inout", { finite: { rows: "m" } }),
      reals("s", "min(m, n)", "out"),
      scalar("rcond", "real", { finite: true }),
      output("rank", "integer"),
      // For a wide A the complex routines widen their copy of L to lda when the rest does not fit.
      queried("work", "m < n ? m * (lda + 4 + nrhs) : 1"),
      queried("rwork", "1", { element: "real", only: "complex", withoutLength: true }),
      queried("iwork", "1", { element: "integer", withoutLength: true }),
    ],
  },
];
