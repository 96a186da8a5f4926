import {
  ArgumentError,
  DMatrix,
  DTypeError,
  NonFiniteError,
  ShapeError,
  SingularMatrixError,
  solveDiscreteLyapunov,
  solveDiscreteLyapunovAsync,
  solveDiscreteRiccati,
  solveDiscreteRiccatiAsync,
  solveRiccati,
  solveRiccatiAsync,
} from "householder";
import { describe, expect, test } from "vitest";
import { Dense, FLOATS, randomMatrix, roundoff } from "../../support/dense.js";

const BOUND = 30;
const rows = (...list: number[][]) => DMatrix.fromRows(list);
const one = (value: number) => rows([value]);

/** The terms of an equation sum to 0, within n ε of their sizes. */
function expectCancel(dtype: string, ...terms) {
  const sum = terms.reduce((total, term) => total.add(term));
  const size = terms.reduce((total, term) => total + term.norm(), 0);
  expect(sum.norm() / size / sum.nrows / roundoff(dtype)).toBeLessThan(BOUND);
}

function expectStabilises(isDiscrete: boolean, system, solution) {
  const [a, b, q, r, x] = [...system, solution].map((m) => m.astype("complex128"));
  expect(x.sub(x.h()).norm()).toBe(0);
  const pull = b.h().matmul(isDiscrete ? x.matmul(a) : x);
  const gain = (isDiscrete ? r.add(b.h().matmul(x).matmul(b)) : r).solve(pull);
  const linear = isDiscrete ? [a.h().matmul(x).matmul(a), x.neg()] : [a.h().matmul(x), x.matmul(a)];
  expectCancel(solution.dtype, ...linear, pull.h().matmul(gain).neg(), q);
  const { re, im } = Dense.of(a.sub(b.matmul(gain)).eigvals());
  const edges = re.map((part, i) => (isDiscrete ? Math.hypot(part, im[i]) - 1 : part));
  expect(Math.max(...edges)).toBeLessThan(0);
}

function expectRelative(x, wanted, units = BOUND) {
  expect(x.div(wanted).sub(1).norm("max") / roundoff(x.dtype)).toBeLessThan(units);
}

const SOLVERS = [
  [false, solveRiccati, solveRiccatiAsync],
  [true, solveDiscreteRiccati, solveDiscreteRiccatiAsync],
] as const;

describe.each(FLOATS)("%s", (dtype) => {
  const random = (m: number, n: number, seed: number) => randomMatrix(dtype, m, n, seed);
  const gram = (n: number, seed: number) =>
    random(n, 2 * n, seed).matmul(random(n, 2 * n, seed).h());
  const systemOf = (n: number, m: number) =>
    [random(n, n, 1).mul(2 / Math.sqrt(n)), random(n, m, 2), gram(n, 3), gram(m, 4)] as const;

  test.each([1, 2, 7, 45])("solveDiscreteLyapunov at order %i", async (n) => {
    const a = systemOf(n, 1)[0].h();
    for (const q of [gram(n, 2), random(n, n, 3)]) {
      const x = solveDiscreteLyapunov(a, q);
      expectCancel(dtype, a.matmul(x).matmul(a.h()), x.neg(), q);
      expectCancel(dtype, await solveDiscreteLyapunovAsync(a, q), x.neg());
    }
  });

  test.each(SOLVERS)("random systems, discrete: %s", async (isDiscrete, solve, solveAsync) => {
    for (const [n, m] of [
      [1, 1],
      [3, 1],
      [4, 6],
      [20, 8],
    ]) {
      const system = systemOf(n, m);
      expectStabilises(isDiscrete, system, await solveAsync(...system));
    }
    const system = systemOf(52, 26);
    expectStabilises(isDiscrete, system, solve(...system));
  });

  test.each(SOLVERS)("units do not matter, discrete: %s", (_, solve) => {
    const [a, b, q, r] = systemOf(4, 2);
    const units = (...powers: number[]) =>
      DMatrix.fromDiag(
        powers.map((p) => 2 ** p),
        { dtype },
      );
    const [d, back, e] = [units(20, -7, 0, -22), units(-20, 7, 0, 22), units(15, -15)];
    const between = (left, m, right) => left.matmul(m).matmul(right);
    const x = solve(between(back, a, d), between(back, b, e), between(d, q, d), between(e, r, e));
    expectCancel(dtype, between(back, x, back), solve(a, b, q, r).neg());
  });
});

