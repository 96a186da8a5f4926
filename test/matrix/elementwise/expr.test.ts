import fc from "fast-check";
import {
  complex,
  DMatrix,
  DTypeError,
  getNumThreads,
  magnitude,
  MovedError,
  setNumThreads,
  ShapeError,
  sin,
} from "householder";
import { describe, expect, test, vi } from "vitest";
import { letGoOfAll } from "../../../lib/native/recycling/loans.js";
import { randomMatrix, roundoff } from "../../support/dense.js";
import {
  check,
  DTYPES,
  expectElements,
  flat,
  matrixOf,
  model,
  readable,
  shapes,
  writable,
} from "./model.js";

/** Each step joins two earlier values, so that the graph shares its parts in every way. */
const graphs = fc.array(fc.tuple(fc.constantFrom("add", "sub", "mul"), fc.nat(), fc.nat()), {
  maxLength: 7,
});

function lastValue(leaves, graph, join) {
  const values = [...leaves];
  for (const [name, i, j] of graph) {
    values.push(join(name, values.at(-1 - (i % 2)), values[j % values.length]));
  }
  return values.at(-1);
}

describe.each(DTYPES)("expressions of %s", (dtype) => {
  const operands = fc.tuple(writable, readable, readable);

  test("eval and evalInto follow the model", () => {
    check(
      fc.property(shapes, operands, graphs, (shape, recipes, graph) => {
        const matrices = recipes.map((recipe) => matrixOf(dtype, shape, recipe));
        const wanted = lastValue(matrices.map(flat), graph, (name, xs, ys) =>
          xs.map((x, k) => model(dtype, name, x, ys[k])),
        );
        const expression = lastValue(
          matrices.map((m) => m.lazy()),
          graph,
          (name, x, y) => x[name](y),
        );
        expectElements(expression.eval(), wanted);
        expect(expression.evalInto(matrices[0])).toBe(matrices[0]);
        expectElements(matrices[0], wanted);
      }),
    );
  });

  test("sum follows the model", () => {
    const zero = DMatrix.zeros(1, 1, { dtype }).get(0);
    check(
      fc.property(shapes, readable, readable, (shape, left, right) => {
        const [a, b] = [matrixOf(dtype, shape, left), matrixOf(dtype, shape, right)];
        const products = flat(a).map((x, k) => model(dtype, "mul", x, b.get(k)));
        const sum = a.lazy().mul(b).sum();
        if (dtype.startsWith("int")) {
          expect(sum).toBe(products.reduce((x, y) => model(dtype, "add", x, y), zero));
          return;
        }
        for (const part of [(z) => z.re ?? z, (z) => z.im ?? 0]) {
          const total = (f) => products.reduce((before, z) => before + f(part(z)), 0);
          const bound = 16 * roundoff(dtype) * total(Math.abs);
          expect(Math.abs(part(sum) - total(Number))).toBeLessThanOrEqual(bound);
        }
      }),
    );
  });
});

describe.each([2, 7])("at order %i", (n) => {
  const ones = DMatrix.ones(n, n);
  const filled = (value: number) => Array(n * n).fill(value);

  test("a chain of 100000 operations, leaning either way", () => {
    let [left, right] = [ones.lazy(), ones.lazy()];
    for (let i = 1; i < 100_000; i++) {
      left = left.add(i % 2 === 0 ? ones : 1);
      right = ones.lazy().neg().neg().add(right);
    }
    expectElements(left.eval(), filled(100_000));
    expect(right.sum()).toBe(100_000 * n * n);
  });

  test("a shared part is computed once", () => {
    let doubled = ones.lazy();
    for (let i = 0; i < 1000; i++) doubled = doubled.add(doubled);
    expectElements(doubled.eval(), filled(2 ** 1000));
  });

  test("thousands of values that are all needed twice", () => {
    const parts = Array.from({ length: 3000 }, (_, i) => ones.lazy().mul(i));
    const total = [...parts, ...parts].reduce((sum, part) => sum.add(part));
    expectElements(total.eval(), filled(3000 * 2999));
  });

  test("evalInto an operand that is also read transposed", () => {
    const a = randomMatrix("float64", n, n);
    const wanted = flat(a.mul(2).sub(a.t()));
    expectElements(a.lazy().mul(2).sub(a.t()).evalInto(a), wanted);
  });
});

