import { execFileSync } from "node:child_process";
import fc from "fast-check";
import {
  ArgumentError,
  complex,
  DMatrix,
  DTypeError,
  MovedError,
  ShapeError,
  SMatrix,
} from "householder";
import { describe, expect, test } from "vitest";
import { Dense, FLOATS, isComplexType, randomMatrix, residualRatio } from "../../support/dense.js";
import { layouts, writableLayouts } from "../../support/arbitraries.js";
import {
  arithmetic,
  elementsOf,
  exactMatrix,
  expectElements,
  forEachDraw,
  laidOut,
  productElement,
} from "../../support/exact.js";
import { DTYPES, LAYOUTS } from "../../support/model.js";

const isNaNValue = (value) => Number.isNaN(value.re ?? value);
const side = fc.oneof(fc.integer({ min: 0, max: 6 }), fc.constantFrom(1, 7, 13, 35));

/** Checks C = A B through C x = A (B x), which is exact and takes no cubic time. */
function expectProduct(c, a, b) {
  const x = DMatrix.fromFn(b.ncols, 1, (i) => (i % 3) + 1, { dtype: a.dtype });
  const bx = DMatrix.fromFn(b.nrows, 1, (i) => productElement(b, x, i, 0), { dtype: a.dtype });
  const cx = DMatrix.fromFn(c.nrows, 1, (i) => productElement(c, x, i, 0), { dtype: a.dtype });
  expectElements(cx, a.nrows, 1, (i) => productElement(a, bx, i, 0));
}