test("scalar equations, over the whole range", () => {
  const sizes = [1e-60, 1e-9, 1, 1e9, 1e60];
  for (const [a, q, r] of [-2, 0.5, 3].flatMap((a) =>
    sizes.flatMap((q) => sizes.map((r) => [a, q, r])),
  )) {
    const root = Math.sqrt(a * a + q / r);
    const system = [one(a), one(1), one(q), one(r)] as const;
    expectRelative(solveRiccati(...system), a > 0 ? r * (a + root) : q / (root - a));
    const half = (q + r * (a * a - 1)) / 2;
    const other = Math.sqrt(half * half + q * r);
    expectRelative(
      solveDiscreteRiccati(...system),
      half > 0 ? half + other : (q * r) / (other - half),
    );
  }
});

test("closed forms", () => {
  const [shift, input] = [rows([0, 1], [0, 0]), rows([0], [1])];
  expectRelative(solveRiccati(shift, input, rows([1, 0], [0, 2]), one(1)), rows([2, 1], [1, 2]));
  // Both A and R are singular.
  const deadbeat = solveDiscreteRiccati(shift, input, rows([2, 1], [1, 1]), one(0));
  expectRelative(deadbeat, rows([2, 1], [1, 1.5 + Math.sqrt(1.25)]));
  expectRelative(solveRiccati(one(2), one(1), one(0), one(3)), 12);
  expect(solveRiccati(one(-2), one(1), one(0), one(3)).get(0, 0)).toBe(0);
  // An indefinite R, as in H∞ design.
  expectRelative(solveRiccati(one(-2), one(1), one(3), one(-1)), 1);
  expectRelative(solveRiccati(one(-2), DMatrix.zeros(1, 0), one(8), DMatrix.zeros(0, 0)), 2);
  expectRelative(solveDiscreteLyapunov(one(-1 + 2 ** -20), one(1)), 1 / (2 ** -19 - 2 ** -40));
});

test.each([1e-3, 1e-7, 1e-12])("a mode that an input of %d barely reaches", (weak) => {
  const system = [rows([1, 0], [0, -2]), rows([weak], [0]), rows([1, 1], [1, 1]), one(1)] as const;
  const root = Math.sqrt(1 + weak ** 2);
  const corner = 1 / (2 + root);
  const wanted = rows([(1 + root) / weak ** 2, corner], [corner, (1 - (weak * corner) ** 2) / 4]);
  expectRelative(solveRiccati(...system), wanted);
});

test.each(SOLVERS)("no stabilising solution, discrete: %s", (isDiscrete, solve) => {
  const identity = DMatrix.identity(2);
  const { q: turn } = randomMatrix("float64", 2, 2).qr();
  for (const basis of [identity, turn]) {
    const turned = (m) => basis.matmul(m).matmul(basis.t());
    const input = basis.matmul(rows([0], [1]));
    for (const unreached of [2, +isDiscrete]) {
      const a = turned(rows([unreached, 0], [0, -0.5]));
      expect(() => solve(a, input, identity, one(1))).toThrow(SingularMatrixError);
    }
    // An oscillation that costs nothing is never damped.
    const a = turned(rows([0, 1], [-1, 0]));
    expect(() => solve(a, input, identity.mul(0), one(1))).toThrow(/no stabilising solution/);
  }
});

test("solveDiscreteLyapunov refuses eigenvalues whose product is 1", () => {
  const { q: turn } = randomMatrix("float64", 2, 2).qr();
  for (const a of [rows([2, 1], [0, 0.5]), rows([1, 1], [0, 1]), rows([0.6, 0.8], [-0.8, 0.6])]) {
    for (const form of [a, turn.matmul(a).matmul(turn.t())]) {
      expect(() => solveDiscreteLyapunov(form, DMatrix.identity(2))).toThrow(SingularMatrixError);
    }
  }
});

test("bad and empty input", () => {
  const [a, b, empty] = [DMatrix.identity(2), DMatrix.ones(2, 2), DMatrix.zeros(0, 0)];
  expect(() => solveRiccati(a, a, a, b)).toThrow(/r to be invertible/);
  for (const [, solve] of SOLVERS) {
    expect(() => solve(a, a, rows([1, 1], [0, 1]), a)).toThrow(/q to be a Hermitian matrix/);
    expect(() => solve(a, a, a, one(1))).toThrow(ShapeError);
    expect(() => solve(a, a.astype("float32") as never, a, a)).toThrow(DTypeError);
    expect(() => solve(a, b.mul(Infinity), a, a)).toThrow(NonFiniteError);
    expect(() => solve(a, a, a, 1 as never)).toThrow(ArgumentError);
    expect(solve(empty, empty, empty, empty).size()).toEqual([0, 0]);
  }
  expect(solveDiscreteLyapunov(empty, empty).size()).toEqual([0, 0]);
});
