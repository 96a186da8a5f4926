import {
  ArgumentError,
  DMatrix,
  DTypeError,
  LimitError,
  NonFiniteError,
  ParseError,
  ShapeError,
  StreamingQr,
} from "householder";
import { describe, expect, test } from "vitest";
import { Dense, FLOATS, randomMatrix, residualRatio, roundoff } from "../support/dense.js";
import { expectMinimizes } from "../support/least-squares.js";

const rowsOf = (a, first: number, count: number) =>
  a.selectRows(Array.from({ length: Math.min(count, a.nrows - first) }, (_, i) => first + i));

/** Pushes the rows in pieces whose heights repeat `steps`. */
function streamed(a, b, steps: number[]) {
  const stream = new StreamingQr(a.ncols, { dtype: a.dtype });
  for (let first = 0, i = 0; first < a.nrows; first += steps[i++ % steps.length]) {
    const count = steps[i % steps.length];
    stream.push(rowsOf(a, first, count), b && rowsOf(b, first, count));
  }
  return stream;
}

describe.each(FLOATS)("%s", (dtype) => {
  test.each([
    [1, 1, 1, [1]],
    [3, 7, 2, [1]],
    [60, 6, 30, [1, 7]],
    [12000, 3, 2, [1500, 1000, 3, 1300, 1300, 1300]],
    [900, 40, 1, [17, 400]],
  ])("%i×%i with %i right sides, in pieces of %j", (m, n, nrhs, steps) => {
    const [a, b] = [randomMatrix(dtype, m, n), randomMatrix(dtype, m, nrhs, 2)];
    const stream = streamed(a, b, steps);
    expect([stream.nrows, stream.ncols, stream.dtype]).toEqual([m, n, dtype]);
    expect(stream.solve().rank).toBe(Math.min(m, n));
    expectMinimizes(a, b, stream.solve());
    expectMinimizes(a, b, stream.solve({ ridge: 2.5 }), 2.5);
    const gram = (matrix) => Dense.of(matrix).adjoint().times(Dense.of(matrix));
    for (const { r } of [stream, streamed(a, undefined, steps)]) {
      expect(residualRatio(gram(a), gram(r), dtype)).toBeLessThan(30);
      const dense = Dense.of(r);
      expect(r.size()).toEqual([n, n]);
      expect(dense.re.every((x, at) => at % n <= at / n || x === 0)).toBe(true);
      expect(dense.re.every((x, at) => at % (n + 1) !== 0 || x >= 0)).toBe(true);
    }
  });

  test("parts that travel as JSON merge into the whole", () => {
    const [a, b] = [randomMatrix(dtype, 90, 5), randomMatrix(dtype, 90, 2, 2)];
    const whole = new StreamingQr(5, { dtype });
    for (const [first, count] of [
      [0, 0],
      [0, 2],
      [2, 80],
      [82, 8],
    ]) {
      const part = streamed(rowsOf(a, first, count), rowsOf(b, first, count), [3]);
      const restored = StreamingQr.fromJSON<typeof dtype>(JSON.stringify(part));
      expect(restored).toEqual(part);
      if (count > 0) expect(restored.solve()).toEqual(part.solve());
      expect(whole.merge(restored)).toBe(whole);
    }
    expectMinimizes(a, b, whole.solve());
    expect(whole.merge(whole).nrows).toBe(180);
    expectMinimizes(a.vcat(a), b.vcat(b), whole.solve());
  });

  test("a low rank gives the shortest solution", () => {
    const half = randomMatrix(dtype, 50, 3);
    const [a, b] = [half.hcat(half), randomMatrix(dtype, 50, 1, 2)];
    const found = streamed(a, b, [4]).solve();
    expect(found.rank).toBe(3);
    expectMinimizes(a, b, found);
    const difference = rowsOf(found.x, 0, 3).sub(rowsOf(found.x, 3, 3));
    expect(difference.norm()).toBeLessThan(100 * roundoff(dtype) * found.x.norm());
  });

  test("rows whose R is beyond the range still have their solution", () => {
    const huge = roundoff(dtype) > 1e-10 ? 2 ** 127 : 2 ** 1023;
    const [a, b] = [randomMatrix(dtype, 64, 3), randomMatrix(dtype, 64, 1, 2)];
    const stream = streamed(a.mul(huge), b.mul(huge), [5]);
    const { x } = StreamingQr.fromJSON(JSON.stringify(stream)).solve();
    expectMinimizes(a, b, { x, residualNorms: a.lstsq(b).residualNorms });
    expect(() => stream.r).toThrow(/overflows/);
  });
});

test("many small pushes lose no digits in float32, even with a solve after each", () => {
  const stream = new StreamingQr(1, { dtype: "float32" });
  const count = 2000;
  stream.push(DMatrix.fromValue(4096, 1, 1, { dtype: "float32" }), [0]);
  // One such row alone is below the rounding of R.
  for (let i = 0; i < count; i++) void stream.push([0.5], [0]).r;
  expect(stream.r.get(0, 0)).toBeGreaterThan(4096.05);
  expect(stream.r.get(0, 0)).toBeLessThan(4096.07);
});

