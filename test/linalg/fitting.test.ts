// Least squares with weights, a ridge or bounds.
import {
  ArgumentError,
  BandMatrix,
  DMatrix,
  DTypeError,
  NonFiniteError,
  ShapeError,
  StreamingQr,
} from "householder";
import { describe, expect, test } from "vitest";
import { describeWithSciPy, python } from "../io/python.js";
import { Dense, FLOATS, randomMatrix, roundoff } from "../support/dense.js";
import { expectMinimizes } from "../support/least-squares.js";

const SHAPES = [
  [1, 1],
  [12, 5],
  [4, 30],
  [30, 30],
  [1500, 4],
];

describe.each(FLOATS)("weights and a ridge in %s", (dtype) => {
  test.each(SHAPES)("%i×%i", async (m, n) => {
    const [a, b] = [randomMatrix(dtype, n, m).h(), randomMatrix(dtype, m, 2, 2)];
    const weights = Array.from({ length: m }, (_, i) => ((i + 3) % 5) * 2.25);
    for (const options of [{ weights }, { ridge: 0.75 }, { weights, ridge: 40, refine: true }]) {
      const found = a.lstsq(b, options);
      expectMinimizes(a, b, found, options.ridge, options.weights);
      const kept = weights.filter((weight) => weight > 0).length;
      expect(found.rank).toBe(options.ridge ? n : Math.min(kept, n));
      expect(await a.lstsqAsync(b, options)).toEqual(found);
    }
    const vector = DMatrix.fromRows([weights], { dtype: a.lstsq(b).residualNorms.dtype });
    expect(a.lstsq(b, { weights: vector })).toEqual(a.lstsq(b, { weights }));
  });

  test("a ridge far above A leaves every digit of Aᴴ B / ridge", () => {
    const [a, b, ridge] = [randomMatrix(dtype, 9, 4), randomMatrix(dtype, 9, 1, 2), 2 ** 70];
    const wanted = Dense.of(a).adjoint().times(Dense.of(b));
    const error = Dense.of(a.lstsq(b, { ridge }).x).scaled(ridge).minus(wanted);
    expect(error.norm() / wanted.norm()).toBeLessThan(30 * roundoff(dtype));
  });
});

test("a heavy weight acts as a constraint, and the light rows keep their digits", () => {
  // The first two unknowns are to add up to 0, and all three to be near 1, 3 and 5.
  const a = DMatrix.fromFn(3001, 3, (i, j) => Number(i === 3000 ? j < 2 : i % 3 === j));
  const b = DMatrix.fromFn(3001, 1, (i) => (i === 3000 ? 0 : 1 + 2 * (i % 3)));
  const weights = Array.from({ length: 3001 }, (_, i) => (i === 3000 ? 1e22 : 1));
  const { x } = a.lstsq(b, { weights });
  expect(x.sub(DMatrix.fromRows([[-1], [1], [5]])).norm()).toBeLessThan(1e-14);
});

test("a small ridge does not square the condition", () => {
  const a = DMatrix.fromRows([
    [1, 1],
    [1e-9, 0],
    [0, 1e-9],
  ]);
  const { x } = a.lstsq([2, 3e-9, -1e-9], { ridge: 1e-18 });
  expect(x.sub(DMatrix.fromRows([[2], [0]])).norm()).toBeLessThan(1e-6);
});

describe.each(["float32", "float64"] as const)("nnls in %s", (dtype) => {
  /** The conditions of Karush, Kuhn and Tucker. */
  function expectOptimal(given, rightSide) {
    const { x, residualNorms } = given.nnls(rightSide);
    const [a, b, solution] = [given, rightSide, x].map(Dense.of);
    const residual = b.minus(a.times(solution));
    const slack = 30 * (a.norm() * solution.norm() + b.norm()) * roundoff(dtype);
    const slopes = a.adjoint().times(residual).re;
    expect(solution.re.every((value) => value >= 0)).toBe(true);
    const worst = Math.max(
      ...slopes.map((slope, at) => (solution.re[at] > 0 ? Math.abs(slope) : slope)),
    );
    expect(worst).toBeLessThan(slack * a.norm());
    for (let j = 0; j < b.ncols; j++) {
      const length = Math.hypot(...residual.re.subarray(j * b.nrows, (j + 1) * b.nrows));
      expect(Math.abs(residualNorms.get(j) - length)).toBeLessThan(slack);
    }
  }

  test.each([...SHAPES, [150, 140], [60, 200]])("%i×%i", (m, n) => {
    const [a, b] = [randomMatrix(dtype, m, n), randomMatrix(dtype, m, 3, 2)];
    expectOptimal(a, b);
    expectOptimal(a.abs(), b.abs().col(0));
    expectOptimal(a.hcat(a, a.neg(), a.mul(0)), b.col(1));
  });

  test("finds the few columns that made b, whatever their units", () => {
    const unit = (j: number) => 2 ** (10 * (j % 7) - 30);
    const a = randomMatrix(dtype, 60, 20).map((value, _, j) => value * unit(j));
    const wanted = DMatrix.fromFn(20, 1, (j) => (j % 4 === 0 ? 1 / unit(j) : 0), { dtype });
    const { x } = a.nnls(a.matmul(wanted));
    for (let j = 0; j < 20; j++) {
      expect(Math.abs(x.get(j) - wanted.get(j)) * unit(j)).toBeLessThan(30 * roundoff(dtype));
    }
  });
});

