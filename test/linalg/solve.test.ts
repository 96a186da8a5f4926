import {
  ArgumentError,
  DMatrix,
  DTypeError,
  NonFiniteError,
  NotPositiveDefiniteError,
  ShapeError,
  SingularMatrixError,
} from "householder";
import { execFileSync } from "node:child_process";
import { describe, expect, test } from "vitest";
import { backwardErrorRatio, Dense, FLOATS, randomMatrix, roundoff } from "../support/dense.js";
import {
  expectZeros,
  extremeScales,
  forwardError,
  hermitian,
  isSingle,
  layoutsOf,
  poisoned,
  randomDense,
  thrownBy,
  weighted,
  withCondition,
} from "../support/problems.js";

const ASSUMPTIONS = ["general", "hermitian", "positive-definite"] as const;
const ORDERS = [0, 1, 2, 3, 4, 5, 16, 17, 24, 25, 64, 65, 97];

/** LAPACK's ratio ‖I − A X‖ / (n ‖A‖ ‖X‖ ε), on the worse side. */
function inverseRatio(a: Dense, inverse, dtype) {
  const [x, identity] = [Dense.of(inverse), Dense.identity(a.nrows)];
  const sides = [
    backwardErrorRatio(a, x, identity, dtype),
    backwardErrorRatio(x, a, identity, dtype),
  ];
  return Math.max(...sides) / Math.max(1, a.nrows);
}

