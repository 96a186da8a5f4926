import { choice, custom, flag, type Kernel, number, view } from "../declare-kernel.js";

/** Elements of a C++ type from the start of a handle: by default one for each total. */
function values(name: string, element: string, length = "isWhole ? 1 : a.cols") {
  return custom(name, {
    type: "Handle",
    values: `${name}.data, ${name}.offset`,
    array: `${name}.data`,
    cppType: `${element}*`,
    read: `contiguousArgument<${element}>(call, "${name}", ${length})`,
  });
}

const HAS_ELEMENTS = { holds: "a.size() > 0", otherwise: "a must not be empty" };
const common = { weight: "a.size()", headers: ["kernels/reduce/operations.h"] };

/** Totals of a whole matrix or of each column. Floats accumulate in double precision. */
export const kernels: Kernel[] = [
  {
    name: "reduceValues",
    doc: "Sums pairwise, multiplies in column-major order, or finds an extremum, in which NaN wins.",
    dtypes: "all",
    args: [
      view("a"),
      choice("kind", "ValueReduction", ["sum", "product", "min", "max"]),
      flag("isWhole"),
      values("totals", "Wide<T>"),
    ],
    rules: [
      HAS_ELEMENTS,
      {
        holds: "!kIsComplex<T> || kind <= ValueReduction::Product",
        otherwise: "complex numbers have no order",
      },
    ],
    ...common,
  },
  {
    name: "reduceMagnitudes",
    doc: "As reduceValues, for the magnitudes of the elements.",
    dtypes: "all",
    args: [
      view("a"),
      choice("kind", "MagnitudeReduction", ["absSum", "absMin", "absMax"]),
      flag("isWhole"),
      values("totals", "Magnitude<T>"),
    ],
    rules: [
      HAS_ELEMENTS,
      {
        holds: "kIsFloating<T> || kind != MagnitudeReduction::AbsSum",
        otherwise: "the dtype must be floating",
      },
    ],
    ...common,
  },
  {
    name: "sumSquares",
    doc: "Sums |scale · x − centre|² pairwise.",
    dtypes: "float",
    args: [
      view("a"),
      number("scale"),
      flag("isWhole"),
      values("centres", "Wide<T>"),
      values("totals", "double"),
    ],
    rules: [HAS_ELEMENTS],
    ...common,
  },
  {
    name: "innerProduct",
    doc: "Sums the products of two columns pairwise, with the first conjugated if asked.",
    dtypes: "all",
    args: [
      view("a", { cols: "1" }),
      view("b", { rows: "a.rows", cols: "1" }),
      flag("conjugates"),
      values("total", "Wide<T>", "1"),
    ],
    ...common,
  },
];
