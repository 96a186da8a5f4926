import { DMatrix } from "householder";
import { describe, expect, test } from "vitest";
import { Dense, FLOATS, randomMatrix, roundoff } from "../support/dense.js";
import {
  extremeScales,
  forwardError,
  isSingle,
  layoutsOf,
  randomDense,
  weighted,
  withCondition,
  withRank,
  withSingularValues,
} from "../support/problems.js";

const SHAPES = [
  [1, 1],
  [5, 1],
  [1, 5],
  [4, 3],
  [20, 20],
  [70, 33],
  [33, 70],
  [400, 12],
  [9000, 4],
  [4, 9000],
];

describe.each(FLOATS)("lstsq in %s", (dtype) => {
  /**
   * A problem whose shortest solution is known. With singular values of 0 and 1, A Aᴴ projects on
   * the range, and the pseudoinverse is Aᴴ; `stretch` then moves the singular values.
   */
  function problem(m, n, rank) {
    const isometry = withSingularValues(dtype, m, n, (i) => (i < rank ? 1 : 0));
    const a = withSingularValues(dtype, m, n, (i) => (i < rank ? 1 + i / rank : 0));
    const noise = randomDense(dtype, m, 2, 3);
    const x = isometry.adjoint().times(randomDense(dtype, m, 2, 4));
    const residual = noise.minus(isometry.times(isometry.adjoint().times(noise))).scaled(1 / m);
    return { a, x, residual, b: a.times(x).plus(residual) };
  }

  test.each(SHAPES)("finds the shortest solution of a %i×%i problem", async (m, n) => {
    const k = Math.min(m, n);
    for (const rank of [k, Math.ceil(k / 2)]) {
      const { a, b, x, residual } = problem(m, n, rank);
      const [matrix, side] = [a.toMatrix(dtype), b.toMatrix(dtype)];
      const later = [false, true].map((refine) => matrix.lstsqAsync(side, { refine }));
      for (const result of [matrix.lstsq(side), ...(await Promise.all(later))]) {
        expect(result.rank).toBe(rank);
        expect(forwardError(result.x, x, dtype) / Math.max(m, n)).toBeLessThan(30);
        expect(result.residualNorms.size()).toEqual([2, 1]);
        const squares = residual.adjoint().times(residual);
        for (const j of [0, 1]) {
          const error = Math.abs(result.residualNorms.get(j) - Math.sqrt(squares.get(j, j).re));
          expect(error / b.norm() / roundoff(dtype)).toBeLessThan(30);
        }
      }
    }
  });

  test.each([
    [0, 0, 1],
    [0, 3, 2],
    [3, 0, 2],
    [3, 2, 0],
    [4, 3, 1],
    [3, 4, 1],
  ])("gives zeros for a %i×%i matrix of zeros and %i right sides", (m, n, k) => {
    for (const refine of [false, true]) {
      const b = DMatrix.ones(m, k, { dtype });
      const { x, rank, residualNorms } = DMatrix.zeros(m, n, { dtype }).lstsq(b, { refine });
      expect(rank).toBe(0);
      expect(x.equals(DMatrix.zeros(n, k, { dtype }))).toBe(true);
      expect([...residualNorms]).toEqual(Array(k).fill(expect.closeTo(Math.sqrt(m), 6)));
    }
  });

  test.each([
    [12, 6],
    [6, 12],
    [2000, 6],
  ])("ignores the scale of a column at %i×%i", (m, n) => {
    const column = (j) => 2 ** ((isSingle(dtype) ? 6 : 80) * (((j * 5) % n) - n / 2));
    for (const rank of [6, 4]) {
      const a = weighted(withRank(dtype, m, n, rank), (_, j) => column(j)).toMatrix(dtype);
      expect(a.lstsq(randomMatrix(dtype, m, 1)).rank).toBe(rank);
    }
    const a = randomDense(dtype, m, n);
    const b = a.times(randomDense(dtype, n, 2, 2));
    const found = weighted(a, (_, j) => column(j))
      .toMatrix(dtype)
      .lstsq(b.toMatrix(dtype)).x;
    const fitted = a.times(weighted(Dense.of(found), column));
    expect(forwardError(fitted, b, dtype) / Math.max(m, n)).toBeLessThan(30);
  });

  test.each([
    [12, 6],
    [6, 12],
    [2000, 6],
  ])("works near overflow and underflow at %i×%i", (m, n) => {
    for (const rank of [6, 4]) {
      const { a, b, x } = problem(m, n, rank);
      for (const scale of extremeScales(dtype).map((s) => s / 2)) {
        for (const refine of [false, true]) {
          const [big, side] = [a, b].map((matrix) => matrix.scaled(scale).toMatrix(dtype));
          const result = big.lstsq(side, { refine });
          expect(result.rank).toBe(rank);
          expect(forwardError(result.x, x, dtype) / Math.max(m, n)).toBeLessThan(30);
          expect(result.residualNorms.isAllFinite()).toBe(true);
        }
      }
    }
  });

  test("takes any view", () => {
    for (const [m, n] of [
      [30, 8],
      [8, 30],
      [900, 8],
    ]) {
      const [a, b] = [randomMatrix(dtype, m, n), randomMatrix(dtype, m, 2, 2)];
      const sides = layoutsOf(b);
      for (const refine of [false, true]) {
        const { x } = a.lstsq(b, { refine });
        layoutsOf(a).forEach((view, i) =>
          expect(view.lstsq(sides[i], { refine }).x.equals(x)).toBe(true),
        );
      }
    }
  });

  test("refines an ill-conditioned problem with a large residual to full precision", () => {
    // Every number here is an exact integer, and differences of order n vanish on the columns.
    const [m, n] = isSingle(dtype) ? [12, 5] : [24, 10];
    const powers = new Dense(m, n, (i, j) => i ** j);
    const weights = [1];
    for (let i = 0; i < n; i++) weights.push((-weights[i] * (n - i)) / (i + 1));
    const ones = new Dense(n, 1, () => 1);
    const b = powers.times(ones).plus(new Dense(m, 1, (i) => weights[i] ?? 0), 1000);
    const turn = (matrix: Dense) =>
      dtype.startsWith("complex")
        ? new Dense(m, matrix.ncols, (i, j) => ({
            re: matrix.get(i, j).re,
            im: -2 * matrix.get(i, j).re,
          }))
        : matrix;
    const [a, side] = [powers, b].map((matrix) => turn(matrix).toMatrix(dtype));
    expect(forwardError(a.lstsq(side, { refine: false }).x, ones, dtype)).toBeGreaterThan(100);
    expect(forwardError(a.lstsq(side, { refine: true }).x, ones, dtype)).toBeLessThan(2);
  });
});