describe.each(DTYPES)("matmul of %s", (dtype) => {
  const { of, add, times } = arithmetic(dtype);
  const operands = { m: side, k: side, n: side, left: layouts, right: layouts, seed: fc.nat() };
  const pair = ({ m, k, n, left, right, seed }) => [
    laidOut(exactMatrix(dtype, m, k, seed), left),
    laidOut(exactMatrix(dtype, k, n, seed + 1), right),
  ];

  test("agrees with the model in every layout", () => {
    forEachDraw(operands, 80, (drawn) => {
      const [a, b] = pair(drawn);
      expectElements(a.matmul(b), drawn.m, drawn.n, (i, j) => productElement(a, b, i, j));
    });
  });

  test("scales by alpha and beta into any destination, and writes nothing around it", () => {
    const extra = isComplexType(dtype) ? [complex(2, -1)] : [];
    const factor = fc.constantFrom(of(0), of(1), of(-3), ...extra);
    forEachDraw(
      { ...operands, alpha: factor, beta: factor, layout: writableLayouts },
      80,
      (drawn) => {
        const { m, n, alpha, beta, layout, seed } = drawn;
        const [a, b] = pair(drawn);
        const before = exactMatrix(dtype, m, n, seed + 2);
        const out = laidOut(before, layout);
        expect(a.matmul(b, { out, alpha, beta })).toBe(out);
        const scaled = (i, j) => times(alpha, productElement(a, b, i, j));
        expectElements(out, m, n, (i, j) => add(scaled(i, j), times(beta, before.get(i, j))));
        expect(out.data.join()).toBe(laidOut(out, layout).data.join());
        expectElements(a.matmul(b, { alpha }), m, n, scaled);
      },
    );
  });

  test.each([2, 3, 4, 9])("lets out overlap its operands at order %i", (n) => {
    const overlaps = [
      (m) => [m, m, m],
      (m) => [m.t(), m.clone(), m],
      (m) => [m.clone(), m, m.tMut()],
    ];
    for (const choose of overlaps) {
      for (const beta of [undefined, 2]) {
        const [a, b, out] = choose(exactMatrix(dtype, n, n, n));
        const [x, y, z] = [a.clone(), b.clone(), out.clone()];
        a.matmul(b, { out, beta });
        expectElements(out, n, n, (i, j) =>
          add(productElement(x, y, i, j), times(of(beta ?? 0), z.get(i, j))),
        );
      }
    }
    const wide = exactMatrix(dtype, n, n + 1, 1);
    const [a, out] = [wide.cols(0, n - 1), wide.colsMut(1, n)];
    const x = a.clone();
    expectElements(a.matmul(a, { out }), n, n, (i, j) => productElement(x, x, i, j));
  });

  test("multiplies a matrix by its own transpose and adjoint", () => {
    for (const layout of LAYOUTS) {
      const a = laidOut(exactMatrix(dtype, 9, 6, 3), layout);
      for (const [x, y] of [
        [a, a.t()],
        [a, a.h()],
        [a.t(), a],
        [a.h(), a],
      ]) {
        const wanted = (i, j) => times(of(2), productElement(x, y, i, j));
        expectElements(x.matmul(y, { alpha: 2 }), x.nrows, x.nrows, wanted);
      }
    }
  });

  // Each of the tile's heights, a ragged last strip, two slabs of depth, and long vectors.
  test.each([
    [129, 100, 97, "owned", "owned"],
    [137, 90, 101, "adjoint", "conjugated"],
    [147, 100, 80, "strided", "padded"],
    [125, 101, 99, "bothReversed", "adjoint"],
    [50, 1030, 49, "padded", "owned"],
    [49, 48, 1030, "rowMajor", "padded"],
    [70, 200, 190, "owned", "rowMajor"],
    [90, 400, 10, "padded", "rowMajor"],
    [3, 400, 1, "owned", "owned"],
    [400, 3, 1, "rowMajor", "owned"],
    [2100, 37, 1, "padded", "strided"],
    [1, 37, 2100, "owned", "rowMajor"],
    [300, 70, 1, "adjoint", "bothReversed"],
    [1, 70, 300, "conjugated", "strided"],
  ])("handles %i×%i by %i columns, %s by %s", (m, k, n, left, right) => {
    const [a, b] = pair({ m, k, n, left, right, seed: m });
    const c = a.matmul(b);
    // In single precision the check itself would round.
    const wide = (x) => x.astype({ float32: "float64", complex64: "complex128" }[dtype] ?? dtype);
    expectProduct(wide(c), wide(a), wide(b));
    const out = a.matmul(b, { out: laidOut(c, "padded"), alpha: 3, beta: -2 });
    expectElements(out, m, n, (i, j) => c.get(i, j));
    expect(out.data.join()).toBe(laidOut(out, "padded").data.join());
  });

  test("gives the same asynchronously, from the operands as they were at the call", async () => {
    for (const n of [3, 110]) {
      const [a, b, out] = [1, 2, 3].map((seed) => exactMatrix(dtype, n, n, seed));
      const wanted = [a.matmul(b), a.h().matmul(a), a.matmul(b, { out: out.clone(), beta: 2 })];
      const pending = [a.matmulAsync(b), a.h().matmulAsync(a), a.matmulAsync(b, { out, beta: 2 })];
      a.set(0, 0, 100);
      b.set(1, 1, 100);
      const results = await Promise.all(pending);
      expect(results[2]).toBe(out);
      results.forEach((c, index) => expectElements(c, n, n, (i, j) => wanted[index].get(i, j)));
    }
  });
});

describe.each(FLOATS)("floating matmul of %s", (dtype) => {
  const shapes = [
    [2, 2, 2],
    [4, 3, 2],
    [9, 8, 7],
    [60, 50, 1],
    [1, 50, 60],
    [110, 110, 110],
  ];

  test.each(shapes)("spreads NaN even through zeros, for %i×%i by %i", (m, k, n) => {
    const a = randomMatrix(dtype, m, k).set(m - 1, 1, NaN);
    const c = a.matmul(DMatrix.zeros(k, n, { dtype }));
    expect(elementsOf(c).map(isNaNValue)).toEqual(elementsOf(c).map((_, i) => i % m === m - 1));
    const b = randomMatrix(dtype, k, n).set(1, 0, Infinity);
    const d = DMatrix.zeros(m, k, { dtype }).matmul(b);
    expect(elementsOf(d).map(isNaNValue)).toEqual(elementsOf(d).map((_, i) => i < m));
  });

  test.each(shapes)("reads nothing that a zero factor multiplies, for %i×%i by %i", (m, k, n) => {
    const nans = (r, c) => DMatrix.fromValue(NaN, r, c, { dtype });
    const [a, b] = [exactMatrix(dtype, m, k, 1), exactMatrix(dtype, k, n, 2)];
    const c = a.matmul(b);
    expectElements(a.matmul(b, { out: nans(m, n) }), m, n, (i, j) => c.get(i, j));
    const kept = nans(m, k).matmul(b, { out: c.clone(), alpha: 0, beta: 1 });
    expectElements(kept, m, n, (i, j) => c.get(i, j));
  });

  test("is accurate, and a Gram matrix is exactly Hermitian", () => {
    const [a, b] = [randomMatrix(dtype, 110, 120, 1), randomMatrix(dtype, 120, 100, 2)];
    const wanted = Dense.of(a).times(Dense.of(b));
    expect(residualRatio(wanted, Dense.of(a.matmul(b)), dtype)).toBeLessThan(1);
    const gram = a.h().matmul(a);
    expectElements(gram, 120, 120, (i, j) => arithmetic(dtype).conj(gram.get(j, i)));
  });
});

