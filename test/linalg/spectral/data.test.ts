// Matrices from applications, and tridiagonal ones on which eigensolvers have failed.
import fs from "node:fs";
import { readMatrixSync } from "householder/io";
import { describe, expect, it } from "vitest";
import { Dense, FLOATS, isComplexType } from "../../support/dense.js";
import { dataFiles, dataPath, describeWithData } from "../../support/shared-data.js";
import {
  BOUND,
  checkBidiagonal,
  checkEig,
  checkHessenberg,
  checkSchur,
  checkSvd,
  checkSymeig,
  problem,
  valueRatio,
} from "./support.js";

/** The large matrices take minutes in every dtype, so by default they run in their own alone. */
const EVERY_DTYPE = process.env.HOUSEHOLDER_LONG_TESTS !== undefined;

/**
 * LAPACK's ratio for eigenvectors has no factor of the order, and its own tests stop at order 20.
 * These two, of orders 1000 and 841, reach 47 and 48, and the first 62 with LAPACK's geev.
 */
const EIGENVECTOR_BOUNDS = { "olm1000.mtx": 80, "young1c.mtx": 60 };

const numbersIn = (name) =>
  fs
    .readFileSync(dataPath(`tridiagonal/${name}`), "utf8")
    .trim()
    .split(/\s+/)
    .map(Number);

/** One test each: on the reference BLAS they take over a minute together, which fails the run. */
const CHECKS = {
  svd: (dense, dtype) => checkSvd(problem(dense, dtype)),
  bidiagonal: (dense, dtype) => checkBidiagonal(problem(dense, dtype)),
};
const SQUARE_CHECKS = {
  symeig: (dense, dtype) => checkSymeig(problem(dense.plus(dense.adjoint()), dtype)),
  hessenberg: (dense, dtype) => checkHessenberg(problem(dense, dtype)),
  schur: (dense, dtype) => checkSchur(problem(dense, dtype)),
  eig: (dense, dtype, name) => checkEig(problem(dense, dtype), undefined, EIGENVECTOR_BOUNDS[name]),
};

describeWithData("the spectral decompositions", () => {
  describe.each(dataFiles("mtx"))("of %s", (name) => {
    const matrix = readMatrixSync(dataPath(`mtx/${name}`));
    const dtypes = FLOATS.filter((dtype) => isComplexType(dtype) || !isComplexType(matrix.dtype));
    const checks = Object.entries({ ...CHECKS, ...(matrix.isSquare() && SQUARE_CHECKS) });
    describe.each(EVERY_DTYPE || matrix.length < 20_000 ? dtypes : [matrix.dtype])(
      "in %s",
      (dtype) => {
        it.each(checks)("%s", (_, check) => void check(Dense.of(matrix), dtype, name));
      },
    );
  });

  const names = dataFiles("tridiagonal").filter((name) => name.endsWith(".dat"));
  it.each(names.flatMap((name) => FLOATS.map((dtype) => [name, dtype])))(
    "of %s in %s",
    (name, dtype) => {
      const [n, ...rows] = numbersIn(name);
      const element = (i, j) =>
        Math.abs(i - j) > 1 ? 0 : rows[3 * Math.min(i, j) + (i === j ? 1 : 2)];
      const p = problem(new Dense(n, n, element), dtype);
      const wanted = numbersIn(name.replace(".dat", ".eig"))
        .slice(1)
        .sort((x, y) => x - y);
      const sizes = wanted.map(Math.abs).sort((x, y) => y - x);
      expect(valueRatio(checkSymeig(p), wanted, dtype)).toBeLessThan(BOUND);
      expect(valueRatio(checkSvd(p), sizes, dtype)).toBeLessThan(BOUND);
      checkSchur(p);
      checkEig(p, undefined, EIGENVECTOR_BOUNDS[name]);
    },
  );
});
