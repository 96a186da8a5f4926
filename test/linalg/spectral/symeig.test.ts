import { complex, DMatrix, LimitError, NotPositiveDefiniteError } from "householder";
import { describe, expect, it } from "vitest";
import { Dense, FLOATS, isComplexType, roundoff } from "../../support/dense.js";
import {
  BOUND,
  checkSymeig,
  columnOf,
  extremeScales,
  hermitian,
  problem,
  rebuildRatio,
  spectra,
  timesDiagonal,
  valueRatio,
  wildBands,
  withSpectrum,
} from "./support.js";

const tridiagonal = (n, diagonal, beside) =>
  new Dense(n, n, (i, j) =>
    i === j ? diagonal(i) : Math.abs(i - j) === 1 ? beside(Math.min(i, j)) : 0,
  );

describe.each(FLOATS)("symeig in %s", (dtype) => {
  it.each([0, 1, 2, 3, 4, 5, 15, 16, 17, 24, 25, 31, 32, 33, 64, 65, 79, 80, 130])(
    "of order %i",
    (n) => {
      checkSymeig(problem(hermitian(dtype, n, n), dtype));
    },
  );

  it.each(Object.entries(spectra(dtype, 50)))("finds a spectrum that is %s", (_, sizes) => {
    const wanted = sizes.map((size, i) => (i % 3 === 1 ? -size : size)).sort((x, y) => x - y);
    const values = checkSymeig(problem(withSpectrum(dtype, 50, 50, wanted, true), dtype));
    expect(valueRatio(values, wanted, dtype)).toBeLessThan(BOUND);
  });

  it.each(extremeScales(dtype))("at a scale of %d", (scale) => {
    for (const n of [2, 3, 40]) checkSymeig(problem(hermitian(dtype, n), dtype, scale));
  });

  it("of the second difference gives the known cosines", () => {
    const values = checkSymeig(
      problem(
        tridiagonal(
          60,
          () => 2,
          () => -1,
        ),
        dtype,
      ),
    );
    const wanted = values.map((_, k) => 2 - 2 * Math.cos(((k + 1) * Math.PI) / 61));
    expect(valueRatio(values, wanted, dtype)).toBeLessThan(BOUND);
  });

  it("of zero, constant, graded and glued Wilkinson matrices", () => {
    const graded = hermitian(dtype, 40);
    for (const a of [
      new Dense(40, 40),
      new Dense(40, 40, () => 1),
      new Dense(40, 40, (i, j) => graded.get(i, j).re * 1e-4 ** (i + j)),
      tridiagonal(
        63,
        (i) => Math.abs((i % 21) - 10),
        (i) => (i % 21 === 20 ? Math.sqrt(roundoff(dtype)) : 1),
      ),
    ]) {
      checkSymeig(problem(a, dtype));
    }
  });

  it.each([2, 3, 40])("reads only the lower triangle, and the diagonal's real part (%i)", (n) => {
    const p = problem(hermitian(dtype, n), dtype);
    const spoiled = p.matrix.clone();
    for (let j = 0; j < n; j++) {
      for (let i = 0; i < j; i++) spoiled.set(i, j, NaN);
      if (isComplexType(dtype)) spoiled.set(j, j, complex(p.a.get(j, j).re, 5));
    }
    checkSymeig(p, spoiled.symeig());
  });

  it.each([0, 1, 5, 70])("solves A V = B V Λ of order %i, with Vᴴ B V = I", (n) => {
    const { a, matrix } = problem(hermitian(dtype, n), dtype);
    const b = problem(withSpectrum(dtype, n, n, spectra(dtype, 2 * n).even, true), dtype);
    const { eigvals, eigvecs } = matrix.tril().symeig({ b: b.matrix.tril() });
    const v = Dense.of(eigvecs);
    const bv = b.a.times(v);
    const rebuilt = timesDiagonal(bv, Dense.of(eigvals));
    expect(rebuildRatio(a.times(v), rebuilt, dtype)).toBeLessThan(BOUND);
    expect(rebuildRatio(Dense.identity(n), v.adjoint().times(bv), dtype)).toBeLessThan(BOUND);
    const alone = columnOf(matrix.symeigvals({ b: b.matrix }));
    expect(valueRatio(alone, columnOf(eigvals), dtype)).toBeLessThan(BOUND);
  });
});

describe("symeig", () => {
  it.each([3, 50])("returns the elements of a diagonal matrix exactly (%i)", (n) => {
    const diagonal = Array.from({ length: n }, (_, i) => (-10) ** (((7 * i) % n) - 25));
    const values = columnOf(DMatrix.fromDiag(diagonal).symeig().eigvals);
    expect(values).toEqual(diagonal.sort((x, y) => x - y));
  });

  it("is accurate where sterf's squares would underflow", () => {
    for (let seed = 0; seed < 100; seed++) {
      const upper = wildBands("float32", 40, 0, 2, seed);
      checkSymeig(problem(upper.plus(upper.adjoint()), "float32"));
    }
  });

  it("names the pivot at which B is not positive definite", () => {
    const attempt = () => DMatrix.identity(3).symeig({ b: DMatrix.fromDiag([1, -1, 1]) });
    expect(attempt).toThrow(NotPositiveDefiniteError);
    expect(attempt).toThrow(expect.objectContaining({ pivot: 1 }));
  });

  it("refuses a pair whose eigenvalues overflow", () => {
    const [a, b] = [DMatrix.fromDiag([1e300, 1]), DMatrix.fromDiag([1e-300, 1])];
    expect(() => a.symeig({ b })).toThrow(LimitError);
  });
});
