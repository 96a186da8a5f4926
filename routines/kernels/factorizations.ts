import { choice, columnMajor, flag, int32s, type Kernel, number, view } from "../declare-kernel.js";
import { part } from "./scaling.js";

const floating = { dtypes: "float", namespace: "factor" } as const;
const square = (name: string) => columnMajor(name, { cols: `${name}.rows` });
const rightSide = columnMajor("b", { rows: "matrix.rows" });

/** The fields of `TriangularFactors` in lib/seam. */
const withFactors = { ...floating, headers: ["factor/factors.h"] };
const factors = [
  square("matrix"),
  choice("kind", "FactorKind", ["lu", "cholesky", "ldl", "lower", "upper"]),
  int32s("pivots", "hasPivots(kind) ? matrix.rows : 0"),
];
const ldlFactors = [square("matrix"), int32s("pivots", "matrix.rows")];

/** LU and LDL, and solving with triangular factors. */
export const kernels: Kernel[] = [
  {
    ...floating,
    name: "factorLu",
    doc: "Factors P A = L U in place, and writes the row swaps counted from 1.",
    args: [columnMajor("a"), int32s("pivots", "std::min(a.rows, a.cols)")],
    weight: "a.size()",
  },
  {
    ...floating,
    name: "factorCholeskyByTiles",
    doc: "Factors the lower triangle in place, and gives the first pivot that is not positive, or -1.",
    args: [square("a")],
    results: { pivot: "number" },
    weight: "a.size()",
  },
  {
    ...floating,
    name: "updateCholesky",
    doc:
      "Writes the factor of L Lᴴ ± X Xᴴ, and overwrites X. Gives the first pivot that is not " +
      "positive, or -1, and the least and the largest element on the new matrix's diagonal.",
    args: [
      square("l"),
      columnMajor("x", { rows: "l.rows" }),
      columnMajor("changed", { rows: "l.rows", cols: "l.rows" }),
      flag("subtracts"),
    ],
    results: { failed: "number", least: "number", largest: "number" },
    weight: "l.size() * (x.cols + 1)",
  },
  {
    ...floating,
    name: "gramNorm",
    doc: "Estimates the 1-norm of L Lᴴ, from below.",
    args: [square("l")],
    results: { norm: "number" },
    weight: "l.size()",
  },
  {
    ...floating,
    name: "factorCholeskyPivoted",
    doc: "Factors the lower triangle in place while a pivot exceeds `limit`, and writes the order of the rows counted from 1.",
    args: [square("a"), int32s("order", "a.rows"), number("limit")],
    rules: [{ holds: "limit >= 0", otherwise: "limit must not be negative" }],
    results: { rank: "number" },
    weight: "a.size()",
  },
  {
    ...floating,
    name: "factorLuCompletely",
    doc: "Factors P A Q = L U in place with complete pivoting, and writes the swaps counted from 1.",
    args: [square("a"), int32s("rowPivots", "a.rows"), int32s("columnPivots", "a.rows")],
    weight: "a.size()",
  },
  {
    ...floating,
    name: "factorLdl",
    doc: "Factors the lower triangle in place by sytrf_rk. D takes the diagonal and the one above it.",
    args: [square("a"), int32s("pivots", "a.rows"), flag("isBlocked")],
    weight: "a.size()",
  },
  {
    ...floating,
    name: "solveLdlByLapack",
    doc: "B ← A⁻¹ B by sytrs_3, given what factorLdl left.",
    args: [...ldlFactors, rightSide],
    weight: "matrix.size() + b.size()",
  },
  {
    ...floating,
    name: "ldlConditionByLapack",
    doc: "Estimates the reciprocal condition by sycon_3, given what factorLdl left and A's 1-norm.",
    args: [...ldlFactors, number("norm")],
    rules: [{ holds: "norm >= 0", otherwise: "norm must not be negative" }],
    results: { rcond: "number" },
    weight: "matrix.size()",
  },
  {
    ...withFactors,
    name: "solveFactored",
    doc: "B ← A⁻¹ B or A⁻ᴴ B.",
    args: [...factors, rightSide, flag("adjoint")],
    weight: "matrix.size() + b.size()",
  },
  {
    ...withFactors,
    name: "invertFactored",
    doc: "Writes A⁻¹ to X; from a Cholesky factor, only its lower triangle.",
    args: [...factors, columnMajor("x", { rows: "matrix.rows", cols: "matrix.rows" })],
    weight: "2 * x.size()",
  },
  {
    ...withFactors,
    name: "inverseNorm",
    doc: "Estimates the 1-norm of A⁻¹, from below.",
    args: factors,
    results: { norm: "number" },
    weight: "matrix.size()",
  },
  {
    ...withFactors,
    name: "probeCondition",
    doc: "Whether one solve shows that A, whose 1-norm is given, is far from singular.",
    args: [...factors, number("norm")],
    results: { isClear: "boolean" },
    weight: "matrix.size()",
  },
  {
    ...floating,
    name: "solveDirectly",
    doc:
      "X ← A⁻¹ B by LU, where B is the identity by default. The caller must judge X by `spread` " +
      "and `rcond`, which without `estimate` is the smallest pivot over the norm. It is NaN if a " +
      "norm is extreme, U exceeds `mostGrowth` times A's norm, or X overflows. The determinant " +
      "is NaN for a complex A, and near the ends of the range. Unless the spread is " +
      "below `poorSpread`, an `rcond` above √ε may be rough. Only `part` of A is read. A definite " +
      "A goes by Cholesky, and a triangle by substitution; neither gives a determinant.",
    args: [
      view("a", { cols: "a.rows", conjugable: true }),
      view("b", { rows: "a.rows", cols: "x.cols", conjugable: true, optional: true }),
      columnMajor("x", { rows: "a.rows" }),
      part,
      flag("isDefinite"),
      flag("estimate"),
      number("mostGrowth"),
      number("poorSpread"),
    ],
    results: { rcond: "number", spread: "number", determinant: "number" },
    weight: "a.size() + x.size()",
    headers: ["kernels/load.h"],
  },
];
