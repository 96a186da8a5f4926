import fc from "fast-check";
import { DMatrix, LimitError, ShapeError, SMatrix } from "householder";
import { expect, it } from "vitest";
import { forAll } from "../support/arbitraries.js";
import { DTYPES, expectMatrix, Model, randomModel } from "../support/model.js";

const steps = fc.array(
  fc.tuple(
    fc.constantFrom("pushRow", "pushCol", "resize", "resizeWith", "reserve"),
    fc.nat(14),
    fc.nat(14),
  ),
  { minLength: 8, maxLength: 8 },
);

it("follows the model through any sequence of changes", () =>
  forAll(fc.tuple(fc.constantFrom(...DTYPES), steps), ([dtype, sequence]) => {
    const fresh = randomModel(dtype, 24, 24);
    const matrix = DMatrix.zeros(0, 0, { dtype });
    let model = Model.of(matrix);
    const grow = (nrows, ncols, added) =>
      new Model(dtype, nrows, ncols, (i, j) =>
        (i < model.nrows && j < model.ncols ? model : added).get(i, j),
      );
    for (const [name, r, c] of sequence) {
      const { nrows, ncols } = model;
      if (name === "pushRow") {
        matrix.pushRow(fresh.block(nrows, 0, 1, ncols).values);
        model = grow(nrows + 1, ncols, fresh);
      } else if (name === "pushCol") {
        matrix.pushCol(fresh.block(0, ncols, nrows, 1).values);
        model = grow(nrows, ncols + 1, fresh);
      } else if (name === "reserve") {
        matrix.reserve(r, c);
        expect(matrix.rowCapacity >= r && matrix.colCapacity >= c).toBe(true);
      } else {
        matrix.resize(r, c, name === "resize" ? undefined : (i, j) => fresh.get(i, j));
        model = grow(r, c, name === "resize" ? { get: () => 0 } : fresh);
      }
      expectMatrix(matrix, model);
    }
    expectMatrix(matrix.clone(), model);
  }));

it("stays in reserved storage, and leaves old views on it when it outgrows it", () => {
  const m = DMatrix.withCapacity(3, 2, { shared: true });
  const { data } = m;
  expect([m.size(), m.rowCapacity, m.colCapacity]).toEqual([[0, 0], 3, 2]);
  const view = m.pushRow([1, 2]).pushRow([3, 4]).view();
  expect([m.data === data, m.colStride, [...m.colSlice(1)]]).toEqual([true, 3, [2, 4]]);
  m.pushCol(m.col(0)).set(0, 0, 9);
  expect(m.toArray()).toEqual([
    [9, 2, 1],
    [3, 4, 3],
  ]);
  expect(view.toArray()).toEqual([
    [1, 2],
    [3, 4],
  ]);
  expect(m.data.buffer).toBeInstanceOf(SharedArrayBuffer);
});

it.each(["pushRow", "pushCol"])("%s allocates a constant amount for each element", (push) => {
  const m = DMatrix.zeros(0, 0);
  const arrays = new Set<Float64Array>();
  for (let k = 0; k < 5000; k++) arrays.add(m[push]([k, -k]).data);
  expect([...arrays].reduce((sum, { length }) => sum + length, 0)).toBeLessThan(5 * m.length);
});

it("is unchanged by a size that cannot be allocated", () => {
  const m = DMatrix.ones(1, 2);
  expect(() => m.resize(2 ** 30, 2 ** 30)).toThrow(LimitError);
  expect(() => m.reserve(2 ** 30, 2 ** 30)).toThrow(LimitError);
  expect(m.toArray()).toEqual([[1, 1]]);
});

it("refuses to change the shape of an SMatrix", () => {
  const m = SMatrix.ones(1, 1);
  const calls = [
    () => m.pushRow([1]),
    () => m.pushCol([1]),
    () => m.resize(2, 2),
    () => m.reserve(2, 2),
  ];
  for (const call of calls) expect(call).toThrow(ShapeError);
  expect(SMatrix.withCapacity).toBeUndefined();
});
