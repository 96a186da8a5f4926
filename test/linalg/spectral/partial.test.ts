import {
  ArgumentError,
  DMatrix,
  type Float,
  IndexError,
  NonFiniteError,
  SMatrix,
} from "householder";
import { describe, expect, test } from "vitest";
import {
  extremeEigenpairs,
  largestTriplets,
} from "../../../lib/algorithms/auto/krylov/extremes.js";
import { dynamicResult, handleOf } from "../../../lib/matrix/handles.js";
import { thinProductNow } from "../../../lib/native/kernels.js";
import { runSync } from "../../../lib/native/task.js";
import { FLOATS, randomMatrix } from "../../support/dense.js";
import { BOUND, columnOf, extremeScales, hermitian, ulp } from "./support.js";

/** Large enough for the iteration to be chosen. */
const LARGE = 523;

/** A dense matrix with these singular values, or a Hermitian one with these eigenvalues. */
function dense(dtype: Float, m: number, n: number, value: (i: number) => number) {
  const a = DMatrix.zeros(m, n, { dtype });
  for (let i = 0; i < Math.min(m, n); i++) a.set(i, i, value(i));
  const mixed = (x: DMatrix<Float>) => {
    const { q } = randomMatrix(dtype, x.nrows, 3).qr();
    return x
      .sub(q.matmul(q.h().matmul(x)).mul(2))
      .h()
      .clone();
  };
  return mixed(mixed(a));
}

/** Checks A V = U diag(values), with orthonormal V, in units of √n ulp `size`. */
function expectMaps(a, v, u, values, size: number, bound = BOUND) {
  const unit = Math.sqrt(Math.max(a.nrows, a.ncols)) * ulp(a.dtype);
  const scaled = u.mul(values.astype(a.dtype).t(), { broadcast: true });
  expect(a.matmul(v).sub(scaled).norm() / size / unit).toBeLessThan(bound);
  const identity = DMatrix.identity(v.ncols, { dtype: a.dtype });
  expect(v.h().matmul(v).sub(identity).norm() / unit).toBeLessThan(BOUND);
}

function expectValues(values, wanted: number[], size: number, n: number) {
  const errors = columnOf(values).map((value, i) => Math.abs(value - wanted[i]));
  expect(errors.length).toBe(wanted.length);
  expect(Math.max(0, ...errors) / size / Math.sqrt(n) / ulp(values.dtype)).toBeLessThan(BOUND);
}

const list = (count: number, value: (i: number) => number) =>
  Array.from({ length: count }, (_, i) => value(i));

/** All descend from 1. */
const SPECTRA: Record<string, (i: number) => number> = {
  falling: (i) => 1 / (1 + i),
  "a value seven times": (i) => (i < 7 ? 1 : 1 / i),
  "a value beyond the last": (i) => (i < 2 ? 1 : i < 30 ? 0.5 : 1 / i),
  "two values only": (i) => (i < 9 ? 1 : 0.25),
  "rank three": (i) => (i < 3 ? 1 / (1 + i) : 0),
  steep: (i) => 100 ** -i,
};

