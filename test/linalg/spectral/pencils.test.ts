import {
  ArgumentError,
  DMatrix,
  DTypeError,
  NonFiniteError,
  ShapeError,
  SingularMatrixError,
} from "householder";
import { describe, expect, test } from "vitest";
import { Dense, FLOATS, randomMatrix } from "../../support/dense.js";
import {
  BOUND,
  checkSchur,
  columnOf,
  extremeScales,
  problem,
  setDistance,
  ulp,
} from "./support.js";

const SORTS = [
  ["left", ({ re }) => re < 0],
  ["right", ({ re }) => re > 0],
  ["inside", ({ re, im }) => Math.hypot(re, im) < 1],
  ["outside", ({ re, im }) => Math.hypot(re, im) > 1],
  [({ im }) => Math.abs(im) > 0.3, ({ im }) => Math.abs(im) > 0.3],
] as const;

function expectSorted(values, count: number, isChosen) {
  const chosen = Array.from({ length: values.nrows }, (_, i) => isChosen(values.get(i)));
  expect(chosen).toEqual(chosen.map((_, i) => i < count));
}

/** ‖residual‖ / (n ulp size) is within LAPACK's bound. */
function expectSmall(residual, size: number) {
  expect(residual.norm() / size / residual.nrows / ulp(residual.dtype)).toBeLessThan(BOUND);
}

describe.each(FLOATS)("%s", (dtype) => {
  test.each([1, 2, 13, 101])("qz and eig of a random pencil of order %i", (n) => {
    const [a, b] = [randomMatrix(dtype, n, n, 1).t(), randomMatrix(dtype, n, n, 2)];
    for (const [sort, isChosen] of n > 100 ? SORTS.slice(0, 1) : SORTS) {
      const output = sort === "inside" ? "complex" : "real";
      const { q, z, s, t, alpha, beta, count } = a.qz(b, { sort, output });
      expectSmall(q.matmul(s).matmul(z.h()).sub(a.astype(s.dtype)), a.norm());
      expectSmall(q.matmul(t).matmul(z.h()).sub(b.astype(s.dtype)), b.norm());
      expectSorted(alpha.div(beta), count, isChosen);
      const logProduct = (column) =>
        columnOf(column).reduce((sum, x) => sum + Math.log(Math.abs(x)), 0);
      expect(logProduct(beta)).toBeCloseTo(logProduct(t.diagonal()), 2);
    }
    const { eigvals, alpha, beta, leftEigvecs: u, rightEigvecs: v } = a.eig({ b });
    const [x, y] = [a.astype(v.dtype), b.astype(v.dtype)];
    const weighted = (m, column) => m.mul(column.t(), { broadcast: true });
    const size = a.norm() * b.norm();
    expectSmall(weighted(x.matmul(v), beta).sub(weighted(y.matmul(v), alpha)), size);
    expectSmall(
      weighted(u.h().matmul(x).t(), beta).sub(weighted(u.h().matmul(y).t(), alpha)),
      size,
    );
    expectSmall(eigvals.mul(beta).sub(alpha), alpha.norm());
    expect(v.norm() ** 2).toBeCloseTo(n, 3);
  });

  test("known eigenvalues, an infinite one included, at any scale", () => {
    const [x, y] = [1, 2].map((seed) => randomMatrix(dtype, 4, 4, seed).qr().q);
    const mixed = (diagonal) => x.matmul(DMatrix.fromDiag(diagonal, { dtype })).matmul(y);
    const wanted = new Dense(4, 1, (i) => [0.5, -2, 3, 0][i]);
    for (const scale of [1, ...extremeScales(dtype)]) {
      const values = mixed([1, -2, 3, 0])
        .mul(scale)
        .eigvals({ b: mixed([2, 1, 1, 1]).mul(scale) });
      expect(setDistance(Dense.of(values), wanted) / ulp(dtype)).toBeLessThan(4 * BOUND);
    }
    const [a, b] = [DMatrix.fromDiag([-1, 6], { dtype }), DMatrix.fromDiag([0, 2], { dtype })];
    const { eigvals, beta } = a.eig({ b });
    expect([columnOf(eigvals), columnOf(beta)].flat()).toEqual([Infinity, 3, 0, 2]);
    expect(SORTS.slice(0, 4).map(([sort]) => a.qz(b, { sort }).count)).toEqual([0, 1, 0, 2]);
  });

  test("a singular pencil is refused, but not a graded one", () => {
    const n = 7;
    const [x, y] = [1, 2].map((seed) => randomMatrix(dtype, n, n, seed).qr().q);
    const band = (first: number, second: number) =>
      DMatrix.fromFn(n, n, (i, j) => +(i < 3 ? j === i + first : j > 3 && i === j - second), {
        dtype,
      });
    const shared = [3, 4].map((seed) =>
      randomMatrix(dtype, n, n - 1, seed).matmul(y.rows(1, n - 1)),
    );
    // Kronecker blocks have no null vector in common.
    const blocks = [band(0, 0), band(1, 1)].map((m) => x.matmul(m).matmul(y));
    for (const [a, b] of [shared, blocks, [x.mul(0), x.mul(0)]]) {
      expect(() => a.eig({ b })).toThrow(SingularMatrixError);
      expect(() => a.eigvals({ b })).toThrow(/^eigvals: a singular pencil/);
      expect(() => a.qz(b)).toThrow(SingularMatrixError);
    }
    const graded = (last: number) => DMatrix.fromDiag([1, last * 2 ** -70], { dtype });
    expect(columnOf(graded(6).eigvals({ b: graded(2) }))).toEqual([1, 3]);
  });

  test.each([1, 2, 30])("schur sorts at order %i, and at any scale", (n) => {
    const a = Dense.of(randomMatrix(dtype, n, n)).scaled(3 / Math.sqrt(n));
    for (const [sort, isChosen] of SORTS) {
      for (const output of ["real", "complex"] as const) {
        const p = problem(a, dtype);
        const form = p.matrix.schur({ sort, output });
        checkSchur(p, output, form);
        expectSorted(form.eigvals, form.count, isChosen);
      }
    }
    for (const scale of extremeScales(dtype)) {
      const isChosen = ({ re }) => re > scale / 4;
      const { eigvals, count } = problem(a, dtype, scale).matrix.schur({ sort: isChosen });
      expectSorted(eigvals, count, isChosen);
    }
  });
});

