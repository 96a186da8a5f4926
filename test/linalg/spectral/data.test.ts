// Matrices from applications, and tridiagonal ones on which eigensolvers have failed.
import fs from "node:fs";
import { setImmediate } from "node:timers/promises";
import { readMatrixSync } from "householder/io";
import { expect, it } from "vitest";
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

describeWithData("the spectral decompositions", () => {
  it.each(dataFiles("mtx"))("of %s", { timeout: 300_000 }, async (name) => {
    const matrix = readMatrixSync(dataPath(`mtx/${name}`));
    const dense = Dense.of(matrix);
    const dtypes = FLOATS.filter((dtype) => isComplexType(dtype) || !isComplexType(matrix.dtype));
    for (const dtype of EVERY_DTYPE || matrix.length < 20_000 ? dtypes : [matrix.dtype]) {
      // The runner gives up on a worker that is silent for a minute.
      await setImmediate();
      const p = problem(dense, dtype);
      checkSvd(p);
      checkBidiagonal(p);
      if (!matrix.isSquare()) continue;
      checkSymeig(problem(dense.plus(dense.adjoint()), dtype));
      checkHessenberg(p);
      checkSchur(p);
      checkEig(p, undefined, EIGENVECTOR_BOUNDS[name]);
    }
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
