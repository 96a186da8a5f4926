import { contiguous, custom, flag, integer, type Kernel, number, view } from "../declare-kernel.js";

const likeFrom = { rows: "from.rows", cols: "from.cols" };

/** Row or column numbers as doubles, which hold any. An empty array stands for all. */
function indices(name: string, side: "row" | "col") {
  return custom(name, {
    type: "Float64Array",
    values: name,
    array: name,
    cppType: "std::vector<Int>",
    read: `offsetsArgument(call, "${name}", to.${side}s, from.${side}s, from.${side}Stride)`,
  });
}

const diagonal = (name: string) => integer(name, "-a.rows - 1", "a.cols + 1");

/** Kernels that move, convert, compare and order elements. */
export const kernels: Kernel[] = [
  {
    name: "copyMatrix",
    doc: "Copies between matrices that do not overlap.",
    dtypes: "all",
    args: [view("from"), view("to", likeFrom), flag("conjugates")],
    weight: "to.size()",
  },
  {
    name: "mirrorTriangle",
    doc: "Writes the strict upper triangle from the lower.",
    dtypes: "float",
    args: [view("a", { cols: "a.rows" }), flag("conjugates")],
    weight: "a.size()",
  },
  {
    name: "convertMatrix",
    doc: "Copies into a packed matrix of another dtype, and counts the elements that it cannot hold.",
    dtypes: "all",
    args: [
      custom("from", {
        type: "Handle",
        values:
          "from.type.code, from.data, from.offset, from.nrows, from.ncols, from.rowStride, from.colStride",
        array: "from.data",
        cppType: "AnyMatrix",
        read: 'anyMatrixArgument(call, "from")',
      }),
      view("to", likeFrom),
      flag("conjugates"),
    ],
    rules: [
      { holds: "to.rowStride == 1 && to.colStride == to.rows", otherwise: "to must be packed" },
    ],
    results: { refused: "number" },
    weight: "to.size()",
    headers: ["kernels/structure/arguments.h"],
  },
  {
    name: "gatherMatrix",
    doc: "Sets to(i, j) to from(rows[i], cols[j]).",
    dtypes: "all",
    args: [
      view("from"),
      view("to"),
      indices("rows", "row"),
      indices("cols", "col"),
      flag("conjugates"),
    ],
    rules: [{ holds: "from.size() > 0", otherwise: "from must not be empty" }],
    weight: "to.size()",
    headers: ["kernels/structure/arguments.h"],
  },
  {
    name: "fillBand",
    doc: "Sets a(i, j) to value[0] where first ≤ j − i ≤ last.",
    dtypes: "all",
    args: [view("a"), contiguous("value", "1"), diagonal("first"), diagonal("last")],
    weight: "a.size()",
  },
  {
    name: "compareMatrices",
    doc: "Whether all pairs of elements are close. Integers are compared exactly.",
    dtypes: "all",
    args: [
      view("a"),
      view("b", { rows: "a.rows", cols: "a.cols" }),
      flag("conjugates"),
      number("rtol"),
      number("atol"),
      flag("skipsDiagonal"),
    ],
    results: { areClose: "boolean" },
    weight: "a.size()",
  },
  {
    name: "sortColumns",
    doc: "Sorts each column. `to` is `from` or does not overlap it, and may be a SharedArrayBuffer's.",
    dtypes: "all",
    args: [view("from"), view("to", likeFrom), flag("isShared"), flag("isDescending")],
    rules: [{ holds: "!kIsComplex<T>", otherwise: "complex numbers have no order" }],
    weight: "to.size()",
  },
];
