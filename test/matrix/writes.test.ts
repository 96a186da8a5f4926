import fc from "fast-check";
import { DMatrix, DTypeError, DVector, ShapeError } from "householder";
import { expect, it } from "vitest";
import { build, filledShapes, forAll, spec, specs } from "../support/arbitraries.js";
import { conjugated, expectMatrix, Model } from "../support/model.js";

const pairs = fc.tuple(specs(2, { shape: filledShapes, writable: true }), fc.nat(), fc.nat());
const squares = fc.integer({ min: 2, max: 24 }).map((n): [number, number] => [n, n]);
const swapped = (k, a, b) => (k === a ? b : k === b ? a : k);

/** Each write, and the element (r, s) that it leaves, for a source b and a place (i, j). */
const WRITES = {
  copyFrom: [(m, b) => m.copyFrom(b), (_, b, r, s) => b.get(r, s)],
  setRow: [
    (m, b, i) => m.setRow(i, b.row(0)),
    (m, b, r, s, i) => (r === i ? b.get(0, s) : m.get(r, s)),
  ],
  "setCol from an array": [
    (m, b, _, j) => m.setCol(j, [...b.col(0)]),
    (m, b, r, s, _, j) => (s === j ? b.get(r, 0) : m.get(r, s)),
  ],
  setSubview: [
    (m, b, i, j) => m.setSubview(i, m.nrows - 1, 0, j, b.submatrix(0, 0, m.nrows - i, j + 1)),
    (m, b, r, s, i, j) => (r >= i && s <= j ? b.get(r - i, s) : m.get(r, s)),
  ],
  swapRows: [(m, _, i) => m.swapRows(0, i), (m, _, r, s, i) => m.get(swapped(r, 0, i), s)],
  swapCols: [(m, _, __, j) => m.swapCols(j, 0), (m, _, r, s, __, j) => m.get(r, swapped(s, 0, j))],
  zipApply: [(m, b) => m.zipApply([m, b], (_, __, y) => y), (_, b, r, s) => b.get(r, s)],
  iterMut: [
    (m, b) => {
      for (const cell of m.iterMut())
        cell.value = cell.row % 2 ? b.get(cell.row, cell.col) : cell.value;
      return m;
    },
    (m, b, r, s) => (r % 2 ? b : m).get(r, s),
  ],
};

it.each(Object.keys(WRITES))("%s writes its part and nothing else", (name) =>
  forAll(
    pairs,
    ([given, p, q]) => {
      const [write, element] = WRITES[name];
      const [a, b] = given.map(build);
      const [i, j] = [p % a.model.nrows, q % a.model.ncols];
      expect(write(a.matrix, b.matrix, i, j) === a.matrix).toBe(true);
      expectMatrix(
        a.matrix,
        a.model.map((_, r, s) => element(a.model, b.model, r, s, i, j)),
      );
      expectMatrix(b.matrix, b.model);
      a.expectMarginsIntact();
    },
    60,
  ),
);

it("reads a source that overlaps the target before writing", () =>
  forAll(
    spec({ shape: squares, writable: true }),
    (given) => {
      const n = given.nrows;
      const cases = [
        [(m) => m.copyFrom(m.h()), (m, i, j) => conjugated(m.get(j, i))],
        [(m) => m.copyFrom(m.conj()), (m, i, j) => conjugated(m.get(i, j))],
        [(m) => m.zipApply([m.t()], (_, x) => x), (m, i, j) => m.get(j, i)],
        [(m) => m.setRow(n - 1, m.col(0)), (m, i, j) => (i === n - 1 ? m.get(j, 0) : m.get(i, j))],
        [
          (m) => m.setSubview(1, n - 1, 0, n - 1, m.rows(0, n - 2)),
          (m, i, j) => m.get(Math.max(0, i - 1), j),
        ],
      ];
      for (const [write, element] of cases) {
        const { matrix, model } = build(given);
        expectMatrix(
          write(matrix),
          model.map((_, i, j) => element(model, i, j)),
        );
      }
    },
    60,
  ));

it("changes nothing when it refuses", () => {
  const m = DMatrix.fromRows(
    [
      [1, 2],
      [3, 4],
    ],
    { dtype: "int8" },
  );
  const before = Model.of(m);
  expect(() => m.setRow(0, [9, 300])).toThrow(DTypeError);
  expect(() => m.setCol(0, [9, 9, 9])).toThrow(ShapeError);
  expect(() => m.setRow(0, DVector.ones(2))).toThrow(/astype/);
  expect(() => m.copyFrom(m.row(0))).toThrow(ShapeError);
  expect(() => m.setSubview(0, 0, 0, 1, m)).toThrow(ShapeError);
  expect(() => m.zipApply([m], (x, y) => 8 * x * y)).toThrow(DTypeError);
  expect(() => m.zipApply([m.col(0)], (x) => x)).toThrow(ShapeError);
  expect(() => m.pushRow([1, 0.5])).toThrow(DTypeError);
  expect(() => m.pushCol([1])).toThrow(ShapeError);
  expect(() => m.resize(1, 4, (_, j) => 50 * j)).toThrow(DTypeError);
  expectMatrix(m, before);
  expect([m.rowCapacity, m.colCapacity]).toEqual([2, 2]);
});

it("shuffles whole rows, the same way in every layout", () =>
  forAll(
    spec({ writable: true }),
    (given) => {
      const { matrix, model, expectMarginsIntact } = build(given);
      const { seed, nrows } = given;
      const order = [...DMatrix.fromFn(nrows, 1, (i) => i).shuffleRows({ seed })];
      expect(order.toSorted((x, y) => x - y)).toEqual([...order.keys()]);
      expectMatrix(
        matrix.shuffleRows({ seed }),
        model.map((_, i, j) => model.get(order[i], j)),
      );
      expectMarginsIntact();
    },
    60,
  ));
