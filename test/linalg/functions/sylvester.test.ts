import {
  DMatrix,
  LimitError,
  SingularMatrixError,
  solveLyapunov,
  solveSylvester,
} from "householder";
import { describe, expect, test } from "vitest";
import { Dense, FLOATS, roundoff } from "../../support/dense.js";
import * as m from "./support.js";

describe.each(FLOATS)("in %s", (dtype) => {
  const sylvester = (a, b, c) =>
    solveSylvester(a.toMatrix(dtype), b.toMatrix(dtype), c.toMatrix(dtype));
  const lyapunov = (a, q) => solveLyapunov(a.toMatrix(dtype), q.toMatrix(dtype));
  const ratio = (a: Dense, b: Dense, c: Dense, solution) => {
    const x = Dense.of(solution);
    const residual = a.times(x).plus(x.times(b)).minus(c).norm();
    return residual / (a.norm() + b.norm()) / x.norm() / roundoff(dtype);
  };

  test.each([
    [1, 1],
    [1, 6],
    [6, 1],
    [2, 2],
    [16, 17],
    [33, 40],
    [70, 9],
    [5, 66],
  ])("solveSylvester has a small residual for a %i×%i solution", (rows, cols) => {
    const [a, b] = [m.random(dtype, rows, rows, 1), m.random(dtype, cols, cols, 2)];
    const c = m.random(dtype, rows, cols, 3);
    expect(ratio(a, b, c, sylvester(a, b, c))).toBeLessThan(30);
  });

  test.each([1, 2, 7, 17, 50])("solveLyapunov has a small residual at order %i", (n) => {
    const [a, q] = [m.random(dtype, n, n, 4), m.random(dtype, n, n, 5)];
    expect(ratio(a, a.adjoint(), q, lyapunov(a, q))).toBeLessThan(30);
    const hermitian = q.plus(q.adjoint());
    const x = Dense.of(lyapunov(a, hermitian));
    expect(ratio(a, a.adjoint(), hermitian, x)).toBeLessThan(30);
    expect(x.minus(x.adjoint()).norm()).toBe(0);
  });

  test("defective coefficients give the known solution", () => {
    const [a, b] = [m.disguised(m.jordan(6, 2)), m.jordan(4, 3).adjoint()];
    const x = m.random(dtype, 6, 4);
    expect(m.ulps(sylvester(a, b, a.times(x).plus(x.times(b))), x)).toBeLessThan(100);
  });

  test("the covariance of a damped oscillator", () => {
    const x = lyapunov(
      m.rowsOf([
        [0, 1],
        [-4, -0.5],
      ]),
      m.diagonal(0, -1),
    );
    expect(m.ulps(x, m.diagonal(0.25, 1))).toBeLessThan(100);
  });

  test("stiff triangular coefficients are solved to each element", () => {
    const x = sylvester(m.diagonal(2 ** 70, 1), m.diagonal(3), m.rowsOf([[1], [1]]));
    expect(m.elementUlps(x, m.rowsOf([[2 ** -70], [0.25]]))).toBeLessThan(2);
  });

  test("the scale of the equation does not matter", () => {
    const [a, b, c] = [1, 2, 3].map((seed) => m.random(dtype, 5, 5, seed));
    for (const scale of roundoff(dtype) > 1e-10 ? [2 ** -100, 2 ** 100] : [2 ** -950, 2 ** 950]) {
      const x = sylvester(a.scaled(scale), b.scaled(scale), c.scaled(scale));
      expect(ratio(a, b, c, x)).toBeLessThan(30);
    }
  });

  test("coefficients at the ends of the range give the solution", () => {
    const isSingle = roundoff(dtype) > 1e-10;
    for (const size of isSingle ? [3e38, 2 ** -147] : [1e308, 2 ** -1072]) {
      const a = m.diagonal(size);
      expect(m.ulps(sylvester(a, a, a), m.diagonal(0.5))).toBeLessThan(2);
      expect(m.ulps(lyapunov(a, a), m.diagonal(0.5))).toBeLessThan(2);
      for (const n of [2, 30]) {
        const full = new Dense(n, n, (i, j) => (i > j ? -size : size));
        expect(m.ulps(sylvester(full, full, full), Dense.identity(n).scaled(0.5))).toBeLessThan(
          30 * n,
        );
      }
    }
  });

  test("a shared eigenvalue is refused, whatever the right-hand side", () => {
    const pairs = [
      [m.diagonal(1, 2), m.diagonal(-2, 5)],
      [new Dense(2, 2), new Dense(2, 2)],
      [m.rotation(1), m.rotation(1, -1)],
      [m.random(dtype, 40), m.random(dtype, 40).scaled(-1)],
      [m.disguised(m.jordan(4, 1)), m.diagonal(-1, 7)],
      ...[1, 2, 3, 4, 5, 6].map((seed) => [
        m.disguised(m.diagonal(1, 2, 3), seed),
        m.disguised(m.diagonal(-3, 4), seed),
      ]),
    ];
    for (const [a, b] of pairs) {
      for (const c of [m.random(dtype, a.nrows, b.nrows), new Dense(a.nrows, b.nrows)]) {
        expect(() => sylvester(a, b, c)).toThrow(SingularMatrixError);
      }
    }
    const undamped = m.rowsOf([
      [0, 1],
      [-4, 0],
    ]);
    expect(() => lyapunov(undamped, Dense.identity(2))).toThrow(/no unique solution.*eigenvalue/);
  });

  test("a zero eigenvalue that rounding hides is refused", () => {
    const singular = [
      [
        [0, 1, 0],
        [1, -1, 1],
        [2, 0, 2],
      ],
      [
        [1, 0, 0, -1],
        [0, 1, 0, -1],
        [1, 0, 0, -1],
        [0, 2, 1, 0],
      ],
      [
        [-1, 1, 0, 1],
        [-1, 0, 1, 2],
        [-1, 2, -1, 0],
        [0, 0, -1, 1],
      ],
    ];
    for (const a of singular.map(m.rowsOf)) {
      expect(() => lyapunov(a, Dense.identity(a.nrows))).toThrow(SingularMatrixError);
    }
  });

  test("empty equations have empty solutions", () => {
    expect(sylvester(new Dense(0, 0), Dense.identity(3), new Dense(0, 3)).size()).toEqual([0, 3]);
    expect(sylvester(Dense.identity(3), new Dense(0, 0), new Dense(3, 0)).size()).toEqual([3, 0]);
    expect(lyapunov(new Dense(0, 0), new Dense(0, 0)).size()).toEqual([0, 0]);
  });
});

test("a solution that overflows is refused", () => {
  const tiny = DMatrix.fromRows([[1e-200]]);
  expect(() => solveSylvester(tiny, tiny, DMatrix.fromRows([[1e200]]))).toThrow(LimitError);
});
