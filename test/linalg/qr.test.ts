import {
  backendInfo,
  ArgumentError,
  DMatrix,
  setNumThreads,
  getNumThreads,
  ShapeError,
  SingularMatrixError,
} from "householder";
import { describe, expect, test } from "vitest";
import {
  Dense,
  FLOATS,
  orthogonalityRatio,
  randomMatrix,
  residualRatio,
} from "../support/dense.js";
import {
  expectZeros,
  extremeScales,
  forwardError,
  layoutsOf,
  randomDense,
  reordered,
  thrownBy,
  withCondition,
  withRank,
} from "../support/problems.js";

const SMALL = [
  [0, 0],
  [0, 3],
  [3, 0],
  [1, 1],
  [1, 6],
  [6, 1],
  [2, 3],
  [4, 4],
  [9, 8],
  [10, 10],
  [11, 10],
  [31, 31],
  [32, 45],
  [33, 33],
  [70, 65],
  [40, 130],
];
/** Either side of TSQR's threshold; with several levels; with more than one block of reflectors. */
const TALL = [
  [8191, 3],
  [8192, 3],
  [9001, 17],
  [4100, 65],
];

describe.each(FLOATS)("in %s", (dtype) => {
  function expectQr(a: Dense, q: Dense, r: Dense, inner = Math.min(a.nrows, a.ncols)) {
    expect(q.ncols).toBe(inner);
    expect(residualRatio(a, q.times(r), dtype)).toBeLessThan(30);
    expect(orthogonalityRatio(q, dtype)).toBeLessThan(30);
    expectZeros(r, (i, j) => i > j);
  }

  test.each(["thin", "full", "implicit"] as const)("qr and lq factor in mode %s", async (mode) => {
    for (const [m, n] of SMALL) {
      const a = randomMatrix(dtype, m, n);
      const inner = mode === "full" ? m : undefined;
      const { q, r, applyQ } = mode === "thin" ? a.qr() : a.qr({ mode });
      const leading = applyQ(DMatrix.identity(m, q.ncols, { dtype }));
      expect(residualRatio(Dense.of(q), Dense.of(leading), dtype)).toBeLessThan(30);
      expectQr(Dense.of(a), Dense.of(q), Dense.of(r), inner);
      const lq = await a.h().lqAsync({ mode });
      expectQr(Dense.of(a), Dense.of(lq.q).adjoint(), Dense.of(lq.l).adjoint(), inner);
    }
  });

  test.each(TALL)("a %i×%i matrix factors, and its Q applies", async (m, n) => {
    const a = randomMatrix(dtype, m, n);
    const { q, r, applyQ } = await a.qrAsync();
    expectQr(Dense.of(a), Dense.of(q), Dense.of(r));
    const padded = r.vcat(DMatrix.zeros(m - n, n, { dtype }));
    expect(
      residualRatio(Dense.of(padded), Dense.of(applyQ(a, { adjoint: true })), dtype),
    ).toBeLessThan(30);
    expect(residualRatio(Dense.of(a), Dense.of(applyQ(padded)), dtype)).toBeLessThan(30);
    expect(a.h().lq().q.equals(q.h())).toBe(true);
  });

  test.each(["qr", "lq"])("%s applies the full Q from either side", async (name) => {
    for (const [m, n] of [
      [0, 2],
      [2, 0],
      [3, 2],
      [70, 40],
      [40, 70],
    ]) {
      const a = randomMatrix(dtype, m, n);
      const q = Dense.of(a[name]({ mode: "full" }).q);
      const { applyQ, applyQAsync } = a[name]({ mode: "implicit" });
      for (const adjoint of [false, true]) {
        const [c, op] = [randomMatrix(dtype, q.nrows, 67, 2), adjoint ? q.adjoint() : q];
        const left = Dense.of(applyQ(c, { adjoint }));
        expect(residualRatio(op.times(Dense.of(c)), left, dtype)).toBeLessThan(30);
        const right = Dense.of(await applyQAsync(c.h(), { side: "right", adjoint }));
        expect(residualRatio(Dense.of(c.h()).times(op), right, dtype)).toBeLessThan(30);
      }
    }
  });

  test("qrPivoted finds the rank", async () => {
    for (const [m, n] of [...SMALL, [300, 20]]) {
      for (const rank of [Math.min(m, n), Math.min(m, n) >> 1]) {
        const a = withRank(dtype, m, n, rank).toMatrix(dtype);
        const result = await a.qrPivotedAsync();
        const permuted = reordered(Dense.of(a), undefined, result.permutation.indices);
        expectQr(permuted, Dense.of(result.q), Dense.of(result.r));
        expect(result.rank).toBe(rank);
      }
    }
    const graded = DMatrix.fromDiag([1e-3, 4, 1], { dtype });
    expect([0, 0.01, 2, 4].map((tol) => graded.qrPivoted({ tol }).rank)).toEqual([3, 2, 1, 0]);
  });

  test("any condition, rank and scale factors", () => {
    for (const [m, n] of [
      [3, 2],
      [40, 30],
      [8200, 3],
    ]) {
      for (const dense of [
        withCondition(dtype, m, n, 1e15),
        withRank(dtype, m, n, n >> 1),
        new Dense(m, n),
      ]) {
        const a = dense.toMatrix(dtype);
        const { q, r } = a.qr();
        expectQr(Dense.of(a), Dense.of(q), Dense.of(r));
      }
      // The 2-norms of the columns are in range, so R is, but their 1-norms may overflow.
      const a = Dense.of(
        randomDense(dtype, m, n)
          .scaled(1 / Math.sqrt(m))
          .toMatrix(dtype),
      );
      for (const scale of extremeScales(dtype)) {
        const scaled = a.scaled(scale).toMatrix(dtype);
        for (const { q, r, permutation } of [scaled.qr(), scaled.qrPivoted()]) {
          const permuted = reordered(a, undefined, permutation?.indices);
          expectQr(permuted, Dense.of(q), Dense.of(r).scaled(1 / scale));
        }
      }
    }
  });

  test("any view gives the same factors", () => {
    const a = randomMatrix(dtype, 40, 35);
    for (const name of ["qr", "lq", "qrPivoted"]) {
      for (const view of layoutsOf(a)) expect(view[name]().q.equals(a[name]().q)).toBe(true);
    }
  });

  test.each(["qr", "lq"])("%s solves in least squares and least norm", async (name) => {
    for (const [m, n] of [
      [3, 3],
      [30, 12],
      [12, 30],
      [8200, 3],
      [3, 8200],
    ]) {
      const dense = randomDense(dtype, m, n);
      // The shortest solution is the one in the range of Aᴴ.
      const exact =
        m < n ? dense.adjoint().times(randomDense(dtype, m, 2, 2)) : randomDense(dtype, n, 2, 2);
      const b = dense.times(exact).toMatrix(dtype);
      const { solve, solveAsync } = dense.toMatrix(dtype)[name]();
      expect(forwardError(solve(b), exact, dtype) / Math.max(m, n)).toBeLessThan(30);
      expect((await solveAsync(b)).equals(solve(b))).toBe(true);
      const deficient = withRank(dtype, m, n, 2).toMatrix(dtype);
      expect(() => deficient[name]().solve(b)).toThrow(SingularMatrixError);
    }
  });
});

