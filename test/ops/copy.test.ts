import fc from "fast-check";
import { DMatrix } from "householder";
import { expect, test } from "vitest";
import { layouts, writableLayouts } from "../support/arbitraries.js";
import { arithmetic, exactMatrix, expectElements, forEachDraw, laidOut } from "../support/exact.js";
import { DTYPES } from "../support/model.js";

test.each(DTYPES)("%s is copied between any two layouts", (dtype) => {
  // Around the sides of the transposing tiles.
  const side = fc.constantFrom(0, 1, 3, 7, 8, 9, 15, 16, 17, 33, 70);
  const cases = { m: side, n: side, from: layouts, to: writableLayouts, seed: fc.nat() };
  forEachDraw(cases, 50, ({ m, n, from, to, seed }) => {
    const a = laidOut(exactMatrix(dtype, m, n, seed), from);
    expectElements(a.transpose(), n, m, (i, j) => a.get(j, i));
    expectElements(a.adjoint(), n, m, (i, j) => arithmetic(dtype).conj(a.get(j, i)));
    const target = laidOut(DMatrix.zeros(m, n, { dtype }), to).copyFrom(a);
    expectElements(target, m, n, (i, j) => a.get(i, j));
    expect(target.data.join()).toBe(laidOut(target, to).data.join());
  });
});

test.each([
  [517, 523],
  [3, 140_001],
  [140_001, 3],
  [70, 4200],
])("%i×%i is transposed in pieces", (m, n) => {
  for (const dtype of ["float32", "float64"]) {
    const a = DMatrix.fromFn(m, n, (i, j) => i + j * m, { dtype });
    expectElements(a.transpose(), n, m, (i, j) => j + i * m);
    expectElements(a.clone(), m, n, (i, j) => i + j * m);
  }
});
