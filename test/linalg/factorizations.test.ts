import { inspect } from "node:util";
import {
  backendInfo,
  complex,
  configure,
  DMatrix,
  NotPositiveDefiniteError,
  ShapeError,
  SingularMatrixError,
  SMatrix,
} from "householder";
import { describe, expect, onTestFinished, test } from "vitest";
import { hasFloatTiles } from "../../lib/algorithms/auto/products.js";
import {
  backwardErrorRatio,
  Dense,
  FLOATS,
  isComplexType,
  randomMatrix,
  residualRatio,
  roundoff,
} from "../support/dense.js";
import { onEachThreadCount } from "../support/exact.js";
import {
  expectZeros,
  extremeScales,
  hermitian,
  isSingle,
  layoutsOf,
  poisoned,
  randomDense,
  reordered,
  thrownBy,
  weighted,
  withEigenvalues,
  withRank,
} from "../support/problems.js";

const ORDERS = [0, 1, 2, 4, 5, 6, 15, 16, 17, 31, 32, 33, 65, 95, 97];
const RECTANGLES = [
  [0, 3],
  [3, 0],
  [1, 7],
  [7, 1],
  [2, 3],
  [4, 3],
  [40, 70],
  [130, 33],
  [33, 130],
];
const isAbove = (i, j) => i < j;

const hasOwnCholesky = () => backendInfo().algorithms === "auto" && hasFloatTiles();