test("more distinct operands than one call can carry", () => {
  const source = DMatrix.fromFn(19, 2200, (i, j) => i + j);
  let total = DMatrix.zeros(19, 17).lazy();
  for (const column of source.iterCols()) total = total.add(column, { broadcast: true });
  const wanted = flat(DMatrix.fromFn(19, 17, (i) => 2200 * i + 1100 * 2199));
  expectElements(total.eval(), wanted);
  expect(total.sum()).toBe(wanted.reduce((x, y) => x + y));
});

test("operands are read when it is computed, and checked again", () => {
  const [a, b] = [DMatrix.ones(2, 2), DMatrix.ones(2, 2)];
  const expression = a.lazy().add(b);
  b.reserve(50, 50);
  b.fill(5);
  expect(expression.sum()).toBe(24);
  b.pushRow([0, 0]);
  expect(() => expression.eval()).toThrow(ShapeError);
  a.intoScaled(2);
  expect(() => expression.sum()).toThrow(MovedError);

  const data = new Float64Array(900);
  const [sine, out] = [sin(DMatrix.wrap(data, 30, 30)), DMatrix.ones(30, 30)];
  structuredClone(data.buffer, { transfer: [data.buffer] });
  expect(() => sine.evalInto(out)).toThrow(MovedError);
  expect(out.lazy().sum()).toBe(900);
});

test("shapes and dtypes are checked as it is built", () => {
  const start = DMatrix.ones(2, 3).lazy();
  expect(() => start.add(sin(DMatrix.ones(3, 2)))).toThrow(/add.*2×3 and 3×2/);
  expect(() => start.mul(DMatrix.ones(2, 3, { dtype: "int8" }) as never)).toThrow(DTypeError);
  expect(() => start.evalInto(DMatrix.ones(3, 2))).toThrow(ShapeError);
  expect(() => start.evalInto(DMatrix.ones(2, 3).view() as never)).toThrow(/writable/);
});

test("magnitude and phase lead from a complex expression to a real one", () => {
  const z = DMatrix.fromValue(complex(3, 3), 9, 9, { dtype: "complex128" });
  expectElements(
    magnitude(z.lazy().add(complex(0, 1)))
      .sub(1)
      .eval(),
    Array(81).fill(4),
  );
  expectElements(z.h().lazy().phase().toDegrees().round().eval(), Array(81).fill(-45));
  expect(
    DMatrix.fromRows([[-2, 2]])
      .lazy()
      .phase()
      .sum(),
  ).toBe(Math.PI);
});

describe("a large expression", () => {
  const [a, b] = [randomMatrix("float32", 701, 803, 1), randomMatrix("float32", 803, 701, 2)];
  const expression = sin(a).mul(b.t()).add(1);

  test("does not depend on the thread count", () => {
    const original = getNumThreads();
    try {
      const runs = [1, 2, 3].map((threads) => {
        setNumThreads(threads);
        return { matrix: expression.eval(), sum: expression.sum() };
      });
      const eager = a.sined().mul(b.t()).add(1);
      for (const { matrix, sum } of runs) {
        expect(matrix.equals(eager)).toBe(true);
        expect(sum).toBe(runs[0].sum);
      }
    } finally {
      setNumThreads(original);
    }
  });

  test("sums pairwise", () => {
    const exact = expression.eval().data.reduce((sum, x) => sum + x, 0);
    expect(Math.abs(expression.sum() / exact - 1)).toBeLessThan(4 * roundoff("float32"));
    const tenths = DMatrix.fromValue(0.1, 4_000_000, 1, { dtype: "float32" });
    expect(Math.abs(tenths.lazy().sum() / 400_000 - 1)).toBeLessThan(8 * roundoff("float32"));
  });

  test("allocates its result and nothing else", () => {
    letGoOfAll();
    const allocate = vi.spyOn(Buffer, "allocUnsafeSlow");
    try {
      expression.sum();
      expression.evalInto(expression.eval());
      expect(allocate).toHaveBeenCalledTimes(1);
    } finally {
      allocate.mockRestore();
    }
  });
});