const turn = DMatrix.fromRows([
  [3, 1, 1],
  [0, 0, -1],
  [0, 1, 0],
]);

test("choosing one of a real form's conjugate pair chooses both", () => {
  const sort = ({ im }) => im < -0.5;
  const b = DMatrix.identity(3);
  expect([turn.schur({ sort }).count, turn.qz(b, { sort }).count]).toEqual([2, 2]);
  const options = { sort, output: "complex" } as const;
  expect([turn.schur(options).count, turn.qz(b, options).count]).toEqual([1, 1]);
});

test("a predicate may use the library, and what it throws comes through", async () => {
  const sort = ({ re }) => turn.inverse().get(0, 0) * re > 0.5;
  expect((await turn.schurAsync({ sort })).count).toBe(1);
  const fail = () => {
    throw new RangeError("mine");
  };
  expect(() => turn.schur({ sort: fail })).toThrow(RangeError);
  await expect(turn.qzAsync(turn, { sort: fail })).rejects.toThrow(RangeError);
});

test("empty matrices", () => {
  const a = DMatrix.zeros(0, 0);
  expect([a.qz(a, { sort: "left" }).count, a.schur({ sort: "left" }).count]).toEqual([0, 0]);
  expect(a.eig({ b: a }).alpha.size()).toEqual([0, 1]);
  expect(DMatrix.zeros(0, 2).polar().p.toColMajor()).toEqual(new Float64Array(4));
});

test("bad input", () => {
  expect(() => turn.qz(DMatrix.identity(2))).toThrow(ShapeError);
  expect(() => turn.qz(undefined)).toThrow(ArgumentError);
  expect(() => turn.eig({ b: turn.astype("float32") as never })).toThrow(DTypeError);
  expect(() => turn.eigvals({ b: turn.mul(NaN) })).toThrow(NonFiniteError);
  expect(() => turn.schur({ sort: "toString" as never })).toThrow(/sort to be a function or one/);
  expect(() => turn.polar({ side: "top" as never })).toThrow(ArgumentError);
});