describe.each(FLOATS)("in %s", (dtype) => {
  const asScalar = (value) => (isComplexType(dtype) ? complex(value) : value);
  const lowerOf = (a: Dense) => poisoned(a, dtype, isAbove);

  function expectLu(a, { l, u, p, permutation, numSwaps }, scale = 1) {
    const product = Dense.of(l).times(Dense.of(u).scaled(1 / scale));
    const permuted = reordered(Dense.of(a), permutation.indices);
    expect(residualRatio(permuted.scaled(1 / scale), product, dtype)).toBeLessThan(30);
    expect(p.equals(permutation.toMatrix({ dtype }))).toBe(true);
    expect(permutation.sign).toBe(numSwaps % 2 === 0 ? 1 : -1);
    expect(l.ncols).toBe(Math.min(a.nrows, a.ncols));
    expect(l.norm("max")).toBeLessThanOrEqual(isComplexType(dtype) ? 1.4143 : 1);
    expect([...l.diagonal()]).toEqual(Array(l.ncols).fill(asScalar(1)));
    expectZeros(l, isAbove);
    expectZeros(u, (i, j) => i > j);
  }

  function expectLdl(a: Dense, { l, d, permutation }, scale = 1) {
    const middle = Dense.of(d).scaled(1 / scale);
    const product = Dense.of(l).times(middle).times(Dense.of(l).adjoint());
    const { indices } = permutation;
    expect(residualRatio(reordered(a, indices, indices), product, dtype)).toBeLessThan(30);
    expect(middle.minus(middle.adjoint()).norm()).toBe(0);
    expectZeros(l, isAbove);
    expectZeros(d, (i, j) => Math.abs(i - j) > 1);
  }

  function expectRoot(a: Dense, l, scale = 1) {
    const root = Dense.of(l).scaled(1 / Math.sqrt(scale));
    expect(residualRatio(a, root.times(root.adjoint()), dtype)).toBeLessThan(30);
    expectZeros(l, isAbove);
  }

  test("lu factors every shape and rank", async () => {
    for (const [m, n] of [...ORDERS.map((n) => [n, n]), ...RECTANGLES]) {
      const a = randomMatrix(dtype, m, n);
      expectLu(a, a.lu());
      const deficient = withRank(dtype, m, n, Math.min(m, n) >> 1).toMatrix(dtype);
      expectLu(deficient, await deficient.luAsync());
    }
  });

  test("cholesky and ldl read the lower triangle", async () => {
    for (const n of ORDERS) {
      const definite = hermitian(dtype, n, 2 * n);
      expectRoot(definite, lowerOf(definite).cholesky().l);
      const hollow = weighted(hermitian(dtype, n), (i, j) => (i === j ? 0 : 1));
      expectLdl(hollow, await lowerOf(hollow).ldlAsync());
      expectLdl(hermitian(dtype, n), lowerOf(hermitian(dtype, n)).ldl());
    }
  });

  test("choleskyPivoted finds the rank", async () => {
    for (const [n, rank] of [
      [0, 0],
      [1, 1],
      [3, 0],
      [4, 2],
      [30, 30],
      [63, 20],
      [90, 70],
    ]) {
      const a = withEigenvalues(dtype, n, (i) => (i < rank ? 1 + i / n : 0));
      const result = await lowerOf(a).choleskyPivotedAsync();
      const { indices } = result.permutation;
      expect([result.rank, ...result.l.size()]).toEqual([rank, n, rank]);
      expectRoot(reordered(a, indices, indices), result.l);
    }
    const graded = DMatrix.fromDiag([1e-3, 4, 1], { dtype });
    expect([0, 0.01, 2, 4].map((tol) => graded.choleskyPivoted({ tol }).rank)).toEqual([
      3, 2, 1, 0,
    ]);
  });

  test("any view gives the same factors", () => {
    for (const n of [3, 40]) {
      const a = hermitian(dtype, n, 2 * n).toMatrix(dtype);
      for (const name of ["lu", "cholesky", "choleskyPivoted", "ldl"]) {
        for (const view of layoutsOf(a)) expect(view[name]().l.equals(a[name]().l)).toBe(true);
      }
    }
  });

  test.each([3, 40])("elements may be near overflow or underflow at order %i", (n) => {
    const a = hermitian(dtype, n, 2 * n).scaled(1 / 32);
    for (const scale of extremeScales(dtype)) {
      const scaled = a.scaled(scale).toMatrix(dtype);
      expectLu(scaled, scaled.lu(), scale);
      expectRoot(a, scaled.cholesky().l, scale);
      expectLdl(a, scaled.ldl(), scale);
      const { l, permutation } = scaled.choleskyPivoted();
      expectRoot(reordered(a, permutation.indices, permutation.indices), l, scale);
      for (const name of ["lu", "cholesky", "ldl"]) {
        expect(scaled[name]().rcond() / a.toMatrix(dtype)[name]().rcond()).toBeCloseTo(1, 3);
      }
    }
  });

  test("a subnormal pivot is divided by", () => {
    const tiny = isSingle(dtype) ? 2 ** -140 : 2 ** -1060;
    const a = weighted(hermitian(dtype, 20, 40), (_, j) => (j === 0 ? tiny : 1)).toMatrix(dtype);
    expectLu(a, a.lu());
  });

  test.each(["lu", "cholesky", "ldl"])("%s solves, inverts and estimates", async (name) => {
    for (const n of [1, 3, 20, 70]) {
      const dense =
        name === "lu" ? randomDense(dtype, n, n) : hermitian(dtype, n, name === "ldl" ? 0 : 2 * n);
      const [a, b] = [dense.toMatrix(dtype), randomMatrix(dtype, n, 3, 2)];
      const result = a[name]();
      const { solve, solveAsync, inverse, rcond } = result;
      result.l.set(0, 0, NaN);
      const ratio = (m, x, side) => backwardErrorRatio(m, Dense.of(x), Dense.of(side), dtype);
      expect(ratio(Dense.of(a), solve(b), b)).toBeLessThan(30);
      expect(ratio(Dense.of(a).adjoint(), await solveAsync(b, { adjoint: true }), b)).toBeLessThan(
        30,
      );
      expect(ratio(Dense.of(a), inverse(), Dense.identity(n)) / n).toBeLessThan(30);
      const overestimate = rcond() * dense.norm() * Dense.of(inverse()).norm();
      expect(overestimate).toBeGreaterThan(0.99);
      expect(overestimate).toBeLessThan(10);
    }
  });

  test.each([1, 3, 4, 5, 40])(
    "the determinant at order %i is the product of the eigenvalues",
    (n) => {
      for (const sign of [1, -1]) {
        const eigenvalues = Array.from({ length: n }, (_, i) => (i % 2 ? 1 : sign) * (1 + i / n));
        const exact = eigenvalues.reduce((product, value) => product * value);
        const a = withEigenvalues(dtype, n, (i) => eigenvalues[i]).toMatrix(dtype);
        for (const source of [a, a.lu(), a.ldl(), ...(sign > 0 ? [a.cholesky()] : [])]) {
          const { sign: phase, logAbs } = source.slogdet();
          const found = new Dense(2, 1, (i) => (i === 0 ? source.determinant() : phase));
          const error = Math.hypot(found.re[0] / exact - 1, found.im[0] / exact);
          const logError = Math.abs(logAbs - Math.log(Math.abs(exact)));
          const signError = Math.abs(found.re[1] - Math.sign(exact));
          expect(Math.max(error, logError, signError) / n / roundoff(dtype)).toBeLessThan(30);
        }
      }
    },
  );

  test("simple determinants are exact", async () => {
    const cases = [
      [
        [
          [2, 0, 0],
          [0, 2, 0],
          [0, 0, 2],
        ],
        8,
      ],
      [
        [
          [0, 1],
          [1, 0],
        ],
        -1,
      ],
      [
        [
          [1, 2],
          [2, 4],
        ],
        0,
      ],
      [[], 1],
    ];
    for (const [rows, value] of cases) {
      const a = DMatrix.fromRows(rows, { dtype });
      const found = [a.determinant(), await a.determinantAsync(), a.lu().determinant()];
      expect(found).toEqual(Array(3).fill(asScalar(value)));
    }
    const singular = DMatrix.ones(7, 7, { dtype });
    expect(singular.slogdet()).toEqual({ sign: asScalar(0), logAbs: -Infinity });
  });

  test("Cholesky is stable with every kind of last panel, and the same on any threads", () => {
    for (const n of [65, 96, 97, 128, 135, 211]) {
      const a = hermitian(dtype, n, 2 * n).toMatrix(dtype);
      const [l, ...others] = onEachThreadCount(() => a.cholesky().l);
      const product = Dense.of(l).times(Dense.of(l).adjoint());
      expect(residualRatio(Dense.of(a), product, dtype)).toBeLessThan(1);
      expect(l.equals(l.tril())).toBe(true);
      if (hasOwnCholesky()) expect(others.map((other) => other.equals(l))).toEqual([true, true]);
    }
  });

  test("a matrix that is not positive definite names its pivot", () => {
    for (const [n, pivot] of [
      [3, 1],
      [20, 17],
      [130, 0],
      [130, 100],
      [257, 128],
      [257, 256],
    ]) {
      const a = hermitian(dtype, n, 2 * n)
        .toMatrix(dtype)
        .set(pivot, pivot, -1);
      const error = thrownBy(() => a.cholesky());
      expect(error).toBeInstanceOf(NotPositiveDefiniteError);
      expect(error).toMatchObject({ pivot, message: expect.stringContaining("ldl") });
      expect(() => a.choleskyPivoted()).toThrow(NotPositiveDefiniteError);
    }
  });
});

