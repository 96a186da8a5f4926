import { DMatrix } from "householder";
import { describe, expect, it } from "vitest";
import { Dense, FLOATS, isComplexType } from "../../support/dense.js";
import {
  BOUND,
  checkEig,
  checkHessenberg,
  checkSchur,
  extremeScales,
  fromRows,
  problem,
  randomDense,
  setDistance,
  spectra,
  ulp,
  wildBands,
  withSpectrum,
} from "./support.js";

function checkAll(p, eigenvectorBound = BOUND) {
  checkHessenberg(p);
  checkSchur(p);
  if (!isComplexType(p.dtype)) checkSchur(p, "complex");
  return checkEig(p, undefined, eigenvectorBound);
}

const cyclic = (n) => new Dense(n, n, (i, j) => (i === (j + 1) % n ? 1 : 0));

describe.each(FLOATS)("eig, schur and hessenberg in %s", (dtype) => {
  it.each([0, 1, 2, 3, 4, 5, 16, 17, 24, 25, 33, 48, 49, 63, 64, 65, 100])("of order %i", (n) => {
    const p = problem(randomDense(dtype, n, n, n), dtype);
    const values = checkAll(p);
    const distance = setDistance(Dense.of(p.matrix.eigvals()), values);
    expect(distance).toBeLessThanOrEqual(BOUND * n * p.a.norm() * ulp(dtype));
  });

  it.each([2, 3, 4, 70])("of a cyclic shift of order %i find the roots of unity", (n) => {
    const angle = (k) => (2 * Math.PI * k) / n;
    const roots = new Dense(n, 1, (k) => ({ re: Math.cos(angle(k)), im: Math.sin(angle(k)) }));
    // No shift helps at first, and the many sweeps take the ratio to 22 at order 70.
    const values = checkAll(problem(cyclic(n), dtype), n === 70 ? 40 : BOUND);
    expect(setDistance(values, roots) / n / ulp(dtype)).toBeLessThan(BOUND);
  });

  it.each(Object.entries(spectra(dtype, 66)))("with singular values that are %s", (_, sizes) => {
    const p = problem(withSpectrum(dtype, 66, 66, sizes), dtype);
    checkSchur(p);
    checkEig(p);
  });

  it.each(extremeScales(dtype))("at a scale of %d", (scale) => {
    for (const n of [2, 3, 30]) checkAll(problem(randomDense(dtype, n, n), dtype, scale));
  });

  it("of zero, constant, defective, skew and partly triangular matrices", () => {
    const random = randomDense(dtype, 30, 30);
    for (const a of [
      new Dense(30, 30),
      new Dense(30, 30, () => 1),
      new Dense(30, 30, (i, j) => (i === j + 1 ? 1 : 0)),
      new Dense(30, 30, (i, j) => (i === j || i + 1 === j ? 1 : 0)),
      random.minus(random.adjoint()),
      new Dense(30, 30, (i, j) => (i !== j && (i === 7 || j === 19) ? 0 : random.get(i, j))),
    ]) {
      checkAll(problem(a, dtype));
    }
  });

  it.each([4, 40])("computes only the side that is asked for (%i)", (n) => {
    const p = problem(randomDense(dtype, n, n), dtype);
    const right = p.matrix.eig({ vectors: "right" });
    const left = p.matrix.eig({ vectors: "left" });
    expect([right.leftEigvecs, left.rightEigvecs]).toEqual([undefined, undefined]);
    checkEig(p, { ...right, leftEigvecs: left.leftEigvecs });
  });
});

describe("eig", () => {
  it.each(FLOATS)("without balancing has small residuals on wildly scaled %s", (dtype) => {
    for (let seed = 0; seed < 20; seed++) {
      const p = problem(wildBands(dtype, 24, -(seed % 2), 2 + (seed % 2), seed), dtype);
      checkEig(p, p.matrix.eig({ balance: false }));
    }
  });

  it("converges on a defective matrix", () => {
    const p = problem(
      fromRows([
        [2, 0, 0],
        [-1, -1, 9],
        [0, -1, 5],
      ]),
      "float64",
    );
    const result = p.matrix.eig();
    const accuracy = 10 * Math.cbrt(Number.EPSILON);
    expect(setDistance(checkEig(p, result), new Dense(3, 1, () => 2))).toBeLessThan(accuracy);
    const along = new Dense(3, 3, (i) => [0, 3, 1][i] / Math.sqrt(10));
    expect(Dense.of(result.rightEigvecs).minus(along).norm()).toBeLessThan(accuracy);
  });

  it.each([2, 3, 40])("gives a real matrix of order %i exact conjugate pairs", (n) => {
    const random = randomDense("float64", n, n);
    const { eigvals, leftEigvecs, rightEigvecs } = random
      .minus(random.adjoint())
      .toMatrix("float64")
      .eig();
    const firsts = [...Array(n).keys()].filter((j) => eigvals.get(j).im > 0);
    expect(firsts.length).toBe(Math.floor(n / 2));
    for (const m of [eigvals.t(), leftEigvecs, rightEigvecs]) {
      for (const j of firsts)
        expect(
          Dense.of(m.col(j).conj())
            .minus(Dense.of(m.col(j + 1)))
            .norm(),
        ).toBe(0);
    }
  });

  it.each([2, 3, 30])("is not misled by rows and columns of unlike scale (%i)", (n) => {
    const wanted = spectra("float64", n).even;
    const a = withSpectrum("float64", n, n, wanted, true);
    const skewed = DMatrix.fromFn(n, n, (i, j) => a.get(i, j).re * 2 ** (12 * (i - j)));
    const distance = setDistance(Dense.of(skewed.eigvals()), new Dense(n, 1, (i) => wanted[i]));
    expect(distance / n / ulp("float64")).toBeLessThan(BOUND);
  });
});
