import { choice, columnMajor, custom, flag, integer, type Kernel } from "../declare-kernel.js";

/** A side of a member. */
const side = (name: string) => integer(name, "1");

/** Members in the columns of a matrix, and the order of the elements of each. */
function members(name: string, extras: Parameters<typeof columnMajor>[1] = {}) {
  return [columnMajor(name, extras), flag(`${name}IsRowMajor`)];
}

const verdicts = custom("verdicts", {
  type: "Int8Array",
  values: "verdicts",
  array: "verdicts",
  cppType: "Array<std::int8_t>",
  read: 'call.array<std::int8_t>("verdicts")',
});

const HAS_VERDICTS = { holds: "verdicts.length >= a.cols", otherwise: "verdicts is too short" };

const servesAll = (name: string) => ({
  holds: `${name}.cols == 1 || ${name}.cols == x.cols`,
  otherwise: `${name} must have one member, or as many as x`,
});

const areModest = (...sizes: string[]) => ({
  holds: `std::max({${sizes.join(", ")}}) <= kMostMemberElements`,
  otherwise: "the members are too large",
});

const SHAPES = "resultShapes(operation, m, n, isFull)";

/** An optional result of `factorMembers`. */
function result(name: string) {
  const rows = `${SHAPES}.${name}Rows * ${SHAPES}.${name}Cols`;
  return columnMajor(name, { rows, cols: "a.cols", optional: true });
}

const common = { dtypes: "float", namespace: "batch" } as const;
const headers = ["batch/problem.h"];

/** Work on every member of a batch. Results are column-major, and overlap no operand. */
export const kernels: Kernel[] = [
  {
    ...common,
    name: "combineMembers",
    doc: "Combines the elements of a and b, of which a single row or column is repeated to m×n.",
    args: [
      choice("how", "Combination", ["copy", "add", "sub", "mul"]),
      ...["m", "n", "aRows", "bRows"].map(side),
      ...members("a"),
      ...members("b"),
      columnMajor("x", { rows: "m * n" }),
    ],
    rules: [
      {
        holds: "stretchesTo(a.rows, aRows, m, n) && stretchesTo(b.rows, bRows, m, n)",
        otherwise: "the shapes must be equal",
      },
      { holds: "x.cols > 0", otherwise: "x must have members" },
      servesAll("a"),
      servesAll("b"),
      areModest("x.rows"),
    ],
    weight: "x.size()",
    headers,
  },
  {
    ...common,
    name: "multiplyMembers",
    doc: "x ← a b, for members of m×k and k×n.",
    args: [
      ...["m", "k", "n"].map(side),
      ...members("a", { rows: "m * k" }),
      ...members("b", { rows: "k * n" }),
      columnMajor("x", { rows: "m * n" }),
      flag("usesLapack"),
    ],
    rules: [servesAll("a"), servesAll("b"), areModest("a.rows", "b.rows", "x.rows")],
    weight: "x.size() * (1 + k / 4)",
    headers,
  },
  {
    ...common,
    name: "solveMembers",
    doc: "x ← a⁻¹ b, for members of n×n and n×k, where b is the identity by default.",
    args: [
      ...["n", "k"].map(side),
      ...members("a", { rows: "n * n" }),
      ...members("b", { rows: "n * k", optional: true }),
      columnMajor("x", { rows: "n * k", cols: "a.cols" }),
      verdicts,
      choice("assume", "Assumption", ["general", "hermitian", "definite"]),
      flag("checksCondition"),
      flag("usesLapack"),
    ],
    rules: [
      {
        holds: "b ? b->cols == 1 || b->cols == x.cols : k == n",
        otherwise: "b must have one member or as many as x, and an inverse must be square",
      },
      HAS_VERDICTS,
      areModest("a.rows", "x.rows"),
    ],
    weight: "2 * (a.size() + x.size())",
    headers,
  },
  {
    ...common,
    name: "factorMembers",
    doc: "Decomposes members of m×n: see `Operation` in cpp/batch/problem.h.",
    args: [
      choice("operation", "Operation", ["determinant", "cholesky", "qr", "symeig", "svd"]),
      ...["m", "n"].map(side),
      ...members("a", { rows: "m * n" }),
      flag("isFull"),
      result("x"),
      result("y"),
      columnMajor("values", {
        element: "real",
        rows: "std::min(m, n)",
        cols: "a.cols",
        optional: true,
      }),
      verdicts,
      flag("usesLapack"),
    ],
    rules: [
      {
        holds: "m == n || operation == Operation::Qr || operation == Operation::Svd",
        otherwise: "the members must be square",
      },
      {
        holds: "hasResults(operation, x.has_value(), y.has_value(), values.has_value())",
        otherwise: "the results must be those of the operation",
      },
      HAS_VERDICTS,
      areModest("a.rows", "x ? x->rows : 0", "y ? y->rows : 0"),
    ],
    weight: "8 * a.size() + (x ? x->size() : 0) + (y ? y->size() : 0)",
    headers,
  },
];
