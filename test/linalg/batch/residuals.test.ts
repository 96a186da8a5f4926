// Every member is held to LAPACK's ratios. CI runs this under each cap on the instruction set too.
import { complex, type Float } from "householder";
import { describe, expect, test } from "vitest";
import { backwardErrorRatio, Dense, FLOATS, roundoff } from "../../support/dense.js";
import {
  awkward,
  batchOf,
  bitsOf,
  denseOf,
  expectFactors,
  expectSmall,
  hugeFor,
  isSingle,
  lowerOnly,
  nonsingular,
  ORDERS,
  randomDense,
  weighted,
  withValues,
} from "./support.js";

const SQUARES = ORDERS.map((n) => [n, n]);
// prettier-ignore
const SHAPES = [...SQUARES, [1, 5], [5, 1], [3, 2], [3, 4], [20, 3], [9, 17], [33, 40]];

/** Runs a method on both layouts of the members, whose results must be the same numbers. */
function inBothOrders<Result>(members: Dense[], dtype: Float, run: (batch) => Result): Result {
  const result = run(batchOf(members, dtype));
  expect(bitsOf(run(batchOf(members, dtype, "row"))).equals(bitsOf(result))).toBe(true);
  return result;
}

const modesFor = (m, n) => (m === n ? ["thin"] : ["thin", "full"]);
const stored = (members: Dense[], dtype: Float) => denseOf(batchOf(members, dtype));
const isSorted = (values: Float64Array, sign: number) =>
  values.every((value, i) => i === 0 || sign * value >= sign * values[i - 1]);

/** A times the diagonal matrix of the values, which has `ncols` columns. */
function scaledColumns(a: Dense, { re }: Dense, ncols = a.ncols) {
  const kept = new Dense(a.nrows, ncols, (i, j) => (j < re.length ? a.get(i, j) : 0));
  return weighted(kept, (_, j) => re[j] ?? 0);
}

function definite(dtype: Float, n: number) {
  const having = (seed, cond) => withValues(dtype, n, n, seed, (i) => cond ** (-i / n), true);
  return [
    having(1, 10),
    having(2, isSingle(dtype) ? 1e4 : 1e12),
    having(3, 10).scaled(hugeFor(dtype)),
    having(4, 10).scaled(1 / hugeFor(dtype)),
    weighted(having(5, 10), (i, j) => 1e-10 ** ((i + j) / n)),
  ];
}