test("a matrix of rank 2 gets the solution of least norm", () => {
  const a = DMatrix.fromRows([
    [1, 2, 3],
    [2, 4, 6],
    [1, 1, 1],
    [3, 5, 7],
  ]);
  const { x, rank } = a.lstsq(DMatrix.fromRows([[1], [2], [3], [4]]));
  expect(rank).toBe(2);
  expect([...x]).toEqual([65 / 21, 37 / 42, -4 / 3].map((value) => expect.closeTo(value, 13)));
});

test("the least norm is that of the unknowns as they are given", () => {
  const a = DMatrix.fromRows([
    [1, 1000],
    [2, 2000],
    [3, 3000],
  ]);
  const { x } = a.lstsq(DMatrix.fromRows([[1], [2], [3]]));
  expect([...x].map((value) => value * 1000001)).toEqual([
    expect.closeTo(1, 10),
    expect.closeTo(1000, 10),
  ]);
});

test("rcond sets the rank", () => {
  const a = withCondition("float64", 30, 4, 1e9).toMatrix("float64");
  const mixed = a.matmul(
    DMatrix.fromFn(4, 4, (i, j) => Math.cos(((i + 0.5) * (j + 0.5) * Math.PI) / 4)),
  );
  const ranks = [0, 3e-8, 3e-5, 0.03, 1].map((rcond) => mixed.lstsq(a, { rcond }).rank);
  expect(ranks).toEqual([4, 3, 2, 1, 0]);
});
