import { contiguous, flag, type Kernel, number, view } from "../declare-kernel.js";

const PRODUCT_RULES = [
  {
    holds: "b.rows == a.cols && c.rows == a.rows && c.cols == b.cols",
    otherwise: "the shapes must be m×k, k×n and m×n",
  },
  { holds: "a.cols > 0 && c.size() > 0", otherwise: "no matrix may be empty" },
  { holds: "c.rowStride == 1 || c.rows == 1", otherwise: "c must be column-major" },
];

/** Sixteen multiplications in registers take about as long as a pass takes for one element. */
const PRODUCT_WEIGHT = "a.size() + b.size() + c.size() * (1 + std::min<Int>(a.cols, 1024) / 16)";

/** Products. */
export const kernels: Kernel[] = [
  {
    name: "hasFloatTiles",
    doc: "Whether this processor has the kernels of tiledProduct.",
    args: [],
    results: { isSupported: "boolean" },
    weight: "0",
  },
  {
    name: "tiledProduct",
    doc: "C ← alpha A B + beta C, where C overlaps neither. isSymmetric promises that it ends so.",
    dtypes: "float",
    args: [
      view("a", { conjugable: true }),
      view("b", { conjugable: true }),
      view("c"),
      number("alpha"),
      number("beta"),
      flag("isSymmetric"),
    ],
    rules: [
      ...PRODUCT_RULES,
      { holds: "!isSymmetric || c.rows == c.cols", otherwise: "c must be square" },
    ],
    weight: PRODUCT_WEIGHT,
  },
  {
    name: "integerProduct",
    doc: "C ← factors[0] A B + factors[1] C, modulo the dtype's width. C overlaps neither.",
    dtypes: "all",
    args: [view("a"), view("b"), view("c"), contiguous("factors", "2")],
    rules: [
      ...PRODUCT_RULES,
      { holds: "!kIsFloating<T>", otherwise: "the dtype must be an integer" },
    ],
    weight: PRODUCT_WEIGHT,
    headers: ["kernels/arithmetic.h"],
  },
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
