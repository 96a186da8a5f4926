import * as hh from "householder";
import { DMatrix, DTypeError, NonFiniteError, ShapeError, SMatrix } from "householder";
import { describe, expect, test } from "vitest";
import { Dense, FLOATS } from "../../support/dense.js";
import * as m from "./support.js";

/** Each operation as a function of one square matrix, sync and async. */
const OPERATIONS = {
  expm: [(a) => a.expm(), (a, options?) => a.expmAsync(options)],
  sqrtm: [(a) => a.sqrtm(), (a, options?) => a.sqrtmAsync(options)],
  logm: [(a) => a.logm(), (a, options?) => a.logmAsync(options)],
  solveSylvester: [
    (a) => hh.solveSylvester(a, a.t(), a),
    (a, options?) => hh.solveSylvesterAsync(a, a.t(), a, options),
  ],
  solveLyapunov: [
    (a) => hh.solveLyapunov(a, a),
    (a, options?) => hh.solveLyapunovAsync(a, a, options),
  ],
};

describe.each(Object.entries(OPERATIONS))("%s", (name, [run, runAsync]) => {
  test.each(FLOATS)("takes any %s view, and leaves it unchanged", (dtype) => {
    const parent = m.around(dtype, 14, 2);
    const before = parent.clone();
    for (const view of [
      parent.h(),
      parent.submatrix(1, 1, 12, 12),
      parent.reverseRows().reverseCols(),
    ]) {
      expect(m.ulps(run(view), Dense.of(run(view.toDMatrix())))).toBe(0);
    }
    expect(parent.equals(before)).toBe(true);
  });

  test.each(FLOATS)("has an Async twin that reads its %s operand at the call", async (dtype) => {
    for (const n of [3, 40]) {
      const a = m.around(dtype, n, 2);
      const want = Dense.of(run(a));
      const pending = runAsync(a);
      a.set(0, 0, NaN);
      expect(m.ulps(await pending, want)).toBeLessThan(30 * n);
    }
  });

  test("rejects on an abort, and on bad input", async () => {
    const controller = new AbortController();
    const pending = runAsync(m.around("float64", 40, 2), { signal: controller.signal });
    controller.abort(new Error("enough"));
    await expect(pending).rejects.toThrow("enough");
    await expect(runAsync(DMatrix.zeros(2, 3))).rejects.toThrow(ShapeError);
  });

  test("keeps an SMatrix's shape, and takes an empty matrix", () => {
    expect(run(SMatrix.identity(2))).toBeInstanceOf(SMatrix);
    expect(run(DMatrix.identity(2))).toBeInstanceOf(DMatrix);
    expect(run(DMatrix.zeros(0, 0)).size()).toEqual([0, 0]);
  });

  test("refuses a matrix that is not square, floating or finite", () => {
    expect(() => run(DMatrix.ones(2, 3))).toThrow(new RegExp(`^${name}: expected a square`));
    expect(() => run(DMatrix.identity(2, 2, { dtype: "int32" }))).toThrow(DTypeError);
    for (const value of [NaN, Infinity]) {
      const a = DMatrix.fromRows([
        [1, 0],
        [value, 1],
      ]);
      expect(() => run(a)).toThrow(NonFiniteError);
      expect(() => run(a)).toThrow(expect.objectContaining({ row: 1, col: 0 }));
    }
  });
});

test("the equations check each operand", () => {
  const [two, three, bad] = [
    DMatrix.identity(2),
    DMatrix.identity(3),
    DMatrix.fromValue(NaN, 2, 2),
  ];
  expect(() => hh.solveSylvester(two, three, DMatrix.ones(3, 2))).toThrow(ShapeError);
  expect(() => hh.solveLyapunov(two, three)).toThrow(ShapeError);
  expect(() => hh.solveSylvester(two, two.astype("float32"), two)).toThrow(/astype/);
  expect(() => hh.solveLyapunov([[1]], two)).toThrow(hh.ArgumentError);
  expect(() => hh.solveSylvester(bad, two, two)).toThrow(NonFiniteError);
  expect(() => hh.solveSylvester(two, bad, two)).toThrow(NonFiniteError);
  expect(() => hh.solveLyapunov(bad, two)).toThrow(NonFiniteError);
});