test("empty shapes work", () => {
  for (const [m, n, k] of [
    [0, 2, 1],
    [4, 0, 1],
    [4, 2, 0],
  ]) {
    const [a, b] = [DMatrix.ones(m, n), DMatrix.ones(m, k)];
    const weights = new Array(m).fill(1);
    for (const { x, residualNorms } of [a.nnls(b), a.lstsq(b, { weights, ridge: 1 })]) {
      expect([x, residualNorms]).toEqual([DMatrix.zeros(n, k), DMatrix.fromValue(m / 2, k, 1)]);
    }
  }
});

test("bad input gets a typed error", () => {
  const [a, b] = [DMatrix.ones(3, 2), [1, 2, 3]];
  const spoilt = DMatrix.fromRows([
    [1, 2],
    [3, NaN],
    [5, 6],
  ]);
  const refusals = [
    [() => a.lstsq(b, { weights: [1, -2, 1] }), ArgumentError],
    [() => a.lstsq(b, { weights: [1, -2, 1] }), /not negative, got -2 for row 1/],
    [() => a.lstsq(b, { weights: [1, NaN, 1] }), NonFiniteError],
    [() => a.lstsq(b, { weights: [1, 1] }), ShapeError],
    [() => a.lstsq(b, { weights: 2 as never }), ArgumentError],
    [() => a.lstsq(b, { weights: DMatrix.ones(3, 1, { dtype: "float32" }) }), DTypeError],
    [() => a.lstsq(b, { ridge: -1 }), ArgumentError],
    [() => a.lstsq(b, { ridge: Infinity }), ArgumentError],
    [() => spoilt.lstsq(b, { ridge: 1e9 }), /NaN at \(1, 1\)/],
    [() => spoilt.lstsq(b, { weights: [1, 0, 1] }), /NaN at \(1, 1\)/],
    [() => spoilt.nnls(b), /NaN at \(1, 1\)/],
    [() => a.nnls([1, 2]), ShapeError],
    [() => (a.astype("complex128") as never as DMatrix).nnls(b), DTypeError],
  ] as const;
  for (const [call, error] of refusals) expect(call).toThrow(error);
});

describeWithSciPy("SciPy", () => {
  test("agrees on fits, bands and changed factors", () => {
    const [a, b] = [randomMatrix("float64", 40, 12), randomMatrix("float64", 40, 1, 2)];
    const weights = Array.from({ length: 40 }, (_, i) => i % 4);
    const s = a.matmul(a.t()).add(DMatrix.identity(40).mul(30));
    const band = BandMatrix.from(s, 3, 2);
    const ours = [
      a.nnls(b).x,
      a.nnls(b).residualNorms,
      a.lstsq(b, { weights, ridge: 3 }).x,
      new StreamingQr(12).push(a, b).solve().x,
      band.solve(b),
      band.solve(b, { assume: "positive-definite" }),
      band.symeigvals(),
      s.cholesky().update(a).l,
      s.cholesky().downdate(a).l,
    ];
    const code = `
import scipy.linalg as sl, scipy.optimize
a, b, s = (np.reshape(given[k]["data"], (40, -1), order="F") for k in "abs")
b, root = b[:, 0], np.sqrt(given["weights"])
ab = np.array([np.pad(np.diag(s, k), (max(k, 0), max(-k, 0))) for k in range(2, -4, -1)])
result = [np.ravel(r, order="F").tolist() for r in [
    *scipy.optimize.nnls(a, b),
    sl.lstsq(np.vstack([a * root[:, None], 3**0.5 * np.eye(12)]), np.pad(b * root, (0, 12)))[0],
    sl.lstsq(a, b)[0],
    sl.solve_banded((3, 2), ab, b),
    sl.solveh_banded(ab[2:], b, lower=True),
    sl.eigvals_banded(ab[2:], lower=True),
    sl.cholesky(s + a @ a.T, lower=True),
    sl.cholesky(s - a @ a.T, lower=True),
]]`;
    const theirs = python(code, { a, b, s, weights });
    ours.forEach((result, i) => {
      const error = result.sub(DMatrix.fromColSlice(theirs[i], result.nrows, result.ncols));
      expect(error.norm() / result.norm(), `result ${i}`).toBeLessThan(1e-13);
    });
  });
});
