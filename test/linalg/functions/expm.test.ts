import { backendInfo, complex, DMatrix, LimitError } from "householder";
import { describe, expect, test } from "vitest";
import { Dense, FLOATS, isComplexType, roundoff } from "../../support/dense.js";
import * as m from "./support.js";

/** The Taylor series, after halving until the norm is at most 1. */
function taylor(a: Dense) {
  const halvings = Math.max(0, Math.ceil(Math.log2(a.norm())));
  let sum = Dense.identity(a.nrows);
  for (let k = 20; k > 0; k--) {
    sum = Dense.identity(a.nrows).plus(a.times(sum), 2 ** -halvings / k);
  }
  for (let k = 0; k < halvings; k++) sum = sum.times(sum);
  return sum;
}

describe.each(FLOATS)("expm in %s", (dtype) => {
  const expm = (a: Dense) => a.toMatrix(dtype).expm();
  const isSingle = roundoff(dtype) > 1e-10;

  test.each([1, 2, 5, 33])("matches the series at order %i, for norms of every degree", (n) => {
    for (const size of [1e-3, 0.01, 0.1, 0.24, 0.5, 0.9, 2, 3.9, 5, 9, 40]) {
      const unit = m.random(dtype, n);
      const a = unit.scaled(size / unit.norm()).toMatrix(dtype);
      expect(m.ulps(a.expm(), taylor(Dense.of(a)))).toBeLessThan(30 * Math.max(1, size));
    }
  });

  test("a positive matrix, whose powers decide the scaling", () => {
    for (const size of [0.2, 0.9, 2, 4.5, 5.2, 18, 40]) {
      const a = new Dense(8, 8, () => size / 8).toMatrix(dtype);
      const stored = 8 * Dense.of(a).re[0];
      const want = new Dense(8, 8, (i, j) => Number(i === j) + Math.expm1(stored) / 8);
      expect(m.ulps(a.expm(), want)).toBeLessThan(30 * Math.max(1, size));
    }
  });

  test("a matrix large enough for several threads", () => {
    const [u, v] = [m.random(dtype, 300, 1, 1).scaled(0.25), m.random(dtype, 1, 300, 2)];
    const { re, im } = v.times(u).get(0, 0);
    const slope = taylor(
      m.rowsOf([
        [complex(re, im), 1],
        [0, 0],
      ]),
    ).get(0, 1);
    const want = Dense.identity(300).plus(u.times(m.diagonal(slope)).times(v));
    expect(m.ulps(expm(u.times(v)), want)).toBeLessThan(300);
  });

  test("zero gives exactly the identity", () => {
    expect(m.ulps(expm(new Dense(3, 3)), Dense.identity(3))).toBe(0);
  });

  test.each([0, -3, 2])("a Jordan block at %i, plain and disguised", (eigenvalue) => {
    const want = m.toeplitz(8, (k) => Math.exp(eigenvalue) / m.factorial(k));
    expect(m.ulps(expm(m.jordan(8, eigenvalue)), want)).toBeLessThan(30);
    const hidden = expm(m.disguised(m.jordan(8, eigenvalue)));
    expect(m.ulps(hidden, m.disguised(want))).toBeLessThan(100);
  });

  test("a nilpotent matrix of large norm gives Pascal's triangle", () => {
    const a = new Dense(10, 10, (i, j) => (j === i + 1 ? 1024 * j : 0));
    const binomial = (j, i) => m.factorial(j) / m.factorial(i) / m.factorial(j - i);
    const want = new Dense(10, 10, (i, j) => (j < i ? 0 : binomial(j, i) * 1024 ** (j - i)));
    expect(m.elementUlps(expm(a), want)).toBeLessThan(30);
  });

  test("a stiff triangular matrix keeps each element, upper or lower", () => {
    const a = m.rowsOf([
      [-1, 1e6],
      [0, -1e6],
    ]);
    const want = m.rowsOf([
      [Math.exp(-1), (1e6 * Math.exp(-1)) / (1e6 - 1)],
      [0, 0],
    ]);
    expect(m.elementUlps(expm(a), want)).toBeLessThan(4);
    expect(m.elementUlps(expm(a.adjoint()), want.adjoint())).toBeLessThan(4);
  });

  test("the stiff matrix of Moler and Van Loan", () => {
    const [slow, fast] = [Math.exp(-1), Math.exp(-17)];
    const want = m
      .rowsOf([
        [-2, 1.5],
        [-4, 3],
      ])
      .scaled(slow)
      .plus(
        m.rowsOf([
          [3, -1.5],
          [4, -2],
        ]),
        fast,
      );
    // The condition number is 440.
    expect(
      m.ulps(
        expm(
          m.rowsOf([
            [-49, 24],
            [-64, 31],
          ]),
        ),
        want,
      ),
    ).toBeLessThan(4400);
  });

  test("a huge off-diagonal block causes no overscaling", () => {
    const blocks = (d: Dense, corner: Dense) =>
      new Dense(4, 4, (i, j) =>
        i > 1 && j < 2 ? 0 : (i < 2 && j > 1 ? corner : d).get(i % 2, j % 2),
      );
    const a = blocks(
      m.rowsOf([
        [0, -1],
        [1, 0],
      ]),
      Dense.identity(2).scaled(2 ** 40),
    );
    const want = blocks(m.rotation(1), m.rotation(1, 2 ** 40));
    // Halving 40 times would lose every digit. With any LU but the small one, float32 reaches 40.
    const isSmallLu = backendInfo().algorithms === "auto" && !process.env.HOUSEHOLDER_TUNING;
    const bound = isSmallLu ? 30 : 60;
    expect(m.elementUlps(expm(a), want)).toBeLessThan(bound);
  });

  test.each([1e-9, 1, Math.PI, 1000])("a rotation by %d", (angle) => {
    const got = expm(
      m.rowsOf([
        [0, -angle],
        [angle, 0],
      ]),
    );
    expect(m.ulps(got, m.rotation(angle))).toBeLessThan(10 * Math.max(1, angle));
  });

  test("the largest elements end in a result or a typed error", () => {
    const huge = isSingle ? 3e38 : 1.7e308;
    const decayed = expm(
      m.rowsOf([
        [-huge, huge / 2],
        [huge / 2, -huge],
      ]),
    );
    expect(Dense.of(decayed).norm()).toBe(0);
    const shear = m.rowsOf([
      [0, huge],
      [0, 0],
    ]);
    expect(m.elementUlps(expm(shear), shear.plus(Dense.identity(2)))).toBeLessThan(2);
    for (const a of [
      new Dense(3, 3, () => huge),
      m.diagonal(800, 1),
      m.random(dtype, 9).scaled(1e4),
    ]) {
      expect(() => expm(a)).toThrow(LimitError);
    }
  });

  test.runIf(isComplexType(dtype))("close imaginary eigenvalues do not cancel", () => {
    const gap = 2 ** -20;
    const a = m.rowsOf([
      [m.imaginary(1), 64],
      [0, m.imaginary(1 + gap)],
    ]);
    const turn = (angle, size = 1) => complex(size * Math.cos(angle), size * Math.sin(angle));
    const corner = turn(1 + gap / 2, (128 * Math.sin(gap / 2)) / gap);
    const want = m.rowsOf([
      [turn(1), corner],
      [0, turn(1 + gap)],
    ]);
    expect(m.elementUlps(expm(a), want)).toBeLessThan(8);
  });
});

test("a corner survives the underflow of its diagonal", () => {
  const corner = DMatrix.fromRows([
    [-800, 1e300],
    [0, -800],
  ])
    .expm()
    .get(0, 1);
  expect(corner / (1e300 * Math.exp(-400) * Math.exp(-400))).toBeCloseTo(1, 14);
});
