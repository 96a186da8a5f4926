import {
  choice,
  columnMajor,
  flag,
  int32s,
  integer,
  type Kernel,
  view,
} from "../declare-kernel.js";

/** What is read of a matrix: see cpp/kernels/load.h. */
export const part = choice("part", "Part", [
  "all",
  "lower",
  "upper",
  "hermitian",
  "unitLower",
  "unitUpper",
]);

const floating = { dtypes: "float", namespace: "factor" } as const;
const rows = int32s("rows", "a.rows", { optional: true });

/** Measuring and scaling, which serve every decomposition whichever algorithms run. */
export const kernels: Kernel[] = [
  {
    name: "measuredCopy",
    doc: "Copies a part of A, with zeros elsewhere. See `WorkingCopy` in lib/linalg for the results.",
    dtypes: "float",
    args: [
      view("a", { conjugable: true }),
      columnMajor("copy", { rows: "a.rows", cols: "a.cols" }),
      part,
    ],
    rules: [
      { holds: "part != Part::Hermitian || a.rows == a.cols", otherwise: "a must be square" },
    ],
    results: { norm: "number", spread: "number" },
    weight: "a.size()",
    headers: ["kernels/load.h"],
  },
  {
    ...floating,
    name: "largestPart",
    doc: "The largest real or imaginary part in A or its upper triangle. NaN wins.",
    args: [columnMajor("a"), flag("isUpper")],
    results: { size: "number" },
    weight: "a.size()",
  },
  {
    ...floating,
    name: "rescale",
    doc: "Multiplies element (i, j) by 2^(rows[i] + cols[j] + shift).",
    args: [
      view("a"),
      rows,
      int32s("cols", "a.cols", { optional: true }),
      integer("shift", "-kMaxLapackInt"),
    ],
    weight: "a.size()",
  },
  {
    ...floating,
    name: "columnExponents",
    doc: "Finds the exponents that, after `rows`, bring each column's largest part into [1, 2).",
    args: [view("a"), rows, int32s("cols", "a.cols")],
    weight: "a.size()",
  },
  {
    ...floating,
    name: "normalizeColumns",
    doc: "Divides each column but those of zeros by its 2-norm, which it writes to `lengths`.",
    args: [columnMajor("a"), view("lengths", { element: "real", rows: "a.cols", cols: "1" })],
    weight: "a.size()",
  },
];
