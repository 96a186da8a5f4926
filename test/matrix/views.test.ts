import fc from "fast-check";
import {
  ArgumentError,
  DMatrix,
  DTypeError,
  IndexError,
  MatrixViewMut,
  SMatrix,
} from "householder";
import { expect, it } from "vitest";
import { build, filledShapes, forAll, spec } from "../support/arbitraries.js";
import { conjugated, expectMatrix, Model, stored } from "../support/model.js";

const picks = fc.array(fc.nat(), { minLength: 4, maxLength: 4 });

/** Each kind of view: its name, its arguments, and the models of what it gives. */
function windows(model: Model, [a, b, c, d]: number[]) {
  const { dtype, nrows, ncols } = model;
  const [i, j] = [a % nrows, b % ncols];
  const [height, width] = [1 + (c % (nrows - i)), 1 + (d % (ncols - j))];
  const diagonalLength = (top, left) => Math.min(nrows - top, ncols - left);
  const diagonal = (top, left) =>
    new Model(dtype, diagonalLength(top, left), 1, (k) => model.get(top + k, left + k));
  const starts = (length, step) =>
    Array.from({ length: Math.ceil(length / step) }, (_, k) => k * step);
  const rowChunks = (n) =>
    starts(nrows, n).map((top) => model.block(top, 0, Math.min(n, nrows - top), ncols));
  const colChunks = (n) =>
    starts(ncols, n).map((left) => model.block(0, left, nrows, Math.min(n, ncols - left)));
  const halves = (top, n) => [model.block(top, 0, n, j), model.block(top, j, n, ncols - j)];
  return [
    ["view", [], model],
    ["subview", [i, i + height - 1, j, j + width - 1], model.block(i, j, height, width)],
    ["submatrix", [i, j, height - 1, width], model.block(i, j, height - 1, width)],
    ["row", [i], model.block(i, 0, 1, ncols)],
    ["rows", [i, i + height - 1], model.block(i, 0, height, ncols)],
    ["col", [j], model.block(0, j, nrows, 1)],
    ["cols", [j, j + width - 1], model.block(0, j, nrows, width)],
    ["diagonal", [], diagonal(0, 0)],
    ["diagonal", [j], diagonal(0, j)],
    ["diagonal", [-i], diagonal(i, 0)],
    ["t", [], model.transposed()],
    ["reverseRows", [], model.map((_, r, s) => model.get(nrows - 1 - r, s))],
    ["reverseCols", [], model.map((_, r, s) => model.get(r, ncols - 1 - s))],
    ["splitAt", [i, j], [...halves(0, i), ...halves(i, nrows - i)]],
    ["splitAtRow", [i], [model.block(0, 0, i, ncols), model.block(i, 0, nrows - i, ncols)]],
    ["splitAtCol", [j], halves(0, nrows)],
    ["rowChunks", [height], rowChunks(height)],
    ["colChunks", [width], colChunks(width)],
    ["iterRows", [], rowChunks(1)],
    ["iterCols", [], colChunks(1)],
  ];
}

it("each view shows its window, and its Mut twin is the same window", () =>
  forAll(
    fc.tuple(spec({ shape: filledShapes }), picks),
    ([given, choice]) => {
      const { matrix, model } = build(given);
      for (const [name, args, wanted] of windows(model, choice)) {
        for (const method of matrix instanceof MatrixViewMut ? [name, `${name}Mut`] : [name]) {
          const result = matrix[method](...args);
          const views = Array.isArray(wanted) ? [...result] : [result];
          expect(views.length).toBe([wanted].flat().length);
          [wanted].flat().forEach((part, k) => expectMatrix(views[k], part));
          expect(views[0].data === matrix.data).toBe(true);
          expect(views[0] instanceof MatrixViewMut).toBe(method !== name);
        }
      }
      expectMatrix(matrix.conj(), model.map(conjugated));
      expectMatrix(matrix.h(), model.map(conjugated).transposed());
    },
    60,
  ));

it("reads and writes single elements", () =>
  forAll(fc.tuple(spec({ shape: filledShapes, writable: true }), picks), ([given, [a, b]]) => {
    const { matrix, model, expectMarginsIntact } = build(given);
    const [i, j] = [a % model.nrows, b % model.ncols];
    const linear = i + j * model.nrows;
    expect([matrix.get(linear), matrix.getUnchecked(i, j)]).toEqual([
      model.get(i, j),
      model.get(i, j),
    ]);
    const writes = [
      () => matrix.set(i, j, 0),
      () => matrix.set(linear, 1),
      () => matrix.setUnchecked(i, j, 2),
      () =>
        matrix
          .tMut()
          .reverseRowsMut()
          .set(model.ncols - 1 - j, i, 3),
    ];
    writes.forEach((write, value) => {
      write();
      model.values[linear] = stored(model.dtype, value);
      expectMatrix(matrix, model);
    });
    expectMarginsIntact();
  }));

it.each([-1, 6, 0.5, NaN, "1", 1n, null, undefined])("refuses the index %s", (bad) => {
  for (const dtype of ["float64", "complex64"]) {
    const m = DMatrix.zeros(2, 3, { dtype });
    const calls = [
      () => m.get(bad),
      () => m.get(bad, 0),
      () => m.get(0, bad),
      () => m.set(bad, 1),
      () => m.set(0, bad, 1),
      () => m.row(bad),
      () => m.colMut(bad),
      () => m.rows(0, bad),
      () => m.subview(0, 1, bad, 2),
      () => m.submatrix(0, 0, bad, 1),
      () => m.splitAt(0, bad),
      () => m.colSlice(bad),
      () => m.swapRows(0, bad),
      () => m.selectCols([0, bad]),
    ];
    for (const call of calls) expect(call).toThrow(IndexError);
  }
});

it("refuses other bad windows and values", () => {
  const m = DMatrix.zeros(2, 3);
  expect(() => m.get(2, 0)).toThrow("get: expected the row to be an integer in [0, 2), got 2");
  expect(() => m.rows(1, 0)).toThrow(IndexError);
  expect(() => m.submatrix(1, 1, 2, 1)).toThrow(IndexError);
  expect(() => m.diagonal(4)).toThrow(IndexError);
  expect(() => m.rowChunks(0)).toThrow(ArgumentError);
  expect(() => m.set(0, 0, undefined)).toThrow(DTypeError);
  expect(() => m.set(0, 0, 1n)).toThrow(DTypeError);
  expect(m.view().set).toBeUndefined();
  expect(m.conj().viewMut).toBeUndefined();
});

it("keeps a static shape only where the type has it", () => {
  const m = SMatrix.ones(2, 3);
  for (const view of [m.view(), m.t(), m.h(), m.rowMut(0), m.reverseCols(), ...m.iterCols()]) {
    expect(view.clone()).toBeInstanceOf(SMatrix);
  }
  for (const view of [m.rows(0, 1), m.diagonal(), ...m.splitAt(1, 1), ...m.colChunks(2)]) {
    expect(view.clone()).toBeInstanceOf(DMatrix);
  }
});
