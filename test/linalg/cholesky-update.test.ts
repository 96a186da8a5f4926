import { DMatrix, DTypeError, NonFiniteError, ShapeError } from "householder";
import { describe, expect, test } from "vitest";
import {
  backwardErrorRatio,
  Dense,
  FLOATS,
  randomMatrix,
  residualRatio,
} from "../support/dense.js";

const gram = (x) => Dense.of(x).times(Dense.of(x).adjoint());

describe.each(FLOATS)("%s", (dtype) => {
  test.each([
    [0, 1],
    [1, 1],
    [4, 0],
    [4, 6],
    [50, 3],
  ])("order %i with %i columns", (n, k) => {
    const a = gram(randomMatrix(dtype, n, 2 * n));
    const [x, b] = [randomMatrix(dtype, k, n, 2).h(), randomMatrix(dtype, n, 2, 3)];
    const original = a.toMatrix(dtype).cholesky();
    const before = original.solve(b);
    const updated = original.update(x);
    for (const [{ l, solve, rcond, inverse }, wanted] of [
      [updated, a.plus(gram(x))],
      [updated.downdate(x), a],
    ] as const) {
      expect(residualRatio(wanted, gram(l), dtype)).toBeLessThan(30);
      const { re, im } = Dense.of(l);
      expect(re.every((value, at) => at % n >= Math.floor(at / n) || value === 0)).toBe(true);
      expect(re.every((value, at) => at % (n + 1) !== 0 || (value > 0 && im[at] === 0))).toBe(true);
      expect(backwardErrorRatio(wanted, Dense.of(solve(b)), Dense.of(b), dtype)).toBeLessThan(30);
      const ratio = n === 0 ? rcond() : rcond() * wanted.norm() * Dense.of(inverse()).norm();
      expect(ratio > 0.99 && ratio < 10).toBe(true);
    }
    expect(original.solve(b)).toEqual(before);
  });
});

test("an update may leave a matrix that is only badly scaled", () => {
  const { solve, determinant } = DMatrix.identity(2)
    .cholesky()
    .update([0, 2 ** 100]);
  expect(solve([3, 2 ** 200])).toEqual(DMatrix.fromRows([[3], [1]]));
  expect(determinant()).toBe(2 ** 200);
});

test("an update may take the matrix, but not its factor, beyond the range", () => {
  const { l, slogdet } = DMatrix.identity(2)
    .cholesky()
    .update([2 ** 600, 0]);
  expect(l).toEqual(DMatrix.fromDiag([2 ** 600, 1]));
  expect(slogdet().logAbs / Math.LN2).toBeCloseTo(1200, 9);
});

test("bad input gets a typed error, and the factors stay as they were", () => {
  const factors = DMatrix.fromDiag([4, 4, 4]).cholesky();
  for (const x of [
    [0, 2, 0],
    [1.5, 1.5, 0],
  ]) {
    expect(() => factors.downdate(x)).toThrow(
      expect.objectContaining({ name: "NotPositiveDefiniteError", pivot: 1 }),
    );
  }
  expect(() => factors.update([1, 2])).toThrow(ShapeError);
  expect(() => factors.update([1, NaN, 3])).toThrow(NonFiniteError);
  expect(() => factors.update(DMatrix.ones(3, 1, { dtype: "float32" }) as never)).toThrow(
    DTypeError,
  );
  expect(factors.solve([4, 4, 4])).toEqual(DMatrix.ones(3, 1));
});