test.each([200, 201, 601, 1501])("wider panels factor order %i", (n) => {
  // A product with a vector tests the factors in O(n²).
  const a = randomMatrix("float64", n, n);
  const definite = a.clone();
  for (let i = 0; i < n; i++) definite.set(i, i, n);
  const b = randomMatrix("float64", n, 1, 2);
  const whole = new Dense(n, n, (i, j) => definite.get(Math.max(i, j), Math.min(i, j)));
  const ratio = (m, x) => backwardErrorRatio(m, Dense.of(x), Dense.of(b), "float64");
  expect(ratio(Dense.of(a), a.solve(b))).toBeLessThan(30);
  expect(ratio(Dense.of(a), a.inverse().matmul(b)) / n).toBeLessThan(30);
  expect(ratio(whole, definite.cholesky().solve(b))).toBeLessThan(30);
  expect(ratio(whole, definite.cholesky().inverse().matmul(b))).toBeLessThan(30);
});

test("a determinant overflows only if its value does", () => {
  const [huge, tiny] = [2 ** 1000, 2 ** -1000];
  for (const pairs of [1, 2, 10]) {
    const diagonal = [...Array(pairs).fill(huge), ...Array(pairs).fill(tiny)];
    expect(DMatrix.fromDiag(diagonal).determinant()).toBe(1);
    expect(DMatrix.fromDiag(diagonal).cholesky().determinant()).toBe(1);
  }
  const uneven = DMatrix.fromRows([
    [huge, huge],
    [tiny, 2 * tiny],
  ]);
  expect(uneven.determinant()).toBe(1);
  const large = DMatrix.fromDiag([-huge, huge, huge]);
  expect(large.determinant()).toBe(-Infinity);
  expect(large.slogdet()).toEqual({ sign: -1, logAbs: expect.closeTo(3000 * Math.LN2, 10) });
});

