import { choice, custom, flag, type Kernel, number, view } from "../declare-kernel.js";

/** A matrix of a C++ type other than the kernel's own. */
function matrixOf(element: string, name: string) {
  return custom(name, {
    type: "Handle",
    values: ["data", "offset", "nrows", "ncols", "rowStride", "colStride"]
      .map((field) => `${name}.${field}`)
      .join(", "),
    array: `${name}.data`,
    cppType: `Strided<${element}>`,
    read: `call.strided<${element}>("${name}")`,
  });
}

/** A float64 for each column of `a`, or as many as `length` says. */
function doubles(name: string, length = "a.cols") {
  return custom(name, {
    type: "Handle",
    values: `${name}.data, ${name}.offset`,
    array: `${name}.data`,
    cppType: "double*",
    read: `contiguousArgument<double>(call, "${name}", ${length})`,
  });
}

const likeA = { rows: "a.rows", cols: "a.cols" };
const MASK_FITS = {
  holds: "mask.rows == a.rows && mask.cols == a.cols",
  otherwise: "the shapes must be equal",
};
const HAS_ELEMENTS = { holds: "a.size() > 0", otherwise: "a must not be empty" };
const common = { namespace: "arrays", weight: "a.size()" };

/** Masks, ranking and running totals. */
export const kernels: Kernel[] = [
  {
    name: "markElements",
    doc: "Sets a column-major mask to whether the relation holds. Finiteness is of `a` alone.",
    dtypes: "all",
    args: [
      view("a"),
      view("b", likeA),
      choice("relation", "Relation", [
        "less",
        "atMost",
        "equal",
        "unequal",
        "finite",
        "both",
        "either",
      ]),
      matrixOf("std::int8_t", "mask"),
    ],
    rules: [
      HAS_ELEMENTS,
      MASK_FITS,
      { holds: "mask.rowStride == 1", otherwise: "mask must be column-major" },
    ],
    headers: ["kernels/arrays/mask_loops.h"],
    ...common,
  },
  {
    name: "chooseElements",
    doc: "Sets `out` to `a` where the mask is not zero, and to `b` elsewhere. It may be `b`.",
    dtypes: "all",
    args: [view("a"), view("b", likeA), matrixOf("std::int8_t", "mask"), view("out", likeA)],
    rules: [
      HAS_ELEMENTS,
      MASK_FITS,
      { holds: "out.rowStride == 1", otherwise: "out must be column-major" },
    ],
    ...common,
  },
  {
    name: "countNonzero",
    doc: "Counts the elements that are not zero, in all or in each column.",
    dtypes: "all",
    args: [view("a"), flag("isWhole"), doubles("counts", "isWhole ? 1 : a.cols")],
    rules: [HAS_ELEMENTS],
    ...common,
  },
  {
    name: "listMarked",
    doc: "Writes the positions that a contiguous column marks, as far as there is room.",
    args: [matrixOf("std::int8_t", "a"), matrixOf("std::int32_t", "positions")],
    rules: [
      {
        holds: "a.cols == 1 && a.rowStride == 1 && positions.cols == 1 && positions.rowStride == 1",
        otherwise: "both must be contiguous columns",
      },
    ],
    ...common,
  },
  {
    name: "rankColumns",
    doc: "Writes the rows of the first elements of each column in a stable order, and their values.",
    dtypes: "all",
    args: [
      view("a"),
      matrixOf("std::int32_t", "indices"),
      view("values", { rows: "indices.rows", cols: "a.cols", optional: true }),
      flag("isDescending"),
      flag("putsNaNFirst"),
      flag("partsZeros"),
    ],
    rules: [
      { holds: "!kIsComplex<T>", otherwise: "complex numbers have no order" },
      {
        holds: "indices.size() > 0 && indices.cols == a.cols && indices.rows <= a.rows",
        otherwise: "indices must have the columns of a, and from 1 to all of its rows",
      },
      { holds: "a.rows <= kMaxLapackInt", otherwise: "the rows must fit 32 bits" },
    ],
    ...common,
  },
  {
    name: "columnQuantiles",
    doc: "Interpolates linearly between the two elements of each column that are nearest to q.",
    dtypes: "realFloat",
    args: [view("a"), number("q"), flag("skipsNaN"), doubles("quantiles")],
    rules: [HAS_ELEMENTS, { holds: "q >= 0 && q <= 1", otherwise: "q must be from 0 to 1" }],
    ...common,
  },
  {
    name: "gatherNumbers",
    doc: "Copies what is not NaN in each column to the top of a column of `out`, and counts it.",
    dtypes: "float",
    args: [view("a"), view("out", likeA), doubles("counts")],
    rules: [HAS_ELEMENTS, { holds: "out.rowStride == 1", otherwise: "out must be column-major" }],
    ...common,
  },
  {
    name: "accumulateColumns",
    doc: "Writes the running sums or products down each column, kept in double precision.",
    dtypes: "all",
    args: [view("a"), view("out", likeA), flag("multiplies")],
    rules: [HAS_ELEMENTS],
    ...common,
  },
];
