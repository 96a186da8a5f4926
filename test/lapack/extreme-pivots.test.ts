// The solvers of general systems, on pivots whose reciprocals overflow.
import * as lapack from "householder/lapack";
import { describe, expect, test } from "vitest";
import { PRECISIONS } from "../../routines/catalog.js";
import { ldexp, Wide } from "../hostile/wide.js";
import { checkResidual, logScale } from "../hostile/checks.js";
import { scaledBy } from "../hostile/patterns.js";
import { Dense } from "../support/dense.js";
import { op, triangle } from "./support/forms.js";
import { Bench } from "./support/identity.js";

test("the multiplier of a subnormal 2×2 matrix is 0.5, and its systems are solved", () => {
  const scaled = (...values) => Float64Array.from(values, (x) => ldexp(x, -1030));
  const [a, ipiv] = [scaled(2, 1, 1, 3), new Int32Array(2)];
  expect(lapack.dgetrf(2, 2, a, 2, ipiv)).toEqual({ info: 0 });
  expect([...a]).toEqual([ldexp(2, -1030), 0.5, ldexp(1, -1030), ldexp(2.5, -1030)]);

  const [general, x] = [scaled(2, 1, 1, 3), scaled(4, 7)];
  expect(lapack.dgesv(2, 1, general, 2, ipiv, x, 2)).toEqual({ info: 0 });
  expect([general[1], ...x]).toEqual([0.5, 1, 2]);

  const [band, y] = [scaled(0, 0, 2, 1, 0, 1, 3, 0), scaled(4, 7)];
  expect(lapack.dgbsv(2, 1, 1, 1, band, 4, ipiv, y, 2)).toEqual({ info: 0 });
  expect([band[3], ...y]).toEqual([0.5, 1, 2]);
});

describe.each(PRECISIONS)("in precision %s", (precision) => {
  const p = new Bench(precision);
  // A few binary digits below the normal numbers, so that most digits are left.
  const tiny = "sc".includes(precision) ? -130 : -1026;
  const stored = (a: Dense) => p.matrix(a).dense;
  const [kl, ku] = [2, 1];

  /** Banded, and tiny from row and column `first` on. Its pivots are not on the diagonal. */
  function problem(n: number, first: number) {
    const random = p.random(n, n);
    const element = (i, j) =>
      i - j > kl || j - i > ku || i < first !== j < first
        ? 0
        : i === (j ^ 1)
          ? 4
          : random.get(i, j);
    const rows = (i) => (i < first ? 0 : tiny);
    const [a, b] = [new Dense(n, n, element), p.random(n, 3)].map((m) => stored(scaledBy(m, rows)));
    const expectSolved = (matrix: Dense, x: Dense) => {
      const [left, right] = [matrix, b].map((m) => new Wide(scaledBy(m, (i) => -rows(i))));
      const scale = logScale(p.dtype, left, new Wide(x));
      checkResidual("A X = B", p.dtype, left.times(new Wide(x)).minus(right), scale);
    };
    return { a, b, expectSolved };
  }

  describe.each([
    [4, 0],
    [12, 6],
    [150, 80],
  ])("order %i with subnormal pivots from %i on", (n, first) => {
    test("is solved by gesv, and by getrf and getrs", () => {
      const { a, b, expectSolved } = problem(n, first);
      const [lu, ipiv, x] = [p.matrix(a), p.integers(n), p.matrix(b)];
      p.run("gesv", n, 3, p.matrix(a), ipiv, x);
      expectSolved(a, x.dense);
      p.run("getrf", n, n, lu, ipiv);
      for (const trans of "NTC") {
        const y = p.matrix(b);
        p.run("getrs", trans, n, 3, lu, ipiv, y);
        expectSolved(op(trans, a), y.dense);
      }
    });

    test("is solved by gbsv", () => {
      const { a, b, expectSolved } = problem(n, first);
      const rowOf = (i, j) => i + j - kl - ku;
      const band = new Dense(2 * kl + ku + 1, n, (i, j) =>
        i < kl || rowOf(i, j) < 0 || rowOf(i, j) >= n ? NaN : a.get(rowOf(i, j), j),
      );
      const x = p.matrix(b);
      p.run("gbsv", n, kl, ku, 3, p.matrix(band), p.integers(n), x);
      expectSolved(a, x.dense);
    });

    test("is solved by trtrs", () => {
      const { a, b, expectSolved } = problem(n, first);
      const heavy = new Dense(n, n, (i, j) => a.get(i, i === j ? j ^ 1 : j));
      for (const uplo of "UL") {
        for (const trans of "NTC") {
          const x = p.matrix(b);
          p.run("trtrs", uplo, trans, "N", n, 3, p.matrix(heavy), x);
          expectSolved(op(trans, triangle(heavy, uplo)), x.dense);
        }
      }
    });
  });

  test("a zero pivot among subnormal ones is reported, and B is kept", () => {
    const a = scaledBy(new Dense(2, 2, (i, j) => (j === 0 ? 2 - i : 0)), () => tiny);
    const band = new Dense(4, 2, (i, j) => (j === 0 && i >= 2 ? a.get(i - 2, 0) : 0));
    const b = p.random(2, 1);
    const x = p.matrix(b);
    expect(p.attempt("gesv", 2, 1, p.matrix(a), p.integers(2), x)).toEqual({ info: 2 });
    expect(p.attempt("gbsv", 2, 1, 1, 1, p.matrix(band), p.integers(2), x)).toEqual({ info: 2 });
    expect(p.attempt("trtrs", "L", "N", "N", 2, 1, p.matrix(a), x)).toEqual({ info: 2 });
    expect(x.dense).toEqual(b);
  });
});