test.each([
  [400, 400],
  [401, 600],
  [1510, 1501],
  [50000, 64],
])("wide blocks factor %i×%i", (m, n) => {
  // Products with a vector test the factors in O(m n).
  const a = DMatrix.fromUniformRandom(-1, 1, m, n, { seed: 1 });
  const [x, { q, r }] = [randomMatrix("float64", n, 1), a.qr()];
  const y = r.matmul(x);
  expect(residualRatio(Dense.of(a.matmul(x)), Dense.of(q.matmul(y)), "float64")).toBeLessThan(30);
  expect(residualRatio(Dense.of(y), Dense.of(q.t().matmul(q.matmul(y))), "float64")).toBeLessThan(
    30,
  );
});

test.runIf(backendInfo().algorithms === "auto")(
  "our TSQR gives the same bits on one thread",
  () => {
    const a = randomMatrix("float64", 9000, 20);
    const [threads, { q }] = [getNumThreads(), a.qr()];
    setNumThreads(1);
    try {
      expect(a.qr().q.equals(q)).toBe(true);
    } finally {
      setNumThreads(threads);
    }
  },
);

test("a tall matrix reports its first NaN in column-major order", () => {
  const a = DMatrix.ones(20000, 3).set(5, 2, NaN).set(19000, 1, Infinity);
  const b = DMatrix.ones(20000, 1);
  for (const call of [() => a.qr(), () => a.lstsq(b), () => a.qrPivoted()]) {
    expect(thrownBy(call)).toMatchObject({ row: 19000, col: 1 });
  }
  expect(thrownBy(() => a.t().lq())).toMatchObject({ row: 2, col: 5 });
});

test("wrong arguments get typed errors", () => {
  const a = DMatrix.identity(4, 2);
  expect(() => a.qr({ mode: "economic" })).toThrow(ArgumentError);
  expect(() => a.qr().applyQ(DMatrix.ones(2, 2))).toThrow(/4 rows/);
  expect(() => a.lq().applyQ(DMatrix.ones(2, 4), { side: "right" })).toThrow(/2 columns/);
  expect(() => a.lq().solve(DMatrix.ones(2, 1))).toThrow(ShapeError);
  expect(() => a.qrPivoted({ tol: -1 })).toThrow(ArgumentError);
  expect(() => a.lstsq(a, { rcond: NaN })).toThrow(ArgumentError);
});
