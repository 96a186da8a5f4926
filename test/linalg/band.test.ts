import { inspect } from "node:util";
import {
  ArgumentError,
  BandMatrix,
  complex,
  DMatrix,
  DTypeError,
  IndexError,
  LimitError,
  ParseError,
  ShapeError,
  SingularMatrixError,
  SMatrix,
} from "householder";
import { describe, expect, test } from "vitest";
import { dominant, mirrored, rowsInOrder, withinBand } from "../lapack/support/forms.js";
import {
  backwardErrorRatio,
  Dense,
  FLOATS,
  randomMatrix,
  residualRatio,
  roundoff,
} from "../support/dense.js";

const constant = (n: number, values: number[], offsets = [-1, 0, 1]) =>
  BandMatrix.fromDiagonals(
    values.map((value, i) => new Float64Array(n - Math.abs(offsets[i])).fill(value)),
    offsets,
  );

const expectSolves = (a: Dense, x, b) =>
  expect(backwardErrorRatio(a, Dense.of(x), Dense.of(b), x.dtype)).toBeLessThan(30);

describe.each(FLOATS)("%s", (dtype) => {
  const expectClose = (a: Dense, b: Dense) => expect(residualRatio(a, b, dtype)).toBeLessThan(30);

  describe.each([
    [1, 1, 1],
    [2, 1, 1],
    [30, 1, 1],
    [9, 0, 0],
    [6, 0, 2],
    [6, 1, 0],
    [30, 3, 2],
    [45, 29, 9],
    [70, 68, 67],
  ])("order %i, lower %i, upper %i", (n, lower, upper) => {
    const given = randomMatrix(dtype, n, n);
    const b = randomMatrix(dtype, 3, n, 2).h();

    test("multiplies, solves and factors", async () => {
      const [band, a] = [
        BandMatrix.from(given, lower, upper),
        withinBand(Dense.of(given), lower, upper),
      ];
      expect(Dense.of(band)).toEqual(a);
      expect(Dense.of(band.toDMatrix())).toEqual(a);
      expectClose(a.times(Dense.of(b)), Dense.of(band.matmul(b)));
      expectSolves(a, band.solve(b), b);
      expectSolves(a, band.solve(b, { checkCondition: false }), b);
      const { u, permutation, solve, inverse, rcond, slogdet } = band.lu();
      expectSolves(a, solve(b), b);
      expectSolves(a.adjoint(), solve(b, { adjoint: true }), b);
      expectSolves(a, inverse(), DMatrix.identity(n));
      const ratio = rcond() * a.norm() * Dense.of(inverse()).norm();
      expect(ratio > 0.99 && ratio < 10).toBe(true);
      const dense = a.toMatrix("complex128");
      expect(slogdet().logAbs).toBeCloseTo(dense.slogdet().logAbs, 2);
      // P A U⁻¹ is a unit lower triangle.
      const permuted = rowsInOrder(
        a,
        [...permutation.indices].map((i) => i + 1),
      ).toMatrix("complex128");
      const wide = u.toDMatrix().astype("complex128");
      const l = Dense.of(wide.solveTriangular(permuted.h(), { adjoint: true }).h());
      expect(withinBand(l, 0, n).minus(Dense.identity(n)).norm()).toBeLessThan(
        (30 * n * roundoff(dtype)) / rcond(),
      );

      expect(await band.solveAsync(b)).toEqual(band.solve(b));
      expect(await band.matmulAsync(b)).toEqual(band.matmul(b));
      expect(await (await band.luAsync()).solveAsync(b)).toEqual(solve(b));
      expect(BandMatrix.fromJSON(JSON.stringify(band))).toEqual(band);
    });

    test("the Hermitian methods read the lower half", async () => {
      const spoilt = (a: Dense) =>
        BandMatrix.from(
          new Dense(n, n, (i, j) => (i < j ? NaN : a.get(i, j))).toMatrix(dtype),
          lower,
          upper,
        );
      const half = withinBand(Dense.of(given), lower, 0);
      const [indefinite, definite] = [half, dominant(half)].map((a) => mirrored(a, "L"));
      expectSolves(indefinite, spoilt(half).solve(b, { assume: "hermitian" }), b);
      const values = spoilt(half).symeigvals();
      expectClose(Dense.of(indefinite.toMatrix("complex128").symeigvals()), Dense.of(values));
      expect(await spoilt(half).symeigvalsAsync()).toEqual(values);

      const band = spoilt(dominant(half));
      expectSolves(definite, band.solve(b, { assume: "positive-definite" }), b);
      const { l, solve } = await band.choleskyAsync();
      expect([l.lower, l.upper]).toEqual([Math.min(lower, n - 1), 0]);
      expectClose(definite, Dense.of(l).times(Dense.of(l).adjoint()));
      expectSolves(definite, solve(b), b);
    });
  });

  test("rows and columns of very different sizes are not singular", () => {
    const a = withinBand(dominant(mirrored(Dense.of(randomMatrix(dtype, 12, 12)), "L")), 2, 2);
    const scales = new Dense(12, 12, (i, j) => (i === j ? 2 ** (20 * (i % 3) - 20) : 0));
    const b = randomMatrix(dtype, 12, 1, 2);
    const band = BandMatrix.from(scales.times(a).times(scales).toMatrix(dtype), 2, 2);
    for (const assume of ["general", "hermitian", "positive-definite"] as const) {
      const x = band.solve(scales.times(Dense.of(b)).toMatrix(dtype), { assume });
      expectSolves(a, scales.times(Dense.of(x)).toMatrix(dtype), b);
    }
  });

  test("a matrix on which partial pivoting fails is solved accurately", () => {
    const n = 61;
    const a = new Dense(n, n, (i, j) => (i === j || j === n - 1 ? 1 : i > j ? -1 : 0));
    const [band, b] = [BandMatrix.from(a.toMatrix(dtype), n, n), randomMatrix(dtype, n, 1)];
    expectSolves(a, band.solve(b), b);
    expectSolves(a.adjoint(), band.lu().solve(b, { adjoint: true }), b);
    const determinant = Dense.of({ nrows: 1, ncols: 1, get: () => band.lu().determinant() });
    expect(determinant.re[0] / 2 ** (n - 1)).toBeCloseTo(1, 3);
  });
});

