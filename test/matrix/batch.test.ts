import { inspect } from "node:util";
import {
  ArgumentError,
  DMatrix,
  DTypeError,
  IndexError,
  LimitError,
  MatrixBatch,
  MovedError,
  scope,
  ShapeError,
} from "householder";
import { describe, expect, test } from "vitest";

const counting = (length: number) => Float64Array.from({ length }, (_, i) => i);
const elementsOf = (batch) => Array.from(batch, (member: DMatrix) => [...member.toColMajor()]);

describe("making a batch", () => {
  test("wrap copies nothing, in either order", () => {
    const data = counting(12);
    const byColumn = MatrixBatch.wrap(data, 2, 2, 3);
    const byRow = MatrixBatch.wrap(data, 2, 2, 3, { order: "row" });
    expect(byRow).toMatchObject({ count: 2, nrows: 2, ncols: 3, dtype: "float64", order: "row" });
    expect(byColumn.data).toBe(data);
    expect([byColumn.at(1).get(0, 1), byRow.at(1).get(0, 1)]).toEqual([8, 7]);
    byRow.at(1).set(1, 0, -1);
    expect(data[9]).toBe(-1);
    const complex = MatrixBatch.wrap(data, 3, 1, 2, { dtype: "complex128" });
    expect(complex.at(1).get(0, 1)).toEqual({ re: 6, im: 7 });
  });

  test("from copies views and arrays of rows, and converts only if asked", () => {
    const m = DMatrix.wrap(counting(4), 2, 2);
    expect(
      elementsOf(
        MatrixBatch.from([
          m,
          m.t(),
          [
            [4, 5],
            [6, 7],
          ],
        ]),
      ),
    ).toEqual([
      [0, 1, 2, 3],
      [0, 2, 1, 3],
      [4, 6, 5, 7],
    ]);
    const mixed = [m, m.astype("int8")];
    expect(MatrixBatch.from(mixed, { dtype: "float32" }).data).toEqual(
      Float32Array.of(0, 1, 2, 3, 0, 1, 2, 3),
    );
    expect(() => MatrixBatch.from(mixed as never)).toThrow(DTypeError);
    expect(MatrixBatch.from([])).toMatchObject({ count: 0, nrows: 0, ncols: 0 });
    expect(MatrixBatch.zeros(2, 1, 2, { shared: true }).data.buffer).toBeInstanceOf(
      SharedArrayBuffer,
    );
  });

  test("bad input gets a typed error", () => {
    const wrap = MatrixBatch.wrap as (...args: unknown[]) => unknown;
    expect(() => wrap(counting(11), 2, 2, 3)).toThrow(ShapeError);
    expect(() => wrap(counting(13), 2, 2, 3)).toThrow(ShapeError);
    expect(() => wrap([1], 1, 1, 1)).toThrow(ArgumentError);
    expect(() => wrap(counting(1), 1, 1, 1, { order: "C" })).toThrow(ArgumentError);
    expect(() => wrap(new Int32Array(1), 1, 1, 1)).toThrow(DTypeError);
    expect(() => MatrixBatch.zeros(-1, 1, 1)).toThrow(ArgumentError);
    expect(() => MatrixBatch.zeros(2 ** 31, 0, 0)).toThrow(LimitError);
    expect(() => MatrixBatch.from([DMatrix.ones(2, 2), DMatrix.ones(2, 3)])).toThrow(ShapeError);
    expect(() => MatrixBatch.from(DMatrix.ones(2, 2) as never)).toThrow(ArgumentError);
    expect(() => new MatrixBatch({})).toThrow(ArgumentError);
    for (const index of [-1, 2, 0.5]) {
      expect(() => MatrixBatch.zeros(2, 1, 1).at(index)).toThrow(IndexError);
    }
  });

  test("it prints its first members, and is compared by its elements", () => {
    const make = () => MatrixBatch.wrap(counting(5), 5, 1, 1);
    expect(inspect(make())).toMatch(/^MatrixBatch of 5 1×1 float64\n\[0\][^]*\n… 2 more$/);
    expect(make()).toStrictEqual(make());
    expect(make()).not.toEqual(MatrixBatch.zeros(5, 1, 1));
  });
});

describe("its memory", () => {
  const large = () => MatrixBatch.zeros(1000, 3, 3);

  test("dispose ends the batch and its members, but not an array that was taken", () => {
    const batch = large();
    const member = batch.at(1);
    member.set(0, 0, 7);
    const { data } = batch;
    batch[Symbol.dispose]();
    batch.dispose();
    for (const use of [
      () => batch.at(0),
      () => batch.data,
      () => batch.count,
      () => member.sum(),
    ]) {
      expect(use).toThrow(MovedError);
    }
    large();
    expect(data[9]).toBe(7);
    expect(inspect(batch)).toBe("[MatrixBatch (disposed)]");
  });

  test("scope keeps a batch that is returned, or of which a member is", () => {
    let dropped;
    const { batch, member } = scope(() => {
      dropped = large();
      return { batch: large(), member: large().at(5) };
    });
    expect([batch.at(0).sum(), member.sum()]).toEqual([0, 0]);
    expect(() => dropped.at(0)).toThrow(MovedError);
  });

  test("a detached buffer is noticed", () => {
    const batch = MatrixBatch.wrap(counting(8), 2, 2, 2);
    const { buffer } = batch.data;
    structuredClone(buffer, { transfer: [buffer as ArrayBuffer] });
    expect(() => batch.at(0)).toThrow(MovedError);
  });
});
