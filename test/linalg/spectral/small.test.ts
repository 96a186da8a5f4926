// The closed forms and the unblocked methods, on many matrices that are hard for their size.
import { DMatrix } from "householder";
import { describe, expect, it } from "vitest";
import { LARGEST_UNBLOCKED_ORDER } from "../../../lib/tuning/spectral.js";
import { Dense, FLOATS, isComplexType, seeded } from "../../support/dense.js";
import {
  checkEig,
  checkSchur,
  checkSvd,
  checkSymeig,
  columnOf,
  isSingle,
  problem,
  spectra,
  withSpectrum,
} from "./support.js";

function checkAll(a: Dense, dtype) {
  const p = problem(a, dtype);
  checkSvd(p);
  if (a.nrows !== a.ncols) return;
  checkSymeig(problem(a.plus(a.adjoint()), dtype));
  checkSchur(p);
  checkEig(p);
}

it("every 2×2 matrix of −1, 0, 1 and 2", () => {
  for (let code = 0; code < 256; code++) {
    checkAll(new Dense(2, 2, (i, j) => ((code >> (2 * i + 4 * j)) & 3) - 1), "float64");
  }
});

describe.each(FLOATS)("in %s", (dtype) => {
  const SHAPES = [
    [2, 2],
    [3, 3],
    [4, 4],
    [7, 7],
    [5, 3],
    [2, 6],
  ];

  it.each(SHAPES)("%i×%i matrices of small integers, or graded", (m, n) => {
    const random = seeded(m + n);
    const integer = () => Math.floor(3 * random()) - 1;
    const element = () => ({ re: integer(), im: isComplexType(dtype) ? integer() : 0 });
    for (let trial = 0; trial < 12; trial++) {
      checkAll(new Dense(m, n, element), dtype);
      const grade = (isSingle(dtype) ? 30 : 1e5) ** (trial % 2 === 0 ? -1 : 1 / 2);
      checkAll(new Dense(m, n, (i, j) => (random() - 0.5) * grade ** (i + j)), dtype);
    }
  });

  it.each([2, 3, 9, 24])("each kind of spectrum, at order %i", (n) => {
    for (const values of Object.values(spectra(dtype, n))) {
      checkAll(withSpectrum(dtype, n, n, values), dtype);
      checkAll(withSpectrum(dtype, n, n, values, true), dtype);
    }
  });
});

it.each([2, 3, 8])("the tiny singular values of a bidiagonal matrix are accurate (%i)", (n) => {
  const a = DMatrix.fromFn(n, n, (i, j) => (i === j ? 1e-9 : i + 1 === j ? 1 : 0));
  // With vectors, only the unblocked method promises that.
  for (const values of [a.singularValues(), ...(n <= LARGEST_UNBLOCKED_ORDER ? [a.svd().s] : [])]) {
    const product = columnOf(values).reduce((x, y) => x * y);
    expect(Math.abs(product / 1e-9 ** n - 1)).toBeLessThan(1e-13);
  }
});