test("a long system is solved, with its condition known", () => {
  const n = 200_000;
  const band = constant(n, [-1, 2, -1]);
  // The solution for ones is a parabola, whose top is the norm of the inverse.
  for (const assume of ["general", "positive-definite"] as const) {
    const x = band.solve(DMatrix.ones(n, 1), { assume });
    for (const i of [0, 777, n / 2]) expect(x.get(i) / (((i + 1) * (n - i)) / 2)).toBeCloseTo(1, 5);
  }
  expect(band.lu().rcond() * ((n * n) / 2)).toBeCloseTo(1, 3);
  expect(band.matmul(DMatrix.ones(n, 1)).norm("one")).toBe(2);
});

test("the second difference has its known eigenvalues", () => {
  const n = 600;
  const exact = DMatrix.fromFn(n, 1, (i) => 2 - 2 * Math.cos(((i + 1) * Math.PI) / (n + 1)));
  expect(constant(n, [-1, 2, -1]).symeigvals().sub(exact).norm("max")).toBeLessThan(120 * 2 ** -53);
});

test("a singular band is refused", () => {
  const b = new Array(61).fill(1);
  const illConditioned = constant(61, [1, -2], [0, 1]);
  expect(() => illConditioned.solve(b)).toThrow(/singular to working precision \(rcond/);
  expect(illConditioned.solve(b, { checkCondition: false }).get(0)).toBe(2 ** 61);
  const singular = constant(61, [1, 0, 1]);
  expect(() => singular.solve(b, { checkCondition: false })).toThrow(SingularMatrixError);
  expect([singular.lu().rcond(), singular.lu().determinant()]).toEqual([0, 0]);
  for (const band of [constant(9, [1, 1.5, 1]), constant(9, [0, 1, 1.5], [-2, -1, 0])]) {
    expect(() => band.cholesky()).toThrow(
      expect.objectContaining({ name: "NotPositiveDefiniteError", pivot: 3 }),
    );
  }
});

test("NaN and Infinity are reported at their place", () => {
  const band = BandMatrix.fromDiagonals(
    [
      [1, NaN],
      [4, 4, 4],
      [1, Infinity],
    ],
    [-1, 0, 1],
  );
  for (const call of [
    () => band.solve([1, 1, 1]),
    () => band.lu(),
    () => band.cholesky(),
    () => band.symeigvals(),
  ]) {
    expect(call).toThrow(expect.objectContaining({ name: "NonFiniteError", row: 2, col: 1 }));
  }
  expect(() => constant(2, [1, 3, 1]).solve([1, NaN])).toThrow(/NaN at \(1, 0\)/);
  expect(band.matmul([1, 1, 1]).get(0)).toBe(5);
});

test("diagonals come in any order and form, and are copied", () => {
  const main = Float64Array.of(1, 2, 3);
  const band = BandMatrix.fromDiagonals([[7], main, DMatrix.fromRows([[4, 5]])], [2, 0, -1]);
  main.fill(0);
  expect(band.toDMatrix()).toEqual(
    DMatrix.fromRows([
      [1, 0, 7],
      [4, 2, 0],
      [0, 5, 3],
    ]),
  );
  expect(inspect(band)).toBe("BandMatrix 3×3 float64, lower 1, upper 2");
  expect(band).not.toEqual(constant(3, [1, 2, 3]));
  expect(band.matmul(SMatrix.ones(3, 1))).toEqual(SMatrix.fromRows([[8], [6], [8]]));
  const interleaved = BandMatrix.fromDiagonals(
    [Float32Array.of(1, 2, 3, 4), [complex(0, 1)]],
    [0, 1],
    { dtype: "complex64" },
  );
  expect([interleaved.get(1, 1), interleaved.get(0, 1)]).toEqual([complex(3, 4), complex(0, 1)]);
});

test("stored JSON opens", () => {
  const stored =
    '{"diagonals":[{"data":[1,2],"nrows":2,"ncols":1},{"data":[3],"nrows":1,"ncols":1}],"offsets":[0,1]}';
  expect(BandMatrix.fromJSON(stored).toDMatrix()).toEqual(
    DMatrix.fromRows([
      [1, 3],
      [0, 2],
    ]),
  );
});

test("empty shapes work", () => {
  for (const band of [
    BandMatrix.fromDiagonals([[]], [0]),
    BandMatrix.from(DMatrix.zeros(0, 0), 2, 1),
  ]) {
    const b = DMatrix.zeros(0, 2);
    expect([band.solve(b), band.matmul(b), band.cholesky().solve(b)]).toEqual([b, b, b]);
    expect([band.symeigvals().nrows, band.lu().determinant(), band.lu().u.nrows]).toEqual([
      0, 1, 0,
    ]);
  }
  expect(constant(3, [1, 3, 1]).solve(DMatrix.zeros(3, 0)).size()).toEqual([3, 0]);
});

test("bad input gets a typed error", () => {
  const band = constant(3, [1, 3, 1]);
  const refusals = [
    [
      () =>
        BandMatrix.fromDiagonals(
          [
            [1, 2],
            [1, 2],
          ],
          [0, 1],
        ),
      ShapeError,
    ],
    [() => BandMatrix.fromDiagonals([[1, 2]], [0, 1]), ShapeError],
    [() => BandMatrix.fromDiagonals([], []), ShapeError],
    [() => BandMatrix.fromDiagonals([[1], [1]], [0, -0]), ArgumentError],
    [() => BandMatrix.fromDiagonals([[1]], [0.5]), ArgumentError],
    [() => BandMatrix.fromDiagonals([[1]], [2 ** 40]), LimitError],
    [() => BandMatrix.fromDiagonals([[1]], [0], { dtype: "int32" as never }), DTypeError],
    [() => BandMatrix.from(DMatrix.ones(2, 3), 1, 1), ShapeError],
    [() => BandMatrix.from(DMatrix.ones(2, 2), -1, 1), ArgumentError],
    [() => BandMatrix.fromJSON("{}"), ParseError],
    [() => Reflect.construct(BandMatrix, [3]), ArgumentError],
    [() => band.get(3, 0), IndexError],
    [() => band.solve([1, 2]), ShapeError],
    [() => band.solve([1, 2, 3], { assume: "upper" as never }), ArgumentError],
    [() => band.matmul(DMatrix.ones(3, 1, { dtype: "float32" }) as never), DTypeError],
    [() => DMatrix.ones(3, 3).matmul(band as never), /toDMatrix/],
  ] as const;
  for (const [call, error] of refusals) expect(call).toThrow(error);
});
