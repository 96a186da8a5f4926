import { type Kernel, view } from "../declare-kernel.js";

/** Products. */
export const kernels: Kernel[] = [
  {
    name: "kron",
    doc: "C ← A ⊗ B, for matrices with elements.",
    dtypes: "all",
    args: [view("a"), view("b"), view("c")],
    rules: [
      {
        holds: "b.size() > 0 && c.size() > 0 && c.rows % b.rows == 0 && c.cols % b.cols == 0",
        otherwise: "the sizes of c must be multiples of those of b",
      },
      {
        holds: "c.rows / b.rows == a.rows && c.cols / b.cols == a.cols",
        otherwise: "the sizes of c must be the products of those of a and b",
      },
      {
        holds: "(b.rowStride == 1 || b.rows == 1) && c.rowStride == 1",
        otherwise: "b and c must be column-major",
      },
    ],
    weight: "c.size()",
  },
];