test("a determinant keeps its digits and sign through evenly tiny or huge pivots", () => {
  for (const n of [5, 6, 7, 64, 65]) {
    for (const exponent of [-210, -152, -17, 0, 17, 210]) {
      const pivot = 1.1 * 2 ** exponent;
      const a = DMatrix.identity(n).scale(pivot).reverseRows();
      const sign = (n * (n - 1)) % 4 === 0 ? 1 : -1;
      expect(a.slogdet()).toEqual({ sign, logAbs: expect.closeTo(n * Math.log(pivot), 10) });
    }
  }
});

test("small integer and complex determinants are exact under the auto algorithms", () => {
  // getrf rounds its multipliers, and so leaves this singular matrix a determinant near 1e-15.
  const { algorithms } = backendInfo();
  onTestFinished(() => configure({ algorithms }));
  configure({ algorithms: "auto" });
  expect(
    DMatrix.fromRows([
      [1, 2],
      [3, 4],
    ]).determinant(),
  ).toBe(-2);
  expect(DMatrix.fromFn(3, 3, (i, j) => 1 + 3 * i + j).determinant()).toBe(0);
  const turns = DMatrix.fromDiag(Array(7).fill(complex(0, 2)), { dtype: "complex128" });
  expect(turns.determinant()).toEqual(complex(0, -128));
  expect(turns.slogdet().sign).toEqual(complex(0, -1));
});

test("a singular or rectangular matrix factors, and solving with it throws", () => {
  const singular = DMatrix.ones(6, 6);
  for (const result of [singular.lu(), singular.ldl()]) {
    expect(result.rcond()).toBe(0);
    expect(() => result.solve(singular)).toThrow(SingularMatrixError);
    expect(() => result.inverse()).toThrow(SingularMatrixError);
  }
  const wide = DMatrix.ones(2, 3).lu();
  for (const name of ["inverse", "determinant", "rcond"]) expect(wide[name]).toThrow(ShapeError);
  expect(() => wide.solve(DMatrix.ones(2, 1))).toThrow(ShapeError);
});

test("a result outlives changes to its matrix and the loss of its factors", () => {
  const a = DMatrix.fromFn(40, 40, (i, j) => (i === j ? 4 ** -i : 0));
  const results = [a.lu(), a.cholesky(), a.ldl(), a.qr(), a.qr({ mode: "implicit" })];
  a.set(39, 39, 7);
  for (const result of results) {
    for (const factor of Object.values(result.toJSON()).filter((part) => part.data)) {
      structuredClone(factor.data.buffer, { transfer: [factor.data.buffer] });
    }
    expect(result.solve(DMatrix.ones(40, 1)).get(39)).toBe(4 ** 39);
  }
});

test("a result prints its parts, and keeps each", () => {
  const lu = SMatrix.fromRows([
    [1, 2],
    [3, 4],
  ]).lu();
  expect(inspect(lu)).toMatch(/^Lu \{.*l:.*u:.*p: \[formed when read\].*numSwaps: 1/s);
  expect(Object.keys(JSON.parse(JSON.stringify(lu)))).toEqual([
    "l",
    "u",
    "p",
    "permutation",
    "numSwaps",
  ]);
  expect(lu.l).toBe(lu.l);
  for (const matrix of [lu.l, lu.u, lu.p, lu.inverse()]) expect(matrix).toBeInstanceOf(SMatrix);
});