describe.each(FLOATS)("%s", (dtype) => {
  const names = Object.keys(SPECTRA).slice(0, dtype === "float64" ? undefined : 2);
  test.each(names)("the ends of a large spectrum: %s", (name) => {
    const value = SPECTRA[name];
    const a = dense(dtype, LARGE, LARGE, value);
    const { eigvals, eigvecs } = a.symeig({ largest: 10 });
    expectValues(eigvals, list(10, value).reverse(), 1, LARGE);
    expectMaps(a, eigvecs, eigvecs, eigvals, 1);

    const b = dense(dtype, LARGE, 301, value);
    const view = name.length % 2 === 0 ? b : b.h();
    const { u, s, v } = view.svd({ largest: 10 });
    expectValues(s, list(10, value), 1, LARGE);
    expectMaps(view, v, u, s, 1);
    expectMaps(view.h(), u, v, s, 1);
  });

  // Singular values of like size come from A Aᴴ, and others from A itself.
  test.each([0.7, 0.2])("the iteration finds repeated values that then fall by %d", (ratio) => {
    const value = (i) => ratio ** Math.max(0, 2 * (i - 4));
    const a = handleOf(
      "test",
      dense(dtype, LARGE, LARGE, (i) => -value(i)),
    );
    const wanted = { count: 7, tol: 0, wantsVectors: true };
    const [first, again] = [0, 1].map(() => runSync(extremeEigenpairs(a, "smallest", wanted)));
    expectValues(dynamicResult(first.values).neg(), list(7, value), 1, LARGE);
    expect(dynamicResult(again.vectors).sub(dynamicResult(first.vectors)).norm()).toBe(0);
    expectValues(dynamicResult(runSync(largestTriplets(a, wanted)).s), list(7, value), 1, LARGE);
  });

  test.each([
    [1, 1, 1],
    [7, 5, 3],
    [16, 32, 4],
    [67, 41, 9],
    [301, 301, 5],
  ])("the kernel multiplies %i×%i by %i vectors", (m, n, k) => {
    const a = randomMatrix(dtype, m + 2, n).rows(1, m);
    const order = Math.min(m, n);
    const square = a.submatrix(0, 0, order, order);
    const lower = square.tril(-1);
    const diagonal = DMatrix.fromDiag(columnOf(square.diagonal()), { dtype });
    for (const [form, stored, meant] of [
      ["plain", a, a],
      ["adjoint", a, a.h()],
      ["gram", a, a.matmul(a.h())],
      ["hermitian", square, lower.add(lower.h()).add(diagonal)],
    ] as const) {
      const [x, y] = [
        randomMatrix(dtype, meant.ncols, k, 2),
        randomMatrix(dtype, meant.nrows, k, 3),
      ];
      const wanted = y.sub(meant.matmul(x));
      const [ofA, ofX, ofY] = [stored, x, y].map((matrix) => handleOf("test", matrix));
      thinProductNow({ a: ofA, form, x: ofX, y: ofY, subtracts: true });
      expect(y.sub(wanted).norm() / wanted.norm() / ulp(dtype), form).toBeLessThan(BOUND);
    }
  });

  test.each([1, 2, 9, 40])("each kind of part at order %i, with B too", async (n) => {
    const a = hermitian(dtype, n).toMatrix(dtype);
    const c = randomMatrix(dtype, n, 3 * n, 2);
    for (const b of [undefined, c.matmul(c.h()).div(n)]) {
      const all = columnOf(a.symeigvals({ b }));
      const size = Math.max(-all[0], all[n - 1]);
      const [k, middle] = [Math.ceil(n / 3), n >> 1];
      const cut = middle === 0 ? -Infinity : (all[middle - 1] + all[middle]) / 2;
      for (const [options, wanted] of [
        [{ largest: k }, all.slice(-k)],
        [{ smallest: k }, all.slice(0, k)],
        [{ largest: n }, all],
        [{ smallest: 0 }, []],
        [{ indices: [middle, middle] }, [all[middle]]],
        [{ values: [cut, Infinity] }, all.slice(middle)],
        [{ values: [1e9, 2e9] }, []],
      ] as const) {
        const { eigvals, eigvecs: v } = await a.symeigAsync({ ...options, b });
        expect(v.size()).toEqual([n, wanted.length]);
        expectValues(eigvals, wanted, size, n);
        expectValues(a.symeigvals({ ...options, b }), wanted, size, n);
        if (!b) expectMaps(a, v, v, eigvals, size);
        if (!b || v.ncols === 0) continue;
        const lambda = DMatrix.fromDiag(columnOf(eigvals), { dtype });
        const residual = a.matmul(v).sub(b.matmul(v).matmul(lambda));
        expect(residual.norm() / size / n / ulp(dtype)).toBeLessThan(BOUND);
        expect(v.h().matmul(b).matmul(v).norm() ** 2).toBeCloseTo(v.ncols, 3);
      }
    }
  });

  test("an interval includes its ends, at any scale", () => {
    for (const scale of [1, ...extremeScales(dtype)]) {
      const a = DMatrix.fromDiag(
        list(30, (i) => i * scale),
        { dtype },
      );
      const values = [2 * scale, 4 * scale] as const;
      expect(columnOf(a.symeigvals({ values }))).toEqual([2 * scale, 3 * scale, 4 * scale]);
      const b = DMatrix.identity(30, { dtype }).mul(4 * scale);
      expect(columnOf(a.symeig({ b, values: [0.4, 0.8] }).eigvals)).toEqual([0.5, 0.75]);
    }
  });
});

