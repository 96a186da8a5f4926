import { ArgumentError, DMatrix, DTypeError, ShapeError, SingularMatrixError } from "householder";
import { expect, test } from "vitest";
import { Dense, FLOATS, randomMatrix, residualRatio } from "../support/dense.js";
import {
  exactMatrix,
  expectElements,
  INTEGERS,
  laidOut,
  productElement,
} from "../support/exact.js";

test.each(INTEGERS)("powers of %s are repeated products", async (dtype) => {
  for (const n of [0, 2, 6]) {
    const a = laidOut(exactMatrix(dtype, n, n, n), "bothReversed");
    let wanted = DMatrix.identity(n, n, { dtype });
    for (let k = 0; k <= 13; k++) {
      const power = k % 3 ? a.matrixPower(k) : await a.matrixPowerAsync(k);
      expectElements(power, n, n, (i, j) => wanted.get(i, j));
      wanted = DMatrix.fromFn(n, n, (i, j) => productElement(wanted, a, i, j), { dtype });
    }
  }
});

test.each(FLOATS)("a negative power of %s undoes the positive one", (dtype) => {
  for (const n of [2, 40]) {
    const a = Dense.identity(n).plus(Dense.of(randomMatrix(dtype, n, n)), 0.2 / n);
    for (const k of [1, 2, 5]) {
      let product = Dense.of(a.toMatrix(dtype).matrixPower(-k));
      for (let i = 0; i < k; i++) product = product.times(a);
      expect(residualRatio(Dense.identity(n), product, dtype)).toBeLessThan(30);
    }
  }
});

test("exponents may exceed 32 bits", () => {
  const shear = DMatrix.fromRows([
    [1, 1],
    [0, 1],
  ]);
  for (const k of [2 ** 32 + 1, Number.MAX_SAFE_INTEGER, -(2 ** 40)])
    expect(shear.matrixPower(k).get(0, 1)).toBe(k);
});

test("the result has storage of its own", () => {
  const a = DMatrix.identity(40);
  const powers = [1, 2, 3, -1, -2].map((k) => a.matrixPower(k));
  a.fill(2).matrixPower(7);
  for (const power of powers) expectElements(power, 40, 40, (i, j) => Number(i === j));
});

test("bad arguments get typed errors", () => {
  const a = DMatrix.ones(2, 2);
  for (const k of [0.5, NaN, Infinity, "2", undefined])
    expect(() => a.matrixPower(k)).toThrow(ArgumentError);
  expect(() => DMatrix.ones(2, 3).matrixPower(1)).toThrow(ShapeError);
  expect(() => a.matrixPower(-2)).toThrow(SingularMatrixError);
  expect(() => a.astype("int32").matrixPower(-1)).toThrow(DTypeError);
});