describe.each(FLOATS)("%s", (dtype) => {
  test("matmul", () => {
    for (const [m, k] of SHAPES) {
      const n = m === k ? m : 1 + (k % 3);
      const random = (rows, cols, seed) =>
        stored(
          Array.from({ length: 9 }, (_, i) => randomDense(dtype, rows, cols, seed + i)),
          dtype,
        );
      const [a, b] = [random(m, k, 1), random(k, n, 20)];
      const exact = a.map((left, i) => left.times(b[i]));
      for (const [left, right] of [
        ["col", "row"],
        ["row", "col"],
      ] as const) {
        denseOf(batchOf(a, dtype, left).matmul(batchOf(b, dtype, right))).forEach((x, i) => {
          const error = x.minus(exact[i]).norm() / (k * a[i].norm() * b[i].norm());
          expectSmall(error / roundoff(dtype), `product ${i} of ${m}×${k}`);
        });
      }
    }
  });

  test("solve and inverse", () => {
    for (const n of ORDERS) {
      const a = stored(nonsingular(dtype, n, n), dtype);
      const b = stored(
        a.map((_, i) => randomDense(dtype, n, 1 + (n % 3), i)),
        dtype,
      );
      const solve = (batch) => batch.solve(batchOf(b, dtype, batch.order));
      denseOf(inBothOrders(a, dtype, solve)).forEach((x, i) => {
        expectSmall(backwardErrorRatio(a[i], x, b[i], dtype), `solution ${i} of order ${n}`);
      });
      denseOf(inBothOrders(a, dtype, (batch) => batch.inverse())).forEach((x, i) => {
        const ratio = backwardErrorRatio(a[i], x, Dense.identity(n), dtype) / n;
        expectSmall(ratio, `inverse ${i} of order ${n}`);
      });
    }
  });

  test("cholesky, and solve with an assumption", () => {
    for (const n of ORDERS) {
      const lower = stored(definite(dtype, n), dtype).map(lowerOnly);
      const a = lower.map(
        (l) =>
          new Dense(n, n, (i, j) => {
            const { re, im } = l.get(Math.max(i, j), Math.min(i, j));
            return complex(re, Math.sign(i - j) * im);
          }),
      );
      denseOf(inBothOrders(lower, dtype, (batch) => batch.cholesky().l)).forEach((l, i) => {
        expectFactors(`factor ${i} of order ${n}`, dtype, a[i], l.times(l.adjoint()));
        expect(weighted(l, (row, col) => (row < col ? 1 : 0)).norm()).toBe(0);
      });
      const b = randomDense(dtype, n, 2, n).toMatrix(dtype);
      for (const assume of ["hermitian", "positive-definite"]) {
        denseOf(inBothOrders(lower, dtype, (batch) => batch.solve(b, { assume }))).forEach(
          (x, i) => {
            expectSmall(backwardErrorRatio(a[i], x, Dense.of(b), dtype), `${assume} ${i} of ${n}`);
          },
        );
      }
    }
  });

  test("determinant", () => {
    for (const n of ORDERS) {
      // Each reflector has the determinant −1, and a swap of two rows negates it.
      const value = (seed) => (i) => (i === 0 ? seed - 5 : 1 + i / n);
      const a = Array.from({ length: 11 }, (_, seed) => withValues(dtype, n, n, seed, value(seed)));
      const found = Dense.of(inBothOrders(a, dtype, (batch) => batch.determinant()));
      const rest = Array.from({ length: n - 1 }, (_, i) => value(0)(i + 1)).reduce(
        (x, y) => x * y,
        1,
      );
      const error = found.minus(new Dense(11, 1, (seed) => (seed - 5) * rest)).norm();
      expectSmall(error / (11 * 5 * rest * n * roundoff(dtype)), `determinants of order ${n}`);
    }
  });

  test("qr", () => {
    for (const [m, n] of SHAPES) {
      const a = stored(awkward(dtype, m, n, m), dtype);
      for (const mode of modesFor(m, n)) {
        const { q, r } = inBothOrders(a, dtype, (batch) => batch.qr({ mode }));
        expect(q.ncols).toBe(mode === "full" ? m : Math.min(m, n));
        a.forEach((member, i) => {
          const [basis, upper] = denseOf([q.at(i), r.at(i)]);
          expectFactors(`QR ${i} of ${m}×${n}`, dtype, member, basis.times(upper), basis);
          expect(weighted(upper, (row, col) => (row > col ? 1 : 0)).norm()).toBe(0);
        });
      }
    }
  });

  test("symeig", () => {
    for (const n of ORDERS) {
      const a = stored(awkward(dtype, n, n, n, true), dtype);
      const lower = a.map(lowerOnly);
      const { eigvals, eigvecs } = inBothOrders(lower, dtype, (batch) => batch.symeig());
      const alone = batchOf(lower, dtype).symeigvals();
      a.forEach((member, i) => {
        const v = Dense.of(eigvecs.at(i));
        const [values, others] = denseOf([eigvals.at(i), alone.at(i)]);
        const rebuilt = scaledColumns(v, values).times(v.adjoint());
        expectFactors(`eigensystem ${i} of order ${n}`, dtype, member, rebuilt, v);
        expectFactors(`eigenvalues ${i} of order ${n}`, dtype, values, others);
        expect(isSorted(values.re, 1) && isSorted(others.re, 1)).toBe(true);
      });
    }
  });

  test("svd", () => {
    for (const [m, n] of SHAPES) {
      const a = stored(awkward(dtype, m, n, m), dtype);
      const alone = batchOf(a, dtype).singularValues();
      for (const mode of modesFor(m, n)) {
        const { u, s, v } = inBothOrders(a, dtype, (batch) => batch.svd({ mode }));
        expect([u.ncols, v.ncols]).toEqual(mode === "full" ? [m, n] : [s.nrows, s.nrows]);
        a.forEach((member, i) => {
          const [left, right] = denseOf([u.at(i), v.at(i)]);
          const [values, others] = denseOf([s.at(i), alone.at(i)]);
          const rebuilt = scaledColumns(left, values, v.ncols).times(right.adjoint());
          expectFactors(`SVD ${i} of ${m}×${n}`, dtype, member, rebuilt, left, right);
          expectFactors(`singular values ${i} of ${m}×${n}`, dtype, values, others);
          expect([values, others].every(({ re }) => isSorted(re, -1) && re.at(-1) >= 0)).toBe(true);
        });
      }
    }
  });
});
