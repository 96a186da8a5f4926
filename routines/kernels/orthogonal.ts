import { columnMajor, flag, int32s, type Kernel, view } from "../declare-kernel.js";

const floating = { dtypes: "float", namespace: "factor" } as const;

/** The fields of `Reflectors` in lib/linalg. */
const reflectors = [
  columnMajor("v"),
  columnMajor("t", { rows: "std::max<Int>(t.rows, 1)", cols: "std::min(v.rows, v.cols)" }),
];

/** QR, products of reflectors, and least squares. */
export const kernels: Kernel[] = [
  {
    ...floating,
    name: "factorQr",
    doc: "Copies A to V, and factors it there if its 1-norm is finite. R gets a copy of the triangle.",
    args: [
      view("a", { rows: "v.rows", cols: "v.cols", conjugable: true }),
      ...reflectors,
      columnMajor("r", { rows: "t.cols", cols: "v.cols", optional: true }),
    ],
    results: { norm: "number" },
    weight: "v.size()",
  },
  {
    ...floating,
    name: "triangularize",
    doc: "Writes the R factor of [A B] if their 1-norms are finite, and keeps no Q.",
    args: [
      view("a", { conjugable: true }),
      view("b", { rows: "a.rows", conjugable: true }),
      columnMajor("r", { rows: "std::min(a.rows, r.cols)", cols: "a.cols + b.cols" }),
    ],
    rules: [{ holds: "a.rows <= kMaxLapackInt", otherwise: "a exceeds LAPACK's 32-bit limit" }],
    results: { normOfA: "number", normOfB: "number" },
    weight: "a.size() + b.size()",
  },
  {
    ...floating,
    name: "blockReflectors",
    doc: "Fills T for the reflectors whose scalars are the column tau.",
    args: [...reflectors, view("tau", { rows: "t.cols", cols: "1" })],
    weight: "v.size()",
  },
  {
    ...floating,
    name: "applyReflectors",
    doc: "C ← Q C, or Qᴴ C.",
    args: [...reflectors, columnMajor("c", { rows: "v.rows" }), flag("adjoint")],
    weight: "v.size() + c.size()",
  },
  {
    ...floating,
    name: "formReflectors",
    doc: "Writes the leading columns of Q.",
    args: [...reflectors, columnMajor("q", { rows: "v.rows", cols: "std::min(q.cols, q.rows)" })],
    weight: "v.size() + q.size()",
  },
  {
    ...floating,
    name: "expandReflectors",
    doc: "C ← Q [top; 0], where top has a row for each reflector.",
    args: [
      ...reflectors,
      columnMajor("top", { rows: "t.cols" }),
      columnMajor("c", { rows: "v.rows", cols: "top.cols" }),
    ],
    weight: "v.size() + c.size()",
  },
  {
    ...floating,
    name: "subtractPrecisely",
    doc: "B ← B − Y − A X, in twice the working precision and rounded once.",
    args: [
      view("b"),
      view("a", { rows: "b.rows", conjugable: true }),
      view("x", { rows: "a.cols", cols: "b.cols" }),
      view("y", { rows: "b.rows", cols: "b.cols", optional: true }),
    ],
    weight: "a.size() + b.size()",
  },
  {
    ...floating,
    dtypes: "realFloat",
    name: "solveNonnegative",
    doc: "Finds the X ≥ 0 that minimizes ‖A X − B‖. Each column's largest element is 0 or near 1, for which A's were scaled by 2^exponents.",
    args: [
      columnMajor("a"),
      int32s("exponents", "a.cols"),
      columnMajor("b", { rows: "a.rows" }),
      columnMajor("x", { rows: "a.cols", cols: "b.cols" }),
      columnMajor("residualNorms", { rows: "b.cols", cols: "1" }),
    ],
    results: { converged: "boolean" },
    weight: "a.size() * b.cols * 4",
  },
];
