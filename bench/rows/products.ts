import type { Float } from "householder";
import { random } from "../harness/inputs.js";
import { math, nt, rivals } from "../harness/rivals.js";
import { contender, type Row, SQUARE_SIZES } from "../harness/row.js";

function matmul(name: string, dtype: Float): Row {
  return {
    name,
    sizes: SQUARE_SIZES,
    size: 1000,
    target: 0.97,
    prepare(n) {
      const [a, b] = [random(n, n, 1, dtype), random(n, n, 2, dtype)];
      const others = rivals([a, b], {
        ml: (x, y) => x.mmul(y),
        mathjs: (x, y) => math.multiply(x, y),
        numpyTs: (x, y) => nt.matmul(x, y),
      });
      return {
        ours: contender(() => a.matmul(b)),
        inputs: { a, b },
        python: { numpy: { run: "a @ b" } },
        rivals: dtype === "float64" ? others : {},
        tolerance: dtype === "float32" ? 1e-4 : 1e-12,
        flops: (dtype === "complex128" ? 8 : 2) * n ** 3,
      };
    },
  };
}

/** Matrix products. */
export const rows: Row[] = [
  matmul("matmul", "float64"),
  matmul("matmul-float32", "float32"),
  matmul("matmul-complex128", "complex128"),
];
