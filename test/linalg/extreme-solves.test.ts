// Finite input on which plain elimination or substitution leaves the range, or loses every digit.
import { DMatrix, LimitError, SingularMatrixError } from "householder";
import { describe, expect, test } from "vitest";
import {
  backwardErrorRatio,
  Dense,
  FLOATS,
  randomMatrix,
  residualRatio,
  roundoff,
} from "../support/dense.js";
import { isSingle, reordered } from "../support/problems.js";

describe.each(FLOATS)("in %s", (dtype) => {
  const matrix = (...rows) => DMatrix.fromRows(rows, { dtype });
  const realParts = (m) => [...Dense.of(m).re];
  const top = isSingle(dtype) ? 128 : 1024;

  test.each([64, 65, 66, 100, 130])("LDL of order %i and rank 1 is finite", (n) => {
    const a = new Dense(n, n, (i, j) => (i + 1) * (j + 1));
    const { l, d, permutation, determinant } = a.toMatrix(dtype).ldl();
    const product = Dense.of(l).times(Dense.of(d)).times(Dense.of(l).adjoint());
    const { indices } = permutation;
    expect(residualRatio(reordered(a, indices, indices), product, dtype)).toBeLessThan(30);
    expect(Dense.of(matrix([determinant()])).norm()).toBe(0);
  });

  /** Partial pivoting doubles its last column at every step. Its determinant is 2ⁿ⁻¹. */
  const wilkinson = (n: number) =>
    new Dense(n, n, (i, j) => (i === j || j === n - 1 ? 1 : -(i > j)));

  test.each([30, 70, 120])("growth under partial pivoting spoils no solve of order %i", (n) => {
    const exact = wilkinson(n);
    const [a, b] = [exact.toMatrix(dtype), randomMatrix(dtype, n, 2)];
    const ratio = (left, x) => backwardErrorRatio(left, Dense.of(x), Dense.of(b), dtype);
    const solutions = [a.solve(b), a.solve(b, { checkCondition: false }), a.lu().solve(b)];
    for (const x of [...solutions, a.inverse().matmul(b)]) expect(ratio(exact, x)).toBeLessThan(30);
    expect(ratio(exact.adjoint(), a.lu().solve(b, { adjoint: true }))).toBeLessThan(30);
    expect(realParts(matrix([a.determinant()]))[0] / 2 ** (n - 1)).toBeCloseTo(1, 5);
    expect(Math.abs(a.lu().rcond() * n - 1)).toBeLessThan(1e3 * roundoff(dtype));
  });

  test.runIf(isSingle(dtype))("a U that overflows is refused, but its system is solved", () => {
    const a = wilkinson(140).toMatrix(dtype);
    expect(() => a.lu()).toThrow(LimitError);
    expect(a.slogdet().logAbs).toBeCloseTo(139 * Math.LN2, 4);
  });

  test.each([2, 9, 80])("of order %i, only what is beyond the range is Infinity", (n) => {
    const [small, large] = [2 ** (-top / 4 - 8), 2 ** ((top * 3) / 4)];
    const a = DMatrix.fromFn(n, n, (i, j) => (i === j ? small : 0), { dtype });
    const b = DMatrix.fromFn(n, 1, (i) => (i === n - 1 ? -large : 1), { dtype });
    const wanted = [...Array(n - 1).fill(1 / small), -Infinity];
    const solutions = [a.solve(b), a.solveTriangular(b), a.qr().solve(b), a.lstsq(b).x];
    for (const x of solutions) expect(realParts(x)).toEqual(wanted);
  });

  test("a solution in range is found though its matrix spans half of it", () => {
    const [small, tiny] = [2 ** (-top / 2), 2 ** (4 - top)];
    const [a, b] = [matrix([1, 1], [0, small]), matrix([0], [tiny])];
    for (const x of [a.solveTriangular(b), a.solve(b)]) {
      expect(realParts(x)).toEqual([-tiny / small, tiny / small]);
    }
  });

  test("substitution that overflows at every scale is an error", () => {
    const element = (i, j) => (j === i + 1 ? 2 ** (top / 2) : Number(i === j));
    const a = DMatrix.fromFn(8, 8, element, { dtype });
    expect(() => a.solveTriangular(DMatrix.ones(8, 1, { dtype }))).toThrow(SingularMatrixError);
    expect(() => a.inverseTriangular()).toThrow(/substitution overflows/);
  });

  test("a power that overflow turns to NaN is an error, unless the matrix held NaN", () => {
    expect(() => matrix([2 ** (top / 2), 0], [0, 1]).matrixPower(5)).toThrow(LimitError);
    expect(realParts(matrix([NaN]).matrixPower(5))).toEqual([NaN]);
  });
});