describe.each(FLOATS)("in %s", (dtype) => {
  const suiting = (assume, n) =>
    assume === "general"
      ? randomDense(dtype, n, n)
      : hermitian(dtype, n, assume === "hermitian" ? 0 : 2 * n);
  const ratio = (a, x, b) => backwardErrorRatio(Dense.of(a), Dense.of(x), Dense.of(b), dtype);

  test.each(ASSUMPTIONS)("solve is backward stable for a %s matrix", async (assume) => {
    for (const n of ORDERS) {
      const a = suiting(assume, n).toMatrix(dtype);
      const given = poisoned(Dense.of(a), dtype, (i, j) => assume !== "general" && i < j);
      for (const k of [0, 1, 3, 70]) {
        const b = randomMatrix(dtype, n, k, 2);
        const x = given.solve(b, { assume });
        expect(x.size()).toEqual([n, k]);
        expect(ratio(a, x, b)).toBeLessThan(30);
        expect(ratio(a, await given.solveAsync(b, { assume }), b)).toBeLessThan(30);
        expect(given.solve(b, { assume, checkCondition: false }).equals(x)).toBe(true);
      }
    }
  });

  test("inverse has small residuals, however ill conditioned", async () => {
    for (const n of ORDERS) {
      for (const condition of [1, 1e-3 / roundoff(dtype)]) {
        const a = withCondition(dtype, n, n, condition).toMatrix(dtype);
        expect(inverseRatio(Dense.of(a), a.inverse(), dtype)).toBeLessThan(30);
        expect(inverseRatio(Dense.of(a), await a.inverseAsync(), dtype)).toBeLessThan(30);
      }
    }
  });

  test.each([3, 40])("any view of order %i gives the same, and is not changed", (n) => {
    const [a, b] = [randomMatrix(dtype, n, n), randomMatrix(dtype, n, 2, 2)];
    const sides = layoutsOf(b);
    layoutsOf(a).forEach((view, i) => {
      expect(view.solve(sides[i]).equals(a.solve(b))).toBe(true);
      expect(view.inverse().equals(a.inverse())).toBe(true);
      expect(view.determinant()).toEqual(a.determinant());
      expect(view.equals(a) && sides[i].equals(b)).toBe(true);
    });
  });

  test.each(ASSUMPTIONS)("a %s system near overflow or underflow is solved", (assume) => {
    for (const n of [3, 40]) {
      const unit = suiting(assume, n).scaled(assume === "positive-definite" ? 1 / 128 : 1);
      const [a, b] = [unit.toMatrix(dtype), randomMatrix(dtype, n, 2, 2)];
      for (const scale of extremeScales(dtype)) {
        const [big, side] = [a, b].map((m) => Dense.of(m).scaled(scale).toMatrix(dtype));
        expect(ratio(a, big.solve(side, { assume }), b)).toBeLessThan(30);
        expect(ratio(a, big.solve(side, { assume, checkCondition: false }), b)).toBeLessThan(30);
      }
    }
  });

  test("a subnormal system is solved", () => {
    const tiny = isSingle(dtype) ? 2 ** -145 : 2 ** -1070;
    for (const n of [2, 9]) {
      const a = new Dense(n, n, (i, j) => (i === j ? 12 : 1) * tiny);
      const ones = new Dense(n, 1, () => 1);
      const x = a.toMatrix(dtype).solve(a.times(ones).toMatrix(dtype));
      expect(forwardError(x, ones, dtype)).toBeLessThan(30);
    }
  });

  describe.each([3, 12])("a badly scaled matrix of order %i", (n) => {
    const step = Math.floor((isSingle(dtype) ? 56 : 480) / (n - 1));
    const graded = (i) => 2 ** (step * (((i * 5) % n) - (n >> 1)));
    const dense = hermitian(dtype, n, 2 * n);
    const banded = weighted(dense, (i, j) => (Math.abs(i - j) <= 1 ? 1 : 0));
    const exact = randomDense(dtype, n, 2, 3);
    const same = () => 1;

    test.each([
      ["rows", graded, same, "general"],
      ["columns", same, graded, "general"],
      ...ASSUMPTIONS.map((assume) => ["both sides", graded, graded, assume]),
    ])("with bad %s is solved", (_, row, col, assume) => {
      for (const core of [dense, banded]) {
        const a = weighted(core, (i, j) => row(i) * col(j)).toMatrix(dtype);
        const b = weighted(core.times(exact), row).toMatrix(dtype);
        const kept = { general: "lu", hermitian: "ldl", "positive-definite": "cholesky" }[assume];
        for (const x of [a.solve(b, { assume }), a[kept]().solve(b)]) {
          expect(forwardError(weighted(Dense.of(x), col), exact, dtype)).toBeLessThan(30);
        }
        const adjointSide = weighted(core.times(exact), col).toMatrix(dtype);
        const y = a[kept]().solve(adjointSide, { adjoint: true });
        expect(forwardError(weighted(Dense.of(y), row), exact, dtype)).toBeLessThan(30);
        const inverse = weighted(Dense.of(a.inverse()), (i, j) => col(i) * row(j));
        expect(inverseRatio(core, inverse, dtype)).toBeLessThan(30);
      }
    });
  });

  test.each([3, 4, 20])("a singular matrix of order %i is refused", async (n) => {
    const exact = new Dense(n, n, (i, j) => 1 + i * n + j);
    const b = randomMatrix(dtype, n, 1);
    for (const a of [exact, weighted(exact, (i) => 2 ** (3 * i))].map((m) => m.toMatrix(dtype))) {
      for (const call of [() => a.solve(b), () => a.inverse(), () => a.lu().solve(b)]) {
        const error = thrownBy(call);
        expect(error).toBeInstanceOf(SingularMatrixError);
        expect(error.rcond).toBeLessThan(roundoff(dtype));
        expect(error.message).toMatch(/lstsq/);
      }
      await expect(a.solveAsync(b)).rejects.toThrow(SingularMatrixError);
    }
  });

  test("without the check only a zero pivot throws", () => {
    for (const n of [3, 20]) {
      const b = randomMatrix(dtype, n, 1);
      // Its elimination is exact, so no processor's rounding can turn a pivot into zero.
      const element = (i, j) => (i === j && i > 0 ? 1 + 2 * roundoff(dtype) : 1);
      const nearly = DMatrix.fromFn(n, n, element, { dtype });
      expect(() => nearly.solve(b)).toThrow(SingularMatrixError);
      expect(ratio(nearly, nearly.solve(b, { checkCondition: false }), b)).toBeLessThan(30);
      const ones = DMatrix.ones(n, n, { dtype });
      for (const assume of ["general", "hermitian"] as const) {
        expect(thrownBy(() => ones.solve(b, { assume, checkCondition: false })).rcond).toBe(0);
      }
      expect(() => ones.inverse({ checkCondition: false })).toThrow(SingularMatrixError);
      expect(() => ones.solve(b, { assume: "positive-definite" })).toThrow(
        NotPositiveDefiniteError,
      );
    }
  });

  test.each([3, 40])("NaN and Infinity are found at order %i", (n) => {
    const good = hermitian(dtype, n, 2 * n).toMatrix(dtype);
    for (const value of [NaN, -Infinity]) {
      const bad = good.clone().set(2, 1, value);
      const calls = [
        ...ASSUMPTIONS.map((assume) => () => bad.solve(good, { assume })),
        ...["inverse", "determinant", "slogdet", "lu", "cholesky", "choleskyPivoted", "ldl"]
          .concat("qr", "lq", "qrPivoted")
          .map((name) => () => bad[name]()),
        () => good.solve(bad),
        () => good.lu().solve(bad),
        () => good.qr().solve(bad),
        () => good.solveTriangular(bad),
        () => bad.solveTriangular(good, { lower: true }),
        () => bad.inverseTriangular({ lower: true, unitDiagonal: true }),
        () => bad.lstsq(good),
        () => good.lstsq(bad),
      ];
      for (const call of calls) {
        expect(thrownBy(call)).toBeInstanceOf(NonFiniteError);
        expect(thrownBy(call)).toMatchObject({ row: 2, col: 1 });
      }
    }
  });

  describe.each([false, true])("a triangle with lower: %s", (lower) => {
    test.each([false, true])("and unitDiagonal: %s is all that is read", async (unitDiagonal) => {
      const isOutside = (i, j) => (lower ? i < j : i > j);
      for (const n of ORDERS) {
        const part = weighted(randomDense(dtype, n, n), (i, j) => (isOutside(j, i) ? 0.25 : 0));
        const a = Dense.of(part.plus(Dense.identity(n), unitDiagonal ? 1 : 3).toMatrix(dtype));
        const given = poisoned(a, dtype, (i, j) => isOutside(i, j) || (unitDiagonal && i === j));
        const options = { lower, unitDiagonal };
        for (const b of [1, 5].map((k) => randomMatrix(dtype, n, k, 2))) {
          expect(ratio(a, given.solveTriangular(b, options), b)).toBeLessThan(30);
          const x = await given.solveTriangularAsync(b, { ...options, adjoint: true });
          expect(ratio(a.adjoint(), x, b)).toBeLessThan(30);
        }
        const inverse = given.transpose().t().inverseTriangular(options);
        expect(inverseRatio(a, inverse, dtype)).toBeLessThan(30);
        expectZeros(inverse, isOutside);
      }
    });
  });
});