test("a spectrum too crowded for the iteration, or a matrix too large in scale, is still solved", () => {
  const value = (i) => 1 - (i / LARGE) ** 4;
  const crowded = dense("float64", LARGE, LARGE, value);
  expectValues(crowded.symeigvals({ largest: 3 }), list(3, value).reverse(), 1, LARGE);
  expectValues(crowded.singularValues({ largest: 3 }), list(3, value), 1, LARGE);
  const huge = dense("float64", LARGE, LARGE, SPECTRA.falling).mul(2 ** 1000);
  expectValues(huge.symeigvals({ largest: 2 }), [2 ** 999, 2 ** 1000], 2 ** 1000, LARGE);
});

test("tol bounds each residual, and the Async twin iterates too", async () => {
  const a = dense("float64", LARGE, LARGE, (i) => 1 / Math.sqrt(1 + i));
  const { u, s, v } = await a.svdAsync({ largest: 5, tol: 1e-4 });
  expectMaps(a.h(), u, v, s, 1, 1e-4 / ulp("float64") / Math.sqrt(LARGE / 5));
  columnOf(s).forEach((value, i) => expect(value).toBeCloseTo(1 / Math.sqrt(1 + i), 6));
});

test("only the lower triangle is read, and what is not finite in it is reported", () => {
  const a = dense("complex128", LARGE, LARGE, SPECTRA.falling);
  a.set(1, 2, NaN);
  a.set(0, 500, Infinity);
  a.set(5, 5, { re: a.get(5, 5).re, im: 3 });
  expectValues(a.symeigvals({ largest: 2 }), [0.5, 1], 1, LARGE);
  expect(() => a.svd({ largest: 2 })).toThrow(expect.objectContaining({ row: 1, col: 2 }));
  a.set(7, 7, { re: 0, im: NaN });
  expect(() => a.symeig({ largest: 2 })).toThrow(NonFiniteError);
});

test("empty and fixed shapes", () => {
  const { u, s, v } = SMatrix.ones(3, 2).svd({ largest: 0 });
  expect([u.size(), s.size(), v.size()].flat()).toEqual([3, 0, 0, 1, 2, 0]);
  expect(u).toBeInstanceOf(SMatrix);
  expect(DMatrix.zeros(0, 0).symeig({ largest: 0 }).eigvecs.size()).toEqual([0, 0]);
  expect(DMatrix.zeros(0, 4).singularValues({ largest: 0 }).size()).toEqual([0, 1]);
});

test.each([
  ["symeig", { largest: 4 }, ArgumentError, /largest to be an integer from 0 to 3, got 4/],
  ["symeig", { smallest: 1.5 }, ArgumentError, /smallest to be an integer/],
  ["symeig", { largest: 1, values: [0, 1] }, ArgumentError, /largest and values conflict/],
  ["symeigvals", { indices: [1, 3] }, IndexError, /integers in \[0, 3\), got \[1, 3\]/],
  ["symeigvals", { indices: [2, 1] }, ArgumentError, /lo ≤ hi/],
  ["symeigvals", { values: [NaN, 1] }, ArgumentError, /lo ≤ hi/],
  ["symeigvals", { values: 1 }, ArgumentError, /values to be \[lo, hi\]/],
  ["symeig", { tol: 0.1 }, ArgumentError, /tol needs largest or smallest/],
  ["svd", { largest: -1 }, ArgumentError, /from 0 to 3/],
  ["svd", { largest: 1, mode: "full" }, ArgumentError, /conflict/],
  ["svd", { tol: 0.1 }, ArgumentError, /tol needs largest/],
  ["singularValues", { largest: 1, tol: 1 }, ArgumentError, /tol to be a number in \[0, 1\)/],
])("%s refuses %j", async (name, options, kind, message) => {
  const a = DMatrix.identity(3);
  expect(() => a[name](options)).toThrow(kind);
  await expect(a[`${name}Async`](options)).rejects.toThrow(message);
});
