import { backendInfo, DMatrix } from "householder";
import { describe, expect, it } from "vitest";
import { Dense, FLOATS } from "../../support/dense.js";
import {
  BOUND,
  checkBidiagonal,
  checkSvd,
  columnOf,
  extremeScales,
  fromRows,
  isSingle,
  problem,
  randomDense,
  spectra,
  valueRatio,
  withSpectrum,
} from "./support.js";

const TALL = [
  [3, 0],
  [2, 1],
  [3, 2],
  [9, 1],
  [17, 16],
  [40, 33],
  [63, 40],
  [64, 40],
  [81, 80],
  [128, 8],
  [129, 8],
  [300, 7],
];
const SHAPES = [
  ...[0, 1, 2, 3, 4, 5, 15, 16, 17, 24, 25, 32, 33, 65, 130].map((n) => [n, n]),
  ...TALL,
  ...TALL.map(([m, n]) => [n, m]),
];

describe.each(FLOATS)("svd and bidiagonal in %s", (dtype) => {
  it.each(SHAPES)("of %i×%i", (m, n) => {
    const p = problem(randomDense(dtype, m, n, m + n), dtype);
    const k = Math.min(m, n);
    const thin = p.matrix.svd();
    expect([thin.u, thin.s, thin.v].map((x) => x.size())).toEqual([
      [m, k],
      [k, 1],
      [n, k],
    ]);
    checkSvd(p, thin);
    checkBidiagonal(p);
    if (m === n) return;
    const full = p.matrix.svd({ mode: "full" });
    expect([full.u, full.s, full.v].map((x) => x.size())).toEqual([
      [m, m],
      [k, 1],
      [n, n],
    ]);
    checkSvd(p, full);
  });

  it.each([
    [20000, 5],
    [5, 20000],
  ])("of %i×%i, in blocks of rows", (m, n) => {
    checkSvd(problem(randomDense(dtype, m, n), dtype));
  });

  it.each(Object.entries(spectra(dtype, 45)))("find a spectrum that is %s", (_, wanted) => {
    for (const [m, n] of [
      [45, 45],
      [45, 120],
    ]) {
      const values = checkSvd(problem(withSpectrum(dtype, m, n, wanted), dtype));
      expect(valueRatio(values, wanted, dtype)).toBeLessThan(BOUND);
    }
  });

  it.each(extremeScales(dtype))("at a scale of %d", (scale) => {
    for (const [m, n] of [
      [2, 2],
      [3, 3],
      [40, 35],
      [200, 6],
      [6, 200],
    ]) {
      const p = problem(randomDense(dtype, m, n), dtype, scale);
      checkSvd(p);
      checkBidiagonal(p);
    }
  });

  it("of zero, constant, nilpotent and graded matrices", () => {
    const random = randomDense(dtype, 40, 40);
    for (const a of [
      new Dense(40, 40),
      new Dense(40, 40, () => 1),
      new Dense(40, 40, (i, j) => (j === i + 1 ? 1 : 0)),
      new Dense(40, 40, (i, j) => (j === i || j === i + 1 ? 1 : 0)),
      new Dense(40, 40, (i, j) => random.get(i, j).re * 1e-8 ** j),
      new Dense(40, 40, (i, j) => random.get(i, j).re * 1e-8 ** (39 - i)),
    ]) {
      checkSvd(problem(a, dtype));
      checkBidiagonal(problem(a, dtype));
    }
  });

  it("keep the singular values of a block whose squares underflow", () => {
    const tiny = isSingle(dtype) ? 2 ** -80 : 2 ** -600;
    const wanted = spectra(dtype, 39).even;
    const block = withSpectrum(dtype, 39, 39, wanted).scaled(tiny);
    const a = new Dense(40, 40, (i, j) => (i * j > 0 ? block.get(i - 1, j - 1) : +(i === j)));
    const values = columnOf(a.toMatrix(dtype).singularValues()).slice(1);
    expect(
      valueRatio(
        values.map((x) => x / tiny),
        wanted,
        dtype,
      ),
    ).toBeLessThan(BOUND);
  });
});

describe("svd", () => {
  it("of a wide matrix has factors that conform", () => {
    const values = checkSvd(
      problem(
        fromRows([
          [1, 2, 3],
          [4, 5, 6],
        ]),
        "float64",
      ),
    );
    const wanted = [1, -1].map((sign) => Math.sqrt((91 + sign * Math.sqrt(8065)) / 2));
    expect(valueRatio(values, wanted, "float64")).toBeLessThan(BOUND);
  });

  it.each([3, 50])("returns the magnitudes in a diagonal matrix exactly (%i)", (n) => {
    const diagonal = Array.from({ length: n }, (_, i) => (((7 * i) % n) - 1) * (-1) ** i);
    const values = columnOf(DMatrix.fromDiag(diagonal).svd().s);
    const wanted = diagonal.map(Math.abs).sort((x, y) => y - x);
    // Above order 25 LAPACK's divide and conquer divides by the norm, which rounds.
    const rounds = backendInfo().algorithms === "lapack" && n > 25;
    if (rounds) expect(valueRatio(values, wanted, "float64")).toBeLessThan(1);
    else expect(values).toEqual(wanted);
  });
});
