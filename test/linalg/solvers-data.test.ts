import fs from "node:fs";
import { DMatrix, SingularMatrixError, StreamingQr } from "householder";
import { readMatrixSync } from "householder/io";
import { expect, test } from "vitest";
import { backwardErrorRatio, Dense, randomMatrix, roundoff } from "../support/dense.js";
import { dataFiles, dataPath, describeWithData } from "../support/shared-data.js";

/** The library's product and norm, which have tests of their own, keep these sizes quick. */
function expectProduct(a, ...factors) {
  const residual = a.sub(factors.reduce((left, right) => left.matmul(right))).norm("one");
  const scale = a.norm("one") * Math.max(a.nrows, a.ncols) * roundoff(a.dtype);
  expect(residual / scale).toBeLessThan(30);
}

const expectOrthonormal = (q) =>
  expectProduct(DMatrix.identity(q.ncols, q.ncols, { dtype: q.dtype }), q.h(), q);

function expectHermitianFactors(a) {
  const both = (permutation) => a.permuteRows(permutation).permuteCols(permutation);
  const { l, d, permutation } = a.ldl();
  expectProduct(both(permutation), l, d, l.h());
  expectProduct(a, a.cholesky().l, a.cholesky().l.h());
  const pivoted = a.choleskyPivoted();
  expectProduct(both(pivoted.permutation), pivoted.l, pivoted.l.h());
}

describeWithData("the Matrix Market collection", () => {
  test.each(dataFiles("mtx"))("%s factors and solves", (name) => {
    const a = readMatrixSync(dataPath(`mtx/${name}`));
    const [lu, qr, lq, pivoted] = [a.lu(), a.qr(), a.lq(), a.qrPivoted()];
    expectProduct(a.permuteRows(lu.permutation), lu.l, lu.u);
    expectProduct(a, qr.q, qr.r);
    expectProduct(a, lq.l, lq.q);
    expectProduct(a.permuteCols(pivoted.permutation), pivoted.q, pivoted.r);
    [qr.q, lq.q.h(), pivoted.q].forEach(expectOrthonormal);

    const b = a.matmul(randomMatrix(a.dtype, a.ncols, 1));
    const dense = Dense.of(a);
    const ratio = (x) => backwardErrorRatio(dense, Dense.of(x), Dense.of(b), a.dtype);
    expect(ratio(a.lstsq(b).x)).toBeLessThan(30);
    if (name === "Ragusa16.mtx") expect(() => a.solve(b)).toThrow(SingularMatrixError);
    else if (a.isSquare()) expect(ratio(a.solve(b))).toBeLessThan(30);
    if (a.equals(a.h())) expectHermitianFactors(a);
  });
});

describeWithData("NIST's regression problems", () => {
  function read(name: string) {
    const lines = fs.readFileSync(dataPath(`nist/${name}.dat`), "utf8").split(/\r?\n/);
    const certified = lines.flatMap((line) => /^\s+B\d+\s+(\S+)/.exec(line)?.[1] ?? []).map(Number);
    const rows = lines
      .slice(60)
      .filter((line) => line.trim())
      .map((line) => line.trim().split(/\s+/).map(Number));
    const predictor = (i, j) => (name === "Longley" ? (j === 0 ? 1 : rows[i][j]) : rows[i][1] ** j);
    const a = DMatrix.fromFn(rows.length, certified.length, predictor);
    return { a, b: DMatrix.fromFn(rows.length, 1, (i) => rows[i][0]), certified };
  }

  // The digits of LAPACK's Householder QR, and of the exact solution of the float64 problem.
  test.each([
    ["Longley", 10.9, 14.6],
    ["Norris", 12.5, 14.1],
    ["Wampler1", 9.2, 15],
    ["Wampler4", 7.8, 15],
    ["Filip", 8.1, 7.6],
  ])("%s gets its digits", (name, plain, exact) => {
    const { a, b, certified } = read(name);
    const digits = ({ x }) =>
      Math.min(...certified.map((value, i) => -Math.log10(Math.abs(x.get(i) / value - 1))), 15);
    expect(a.lstsq(b).rank).toBe(a.ncols);
    expect(digits(a.lstsq(b))).toBeGreaterThan(plain - 1);
    expect(digits(a.lstsq(b, { refine: true }))).toBeGreaterThan(exact - 0.5);
    // Where QR beats the exact solution it is by luck, which tiny blocks of rows need not share.
    if (plain > exact && process.env.HOUSEHOLDER_TUNING) return;
    for (const step of [1, 3, 7]) {
      const stream = new StreamingQr(a.ncols);
      for (let first = 0; first < a.nrows; first += step) {
        const rows = [...Array(a.nrows).keys()].slice(first, first + step);
        stream.push(a.selectRows(rows), b.selectRows(rows));
      }
      expect(digits(stream.solve())).toBeGreaterThan(plain - 1);
    }
  });
});