test("a triangle with a zero on its diagonal is singular", () => {
  const a = DMatrix.ones(6, 6).set(4, 4, 0);
  expect(() => a.solveTriangular(a)).toThrow(SingularMatrixError);
  expect(() => a.inverseTriangular({ lower: true })).toThrow(SingularMatrixError);
  expect(a.inverseTriangular({ unitDiagonal: true }).get(0, 1)).toBe(-1);
});

test("a large row does not mislead the pivoting", () => {
  const a = DMatrix.fromRows([
    [1, 1e20],
    [1, 1],
  ]);
  const b = DMatrix.fromRows([[1e20], [2]]);
  for (const x of [a.solve(b), a.solve(b, { checkCondition: false }), a.lu().solve(b)]) {
    expect(x.toArray()).toEqual([[1], [1]]);
  }
});

test("a solution may span the whole range", () => {
  const a = DMatrix.fromDiag([2 ** -900, 2 ** 900]);
  expect(a.solve(DMatrix.ones(2, 1)).toArray()).toEqual([[2 ** 900], [2 ** -900]]);
});

test("orders up to 4 never need the addon", () => {
  const program = `
    const { DMatrix } = require("householder");
    const outcome = (call) => { try { call(); return "done"; } catch (error) { return error.name; } };
    const found = new Set();
    for (const dtype of ${JSON.stringify(FLOATS)}) {
      const make = (element) => DMatrix.fromFn(4, 4, element, { dtype });
      const b = make((i, j) => i - j);
      const good = (i, j) => (i === j ? 5 : 1);
      const elements = {
        good,
        scaled: (i, j) => good(i, j) * 1e-5 ** (i + j),
        singular: (i, j) => i + j,
        nan: (i, j) => (i === 2 ? NaN : j),
      };
      for (const [name, element] of Object.entries(elements)) {
        const a = make(element);
        const calls = [() => a.solve(b), () => a.solve(b, { assume: "hermitian" }), () => a.inverse()];
        for (const call of calls) found.add(name + " " + outcome(call));
        found.add(name + " determinant " + outcome(() => [a.determinant(), a.slogdet()]));
      }
    }
    console.log([...found].join());`;
  const usual = { HOUSEHOLDER_ALGORITHMS: "auto", HOUSEHOLDER_TUNING: "" };
  const env = { ...process.env, ...usual, HOUSEHOLDER_ADDON: "missing.node" };
  const output = execFileSync(process.execPath, ["-e", program], { env, encoding: "utf8" });
  expect(output.trim().split(",")).toEqual([
    ...["good done", "good determinant done", "scaled done", "scaled determinant done"],
    ...["singular SingularMatrixError", "singular determinant done"],
    ...["nan NonFiniteError", "nan determinant NonFiniteError"],
  ]);
});

test("wrong arguments get typed errors", () => {
  const [a, b] = [DMatrix.identity(3), DMatrix.ones(3, 1)];
  expect(() => DMatrix.ones(3, 2).solve(b)).toThrow(/square.*lstsq/);
  expect(() => DMatrix.ones(3, 2).inverse()).toThrow(/square.*pinv/);
  expect(() => DMatrix.ones(3, 2).determinant()).toThrow(ShapeError);
  expect(() => a.solve(DMatrix.ones(2, 1))).toThrow(ShapeError);
  expect(() => a.solve(b.astype("float32"))).toThrow(/astype/);
  expect(() => a.astype("int32").determinant()).toThrow(DTypeError);
  expect(() => a.solve([[1], [2], [3]])).toThrow(ArgumentError);
  expect(() => a.solve(b, { assume: "banded" })).toThrow(ArgumentError);
  expect(() => a.inverse({ checkCondition: 0 })).toThrow(ArgumentError);
});
