import { DMatrix } from "householder";
import { describe, expect, it } from "vitest";
import { Dense, FLOATS, orthogonalityRatio } from "../../support/dense.js";
import {
  BOUND,
  extremeScales,
  problem,
  rebuildRatio,
  spectra,
  ulp,
  withSpectrum,
} from "./support.js";

const CASES = [
  [0, 0, 0],
  [0, 3, 0],
  [3, 0, 0],
  [1, 1, 1],
  [2, 2, 1],
  [4, 4, 0],
  [7, 4, 2],
  [4, 7, 4],
  [40, 40, 25],
  [150, 20, 11],
  [20, 150, 20],
];

describe.each(FLOATS)("in %s", (dtype) => {
  const ofRank = (m, n, rank) =>
    withSpectrum(dtype, m, n, spectra(dtype, 2 * rank).even.slice(0, rank));

  it.each(CASES)("a %i×%i matrix of rank %i has bases and a pseudoinverse", (m, n, rank) => {
    const { a, matrix } = problem(ofRank(m, n, rank), dtype);
    const small = (ratio) => expect(ratio).toBeLessThan(BOUND);
    expect(matrix.rank()).toBe(rank);

    const [kernel, range, inverse] = [matrix.nullSpace(), matrix.orth(), matrix.pinv()];
    expect([kernel, range, inverse].map((x) => x.size())).toEqual([
      [n, n - rank],
      [m, rank],
      [n, m],
    ]);
    const [z, q, x] = [kernel, range, inverse].map(Dense.of);
    small(orthogonalityRatio(z, dtype));
    small(orthogonalityRatio(q, dtype));
    small(rebuildRatio(a, a.minus(a.times(z).times(z.adjoint())), dtype));
    small(rebuildRatio(a, q.times(q.adjoint().times(a)), dtype));

    const [ax, xa] = [a.times(x), x.times(a)];
    small(rebuildRatio(a, ax.times(a), dtype));
    small(rebuildRatio(x, xa.times(x), dtype));
    small(rebuildRatio(ax, ax.adjoint(), dtype));
    small(rebuildRatio(xa, xa.adjoint(), dtype));
  });

  it.each([1, ...extremeScales(dtype)])(
    "tol is absolute and rcond relative, at scale %d",
    (scale) => {
      const { matrix } = problem(withSpectrum(dtype, 6, 4, [4, 2, 1, 0.5]), dtype, scale);
      const tol = 1.5 * scale;
      expect([matrix.rank(), matrix.rank({ tol }), matrix.rank({ tol: Infinity })]).toEqual([
        4, 2, 0,
      ]);
      expect([matrix.nullSpace({ tol }).ncols, matrix.orth({ tol }).ncols]).toEqual([2, 2]);
      const wanted = withSpectrum(dtype, 6, 4, [0.25, 0.5, 1]).adjoint();
      const got = Dense.of(matrix.pinv({ rcond: 0.2 })).scaled(scale);
      expect(rebuildRatio(wanted, got, dtype)).toBeLessThan(BOUND);
    },
  );

  it.each([1, ...extremeScales(dtype)])("cond measures in each norm, at scale %d", (scale) => {
    const values = [4, 2, 1, 0.5];
    const { a, matrix } = problem(withSpectrum(dtype, 4, 4, values), dtype, scale);
    const inverse = withSpectrum(
      dtype,
      4,
      4,
      values.map((x) => 1 / x),
    ).adjoint();
    const wanted = {
      two: 8,
      fro: Math.hypot(...values) * Math.hypot(0.25, 0.5, 1, 2),
      nuclear: 7.5 * 3.75,
      one: a.norm() * inverse.norm(),
      inf: a.adjoint().norm() * inverse.adjoint().norm(),
    };
    for (const [kind, value] of Object.entries(wanted)) {
      expect(Math.abs(matrix.cond(kind) / value - 1) / 8 / ulp(dtype)).toBeLessThan(BOUND);
    }
    expect(matrix.cond()).toBe(matrix.cond("two"));
  });
});

it.each(["two", "one", "inf", "fro", "nuclear"] as const)("cond(%s) at the extremes", (kind) => {
  expect(DMatrix.fromDiag([1, 0]).cond(kind)).toBe(Infinity);
  expect(DMatrix.zeros(3, 3).cond(kind)).toBe(Infinity);
  expect(DMatrix.zeros(0, 0).cond(kind)).toBe(0);
});

it("finds the rank where the largest singular value overflows", () => {
  expect(DMatrix.fromValue(Number.MAX_VALUE, 5, 5).rank()).toBe(1);
  expect(DMatrix.fromValue(Number.MAX_VALUE, 200, 5).rank()).toBe(1);
  expect(DMatrix.fromValue(Number.MIN_VALUE, 200, 5).rank()).toBe(1);
});