test.each(["float32", "float64"])("a %s Gram matrix is right, halved or not", (dtype) => {
  for (const [n, k] of [
    [33, 32],
    [80, 1100],
    [150, 40],
    [200, 3],
  ]) {
    const a = exactMatrix(dtype, n, k, n);
    for (const x of [a, laidOut(a, "rowMajor")]) {
      expectProduct(
        x.matmul(x.t()).astype("float64"),
        a.astype("float64"),
        a.astype("float64").t(),
      );
    }
  }
});

test("a column times itself as a row", () => {
  for (const n of [3, 7]) {
    const x = DMatrix.fromValue(5, n, 1);
    expectElements(x.matmul(x.t()), n, n, () => 25);
    expectElements(x.t().matmul(x), 1, 1, () => 25 * n);
  }
});

test("the product of an SMatrix is one", () => {
  for (const n of [2, 5])
    expect(SMatrix.ones(n, n).matmul(SMatrix.ones(n, n))).toBeInstanceOf(SMatrix);
});

test("bad arguments are refused before out is written", async () => {
  const a = DMatrix.ones(2, 2);
  const out = DMatrix.fromValue(7, 2, 2);
  const detached = DMatrix.wrap(new Float64Array(4), 2, 2);
  structuredClone(detached.data, { transfer: [detached.data.buffer] });
  const cases = [
    [DMatrix.ones(3, 2), { out }, ShapeError],
    [DMatrix.ones(2, 3), { out }, ShapeError],
    [a.astype("float32"), { out }, DTypeError],
    [a, { out: out.astype("int32") }, DTypeError],
    [a, { out: out.view() }, ArgumentError],
    [a, { out: null }, ArgumentError],
    [a, { out, alpha: "2" }, DTypeError],
    [a, { beta: 1 }, ArgumentError],
    [a, 5, ArgumentError],
    [[[1]], { out }, ArgumentError],
    [detached, { out }, MovedError],
    [a, { out: detached }, MovedError],
  ];
  for (const [b, options, error] of cases) {
    expect(() => a.matmul(b, options)).toThrow(error);
    await expect(a.matmulAsync(b, options)).rejects.toThrow(error);
  }
  expect(() => a.matmul(DMatrix.ones(3, 5))).toThrow(/matmul.*2×2 and 3×5/);
  expectElements(out, 2, 2, () => 7);
});

test("work on up to 4×4 needs no addon", () => {
  const script = `
    const { DMatrix } = require("householder");
    for (const dtype of ${JSON.stringify(DTYPES)}) {
      const a = DMatrix.ones(4, 4, { dtype });
      const x = a.submatrix(0, 0, 3, 1);
      a.h().matmul(a, { out: a.tMut(), beta: 2 });
      a.matmul(a).matmul(a, { alpha: 0 }).transpose().covariance();
      [a.sum(), a.std("rows"), a.absMax("cols"), a.norm(), a.trace(), x.dot(x), x.angle(x)];
      [x.outer(x), x.cross(x), x.kron(x.t()), a.real().sorted(), a.real().argmax()];
    }
    console.log(DMatrix.ones(4, 4).matmul(DMatrix.ones(4, 4)).sum());`;
  const env = {
    ...process.env,
    HOUSEHOLDER_ADDON: "absent.node",
    HOUSEHOLDER_ALGORITHMS: "auto",
    HOUSEHOLDER_TUNING: "",
    FORCE_COLOR: "0",
  };
  expect(execFileSync(process.execPath, ["-e", script], { env, encoding: "utf8" })).toBe("64\n");
});