test("Async calls may overlap, and an aborted one adds nothing", async () => {
  const [a, b] = [randomMatrix("float64", 27010, 2), randomMatrix("float64", 27010, 1, 2)];
  const stream = new StreamingQr(2);
  const piece = (first, count = 9000) =>
    [rowsOf(a, first, count), rowsOf(b, first, count)] as const;
  const controller = new AbortController();
  const aborted = stream.pushAsync(...piece(0), { signal: controller.signal });
  controller.abort();
  await expect(aborted).rejects.toBe(controller.signal.reason);
  const other = new StreamingQr(2).push(...piece(18000));
  const pending = [stream.pushAsync(...piece(0)), stream.pushAsync(...piece(9000))];
  pending.push(stream.mergeAsync(other));
  stream.push(...piece(27000));
  for (const result of await Promise.all(pending)) expect(result).toBe(stream);
  expect(stream.nrows).toBe(27010);
  expectMinimizes(a, b, await stream.solveAsync());
});

test("overlapping merges each count once", async () => {
  const [a, b] = [randomMatrix("float64", 400, 20), randomMatrix("float64", 400, 1, 2)];
  const stream = new StreamingQr(20);
  const parts = [0, 100, 200, 300].map((first) =>
    streamed(rowsOf(a, first, 100), rowsOf(b, first, 100), [100]),
  );
  await Promise.all(parts.map((part) => stream.mergeAsync(part)));
  expectMinimizes(a, b, stream.solve());
});

test("a refused call changes nothing", () => {
  const stream = new StreamingQr(2).push([1, 2], [3]);
  const before = stream.toJSON();
  const crowded = new StreamingQr(2).push(DMatrix.ones(3, 2), [1, 2, 3]).toJSON();
  const tall = DMatrix.ones(9000, 2);
  tall.set(8000, 1, NaN);
  const refusals = [
    [() => stream.push([1, 2, 3], [1]), ShapeError],
    [() => stream.push([1, 2]), ShapeError],
    [() => stream.push([1, 2], [1, 2]), ShapeError],
    [() => stream.push([1, 2], DMatrix.ones(1, 2)), ShapeError],
    [() => stream.push([1, 2], [Infinity]), NonFiniteError],
    [() => stream.push(tall, DMatrix.ones(9000, 1)), /NaN at \(8000, 1\)/],
    [() => stream.push(DMatrix.ones(1, 2, { dtype: "float32" }) as never, [1]), DTypeError],
    [() => stream.merge(new StreamingQr(3)), ShapeError],
    [() => stream.merge(new StreamingQr(2).push([1, 2])), ShapeError],
    [() => stream.merge(new StreamingQr(2, { dtype: "float32" }) as never), DTypeError],
    [() => stream.merge(StreamingQr.fromJSON({ ...crowded, nrows: 2 ** 53 - 1 })), LimitError],
    [() => stream.merge(before as never), ArgumentError],
    [() => stream.solve({ ridge: -1 }), ArgumentError],
    [() => new StreamingQr(2).push([1, 2]).solve(), ArgumentError],
    [() => new StreamingQr(-1), ArgumentError],
    [() => new StreamingQr(2, { dtype: "int32" as never }), DTypeError],
  ] as const;
  for (const [call, error] of refusals) expect(call).toThrow(error);
  expect(stream.toJSON()).toEqual(before);
  expect(() => structuredClone(stream)).toThrow(/toJSON/);
});

test("empty shapes work", () => {
  const { x, rank } = new StreamingQr(2).push(DMatrix.zeros(0, 2), []).solve();
  expect([x, rank]).toEqual([DMatrix.zeros(2, 1), 0]);
  expect(new StreamingQr(2).r).toEqual(DMatrix.zeros(2, 2));
  const narrow = new StreamingQr(0).push(DMatrix.zeros(2, 0), [3, 4]);
  expect(narrow.solve().residualNorms.get(0)).toBe(5);
});

describe("version 1 of the JSON", () => {
  // Stored by users: this text must open for ever.
  const STORED = `{"version":1,"nrows":40,"a":{"data":[-4,0,0,2,8,0],"nrows":3,"ncols":2},
    "b":{"data":[1,12,2.5],"nrows":3,"ncols":1},"exponents":[1,-1]}`;

  test("opens, and is written again as it was", () => {
    const stream = StreamingQr.fromJSON(STORED);
    const { x, rank, residualNorms } = stream.solve();
    expect([stream.nrows, rank, x.get(0), x.get(1), residualNorms.get(0)]).toEqual([
      40, 2, 2, 6, 5,
    ]);
    expect(stream.r).toEqual(
      DMatrix.fromRows([
        [2, -1],
        [0, 4],
      ]),
    );
    expect(stream.toJSON()).toEqual(JSON.parse(STORED));
  });

  test.each([
    { version: 2 },
    { version: undefined },
    { nrows: -1 },
    { nrows: 2 },
    { exponents: [0] },
    { exponents: [0, 1e9] },
    { a: null },
    { a: { data: [1, 1, 0, 2, 8, 0], nrows: 3, ncols: 2 } },
    { a: { data: ["NaN", 0, 0, 2, 8, 0], nrows: 3, ncols: 2 } },
    { a: { data: [1, 0, 0, 2, 8, 0], nrows: 3, ncols: 2, dtype: "int32" } },
    { b: { data: [1, 2], nrows: 2, ncols: 1 } },
    { b: { data: [1, 2, 3], nrows: 3, ncols: 1, dtype: "float32" } },
  ])("is refused with %j", (change) => {
    expect(() => StreamingQr.fromJSON({ ...JSON.parse(STORED), ...change })).toThrow(ParseError);
  });
});
