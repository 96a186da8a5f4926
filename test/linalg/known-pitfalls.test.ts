// Small inputs from other libraries' bug reports.
import { DMatrix, SingularMatrixError } from "householder";
import { describe, expect, test } from "vitest";
import { Dense, FLOATS, residualRatio } from "../support/dense.js";

describe.each(FLOATS)("in %s", (dtype) => {
  const matrix = (...rows) => DMatrix.fromRows(rows, { dtype });

  test("a singular matrix with no exactly zero pivot has no inverse", () => {
    const a = matrix([1, 2, 3], [4, 5, 6], [7, 8, 9]);
    expect(() => a.inverse()).toThrow(SingularMatrixError);
  });

  test("the factors of a wide matrix conform, and multiply to it", () => {
    const a = matrix([1, 2, 3], [4, 5, 6]);
    const [{ p, l, u }, { q, r }, svd] = [a.lu(), a.qr(), a.svd()];
    const products = [
      Dense.of(p).adjoint().times(Dense.of(l)).times(Dense.of(u)),
      Dense.of(q).times(Dense.of(r)),
      Dense.of(svd.u).times(Dense.diagonal(svd.s)).times(Dense.of(svd.v).adjoint()),
    ];
    for (const product of products) {
      expect(residualRatio(Dense.of(a), product, dtype)).toBeLessThan(30);
    }
  });
});
