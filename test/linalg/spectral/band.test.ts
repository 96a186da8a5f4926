// The reduction by way of a band, at orders far below those at which `symeigvals` takes it.
import { DMatrix } from "householder";
import { describe, expect, it } from "vitest";
import { realTypeOf } from "../../../lib/core/dtype.js";
import { handleOf } from "../../../lib/matrix/handles.js";
import { tridiagonalizeByBandNow } from "../../../lib/native/kernels.js";
import { uninitialized } from "../../../lib/native/memory.js";
import { Dense, FLOATS } from "../../support/dense.js";
import { BOUND, hermitian, valueRatio } from "./support.js";

/** The eigenvalues of the tridiagonal form, from the lower triangle alone. */
function byBand(matrix): number[] {
  const n = matrix.nrows;
  const lower = matrix.clone();
  for (let j = 0; j < n; j++) for (let i = 0; i < j; i++) lower.set(i, j, NaN);
  const a = handleOf("test", lower);
  const [d, e] = [n, n - 1].map((length) => uninitialized(realTypeOf(a.type), length, 1));
  tridiagonalizeByBandNow({ a, d, e });
  const element = (i, j) => Number(i === j ? d.data[i] : i === j + 1 ? e.data[j] : 0);
  return [...DMatrix.fromFn(n, n, element).symeig().eigvals.data];
}

describe.each(FLOATS)("in %s", (dtype) => {
  const expectSameValues = (dense: Dense) => {
    const matrix = dense.toMatrix(dtype);
    const wanted = [...matrix.astype("complex128").symeig().eigvals.data];
    expect(valueRatio(byBand(matrix), wanted, dtype)).toBeLessThan(BOUND);
  };

  it.each([1, 2, 9, 32, 33, 34, 64, 65, 97, 250])("keeps the eigenvalues at order %i", (n) => {
    expectSameValues(hermitian(dtype, n, n));
  });

  it("keeps those of diagonal, constant and graded matrices", () => {
    const random = hermitian(dtype, 70);
    expectSameValues(new Dense(70, 70, (i, j) => (i === j ? i : 0)));
    expectSameValues(new Dense(70, 70, () => 1));
    expectSameValues(new Dense(70, 70, (i, j) => random.get(i, j).re * 0.1 ** (i + j)));
  });
});

it("symeigvals finds the known spectrum of min(i, j) at an order that takes the band", () => {
  const n = 1511;
  const values = [...DMatrix.fromFn(n, n, (i, j) => Math.min(i, j) + 1).symeigvals().data];
  const angle = (k) => ((2 * (n - k) - 1) * Math.PI) / (4 * n + 2);
  const wanted = values.map((_, k) => 0.25 / Math.sin(angle(k)) ** 2);
  expect(valueRatio(values, wanted, "float64")).toBeLessThan(BOUND);
});

it("symeigvals keeps the small eigenvalues of a graded matrix of that order", () => {
  const n = 1511;
  const scales = Array.from({ length: n }, (_, i) => 2 ** -Math.floor(i / 16));
  const a = DMatrix.fromFn(n, n, (i, j) => (i === j ? 2 : 1) * scales[i] * scales[j]);
  // det A is n + 1 times the product of the squared scales. LAPACK's syevd finds four digits of it.
  const logs = [...a.symeigvals().data].map((value, k) => Math.log(value / scales.at(-1 - k) ** 2));
  expect(logs.reduce((sum, log) => sum + log)).toBeCloseTo(Math.log(n + 1), 3);
});
