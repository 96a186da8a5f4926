import { custom, flag, int32s, integer, type Kernel, number, view } from "../declare-kernel.js";

const operation = custom("operation", {
  type: "number",
  values: "operation",
  cppType: "Op",
  read: 'static_cast<Op>(call.integer("operation", 0, static_cast<Int>(Op::Count) - 1))',
});

const fits = (name: string) => ({
  holds: `canRepeat(${name}, out.rows, out.cols)`,
  otherwise: "the shapes must be equal",
});

const common = { namespace: "elementwise", headers: ["kernels/elementwise/arguments.h"] };

/** In each, a single row or column is repeated, and `out` overlaps an operand only as its window. */
export const kernels: Kernel[] = [
  {
    name: "applyToPair",
    doc: "out ← operation(a, b).",
    dtypes: "realFloat",
    args: [operation, view("out"), view("a"), view("b")],
    rules: [fits("a"), fits("b")],
    weight: "out.size() * workOf(operation)",
    ...common,
  },
  {
    name: "applyWithNumbers",
    doc: "out ← operation(a, p, q), or operation(p, a, q) if isReversed.",
    dtypes: "realFloat",
    args: [operation, view("out"), view("a"), number("p"), number("q"), flag("isReversed")],
    rules: [fits("a")],
    weight: "out.size() * workOf(operation)",
    ...common,
  },
  {
    name: "runProgram",
    doc: "Writes a program's rows×cols result to `out`, or its pairwise sum to a 1×1 `out`.",
    dtypes: "all",
    args: [
      view("out", { conjugable: true }),
      flag("isSummed"),
      integer("rows", "1", "Int{1} << 53"),
      integer("cols", "1", "(Int{1} << 53) / rows"),
      integer("registers", "1"),
      integer("instructions", "1"),
      int32s("code", "instructions * kInstructionLength"),
      view("constants", { cols: "1" }),
      // For each: whether it is complex, whether it is conjugated, and its layout.
      custom("inputs", {
        type: "unknown[]",
        values: "...inputs",
        cppType: "std::vector<Matrix>",
        read: "inputsArgument<T>(call, rows, cols)",
      }),
    ],
    rules: [
      {
        holds: "out.rows == (isSummed ? 1 : rows) && out.cols == (isSummed ? 1 : cols)",
        otherwise: "out must have the shape of the result",
      },
    ],
    results: { dividedByZero: "boolean" },
    weight: "rows * cols * std::min<Int>(instructions, 16)",
    ...common,
  },
];
