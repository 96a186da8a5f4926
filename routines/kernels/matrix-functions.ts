import {
  choice,
  columnMajor,
  contiguous,
  custom,
  integer,
  type Kernel,
  number,
} from "../declare-kernel.js";

const square = (name: string) => columnMajor(name, { cols: `${name}.rows` });
const isNotEmpty = { holds: "a.size() > 0", otherwise: "a must have elements" };

const declared: Omit<Kernel, "namespace" | "dtypes">[] = [
  {
    name: "linearCombinations",
    doc: "Writes combinations of matrices of order n with no gaps. `combine` lists the terms and sums, and `first` gives the dtype.",
    args: [
      integer("n", "0"),
      contiguous("first", "n * n"),
      custom("sums", {
        type: "unknown[]",
        values: "...sums",
        cppType: "Combinations<T>",
        read: "Combinations<T>(call, n)",
      }),
    ],
    headers: ["kernels/functions/combinations.h"],
    weight: "n * n",
  },
  {
    name: "squareStructure",
    doc: "What holds exactly of a square matrix.",
    args: [square("a")],
    results: { isUpper: "boolean", isLower: "boolean", isHermitian: "boolean" },
    weight: "a.size()",
  },
  {
    name: "fillArbitrarily",
    doc: "Gives each part of each element either sign, and a size from `scale` to twice that. The same for the same seed.",
    args: [columnMajor("a"), number("scale"), integer("seed", "0")],
    weight: "a.size()",
  },
  {
    name: "absolutePowerNorms",
    doc: "Writes close upper bounds on log₂ ‖|A|ᵏ‖₁ for k from 1 to `count`, in O(count · n²).",
    args: [
      square("a"),
      integer("count", "2", "64"),
      contiguous("logNorms", "count", { element: "real" }),
    ],
    rules: [isNotEmpty],
    weight: "a.size()",
  },
  {
    name: "powerNormEstimate",
    doc: "Estimates ‖Aᵖ‖₁ from below, in O(p n²). Infinity if a product overflows.",
    args: [square("a"), integer("power", "1", "16")],
    rules: [isNotEmpty],
    results: { estimate: "number" },
    weight: "a.size()",
  },
  {
    name: "writeBand",
    doc: "Overwrites the elements of `result` that have a closed formula, on and next to the diagonal, with those of exp(T / 2ʰ), log T or T^(1/2ʰ) − I. T is a Schur form.",
    args: [
      square("t"),
      columnMajor("result", { rows: "t.rows", cols: "t.rows" }),
      choice("f", "BandFunction", ["exp", "log", "rootMinusOne"]),
      integer("halvings", "0"),
    ],
    headers: ["kernels/functions/quasi_triangular.h"],
    weight: "t.rows",
  },
  {
    name: "schurRoot",
    doc: "Overwrites a Schur form with its principal square root, taking its rows from `rank` on as zero.",
    args: [square("t"), integer("rank", "0", "t.rows")],
    weight: "t.size()",
  },
  {
    name: "schurSylvester",
    doc: "Overwrites C with the X of A X + X B = C, for Schur forms. A zero pivot gives NaN or Infinity.",
    args: [square("a"), square("b"), columnMajor("c", { rows: "a.rows", cols: "b.rows" })],
    weight: "a.size() + b.size() + c.size()",
  },
  {
    name: "schurStein",
    doc: "Overwrites C with the X of X − A X B = C, for Schur forms. `gap` is the least |1 − λ μ| over their eigenvalues, and at most 1. A zero pivot gives NaN or Infinity.",
    args: [square("a"), square("b"), columnMajor("c", { rows: "a.rows", cols: "b.rows" })],
    results: { gap: "number" },
    weight: "a.size() + b.size() + c.size()",
  },
  {
    name: "leastEigenvalueGap",
    doc: "The least |λ + μ| / max(|λ|, |μ|) over the 1×1 blocks of two Schur forms, and at most 1.",
    args: [square("a"), square("b")],
    results: { gap: "number" },
    weight: "a.rows * b.rows",
  },
];

/** Matrix functions and equations. */
export const kernels: Kernel[] = declared.map((kernel) => ({
  ...kernel,
  dtypes: "float",
  namespace: "functions",
}));
