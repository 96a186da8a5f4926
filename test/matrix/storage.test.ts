import { runInNewContext } from "node:vm";
import { inspect } from "node:util";
import { MessageChannel, receiveMessageOnPort } from "node:worker_threads";
import fc from "fast-check";
import {
  ArgumentError,
  DMatrix,
  DTypeError,
  IndexError,
  LimitError,
  MatrixView,
  MatrixViewMut,
  MovedError,
  ShapeError,
  SMatrix,
} from "householder";
import { describe, expect, it } from "vitest";
import { moveOut } from "../../lib/matrix/ownership.js";
import { build, forAll, spec } from "../support/arbitraries.js";
import { expectMatrix, Model } from "../support/model.js";

function posted(message, transfer = []) {
  const { port1, port2 } = new MessageChannel();
  try {
    port1.postMessage(message, transfer);
    return receiveMessageOnPort(port2).message;
  } finally {
    port1.close();
  }
}

const detach = (matrix) => posted(null, [matrix.data.buffer]);
const wrapped = () => DMatrix.wrap(Float64Array.of(1, 2, 3, 4), 2, 2);

describe("raw parts", () => {
  it("survive postMessage", () =>
    forAll(
      spec(),
      (given) => {
        const { matrix, model } = build(given);
        expectMatrix(MatrixView.fromRawParts(posted(matrix.toRawParts())), model);
        expectMatrix(MatrixView.fromRawParts(posted(matrix.clone().toRawParts())), model);
        const parts = matrix.toRawParts({ copy: true });
        expectMatrix(MatrixViewMut.fromRawParts(posted(parts, [parts.data.buffer])), model);
        expect(parts.data.length).toBe(0);
        expectMatrix(matrix, model);
      },
      60,
    ));

  it("cannot take the pool away from other small matrices", () => {
    const [before, m, after] = [1, 2, 3].map((value) => DMatrix.fromValue(value, 2, 2));
    const parts = m.toRawParts();
    const send = () => MatrixView.fromRawParts(posted(parts, [parts.data.buffer]));
    // Node 20 copies a buffer that cannot be transferred, and later versions refuse it.
    if (parseInt(process.versions.node) === 20) expect([...send()]).toEqual([2, 2, 2, 2]);
    else expect(send).toThrow();
    expect([before.get(3), m.get(3), after.get(3)]).toEqual([1, 2, 3]);
  });

  it("share memory with the matrix, as wrap and colSlice do", () => {
    const data = runInNewContext("new Float32Array(4)");
    const m = DMatrix.wrap(data, 2, 2);
    MatrixViewMut.fromRawParts(m.t().toRawParts()).set(0, 1, 5);
    m.colSlice(1)[0] = 7;
    expect([m.dtype, ...data]).toEqual(["float32", 0, 5, 7, 0]);
    expect(() => m.t().colSlice(0)).toThrow(ArgumentError);
  });

  it("are accepted exactly when in bounds, and for writing when no two elements meet", () => {
    const data = Float64Array.from({ length: 40 }, (_, k) => k);
    const stride = fc.integer({ min: -7, max: 7 });
    const layouts = fc.record({
      nrows: fc.nat(5),
      ncols: fc.nat(5),
      rowStride: stride,
      colStride: stride,
      offset: fc.nat(41),
    });
    forAll(
      layouts,
      (layout) => {
        const { nrows, ncols, rowStride, colStride, offset } = layout;
        const places = new Model(
          "float64",
          nrows,
          ncols,
          (i, j) => offset + i * rowStride + j * colStride,
        );
        const read = () => MatrixView.fromRawParts({ data, ...layout });
        const write = () => MatrixViewMut.fromRawParts({ data, ...layout });
        if (places.values.some((place) => place < 0 || place >= 40))
          return expect(read).toThrow(IndexError);
        expectMatrix(read().clone(), places);
        if (new Set(places.values).size < nrows * ncols) expect(write).toThrow(ArgumentError);
        else expectMatrix(write(), places);
      },
      1000,
    );
  });

  it("are refused when malformed", () => {
    const parts = wrapped().toRawParts();
    const view = (changes) => () => MatrixView.fromRawParts({ ...parts, ...changes });
    expect(view({ data: [1, 2, 3, 4] })).toThrow(ArgumentError);
    expect(view({ data: new Uint8Array(4), dtype: undefined })).toThrow(DTypeError);
    expect(view({ dtype: "float32" })).toThrow(DTypeError);
    expect(view({ dtype: "complex128" })).toThrow(IndexError);
    expect(view({ rowStride: 0.5 })).toThrow(ArgumentError);
    expect(view({ offset: -1 })).toThrow(ArgumentError);
    expect(view({ nrows: 2 ** 30, ncols: 2 ** 30, rowStride: 0, colStride: 0 })).toThrow(
      LimitError,
    );
    expect(() => MatrixView.fromRawParts(null)).toThrow(ArgumentError);
    expect(() => DMatrix.wrap(new Float64Array(5), 2, 2)).toThrow(ShapeError);
  });
});

const USES = [
  (m) => m.get(0, 0),
  (m) => m.set(0, 0, 1),
  (m) => m.data,
  (m) => m.t(),
  (m) => m.clone(),
  (m) => [...m],
  (m) => m.pushRow([1, 2]),
  (m) => m.toString(),
  (m) => JSON.stringify(m),
  (m) => wrapped().copyFrom(m),
];

describe("lost storage", () => {
  it("is moved without a copy, and every later use of the source throws", () => {
    for (const source of [wrapped(), SMatrix.zeros(0, 2)]) {
      const { data, constructor } = source;
      const result = moveOut("test", source);
      expect([result.data === data, result.constructor]).toEqual([true, constructor]);
      for (const use of [...USES, (m) => m.nrows, (m) => m.size(), (m) => m.getUnchecked(0, 0)]) {
        expect(() => use(source)).toThrow(MovedError);
      }
      expect(inspect(source)).toBe(`[${constructor.name} (moved)]`);
    }
  });

  it("throws once the buffer is detached or shrunk", () => {
    const detached = wrapped();
    detach(detached);
    const buffer = new ArrayBuffer(32, { maxByteLength: 32 });
    const shrunk = DMatrix.wrap(new Float64Array(buffer), 2, 2);
    buffer.resize(24);
    for (const use of USES) {
      expect(() => use(detached)).toThrow(MovedError);
      expect(() => use(shrunk)).toThrow(MovedError);
    }
  });

  it.each([
    ["resizes", (m) => m.resize(5, 5)],
    ["moves", (m) => moveOut("test", m)],
    ["detaches", detach],
  ])("throws when a callback %s the matrix", (_, spoil) => {
    const spoiling = (m) => Object.defineProperty([0, 0], 1, { get: () => (spoil(m), 0) });
    const loop = (method) => (m) => Array.from(m[method](), () => spoil(m));
    const once = (m) => {
      let calls = 0;
      return () => (calls++ === 0 && spoil(m), 0);
    };
    const calls = [
      ...["iter", "entries", "iterMut", "iterRows", "iterColsMut"].map(loop),
      (m) => m.zipApply([], once(m)),
      (m) => wrapped().zipApply([m], once(m)),
      (m) => m.resize(3, 3, once(m)),
      (m) => m.pushRow(spoiling(m)),
      (m) => m.setCol(0, spoiling(m)),
      (m) => m.selectRows(spoiling(m)),
      (m) => ([...m.iterMut()][0].value = once(m)()),
    ];
    for (const call of calls) expect(() => call(wrapped())).toThrow(MovedError);
  });
});

it.each([
  [0, 2 ** 40],
  [2 ** 40, 0],
])("works at once on an empty %i×%i matrix", (r, c) => {
  const m = DMatrix.ones(r, c);
  const sameShape = [
    DMatrix.identity(r, c),
    DMatrix.fromFn(r, c, () => 1),
    DMatrix.fromRowSlice([], r, c),
    DMatrix.fromNormalRandom(0, 1, r, c),
    DMatrix.fromJSON(JSON.stringify(m)),
    DMatrix.zeros(0, 0).resize(r, c, () => 1),
    m.astype("complex64").imag().astype("float64"),
    m.reverseRows().reverseCols().clone(),
    m.transpose().reshape(r, c),
    m.tril().triu(),
    m.rows(0, r - 1).cols(0, c - 1),
    m
      .copyFrom(m.clone())
      .shuffleRows()
      .zipApply([m], (x) => x),
  ];
  for (const result of sameShape) expect(result.equals(m)).toBe(true);
  expect([[...m].length, m.toRowMajor().length, m.diagonal().length]).toEqual([0, 0, 0]);
  expect([m.hasNaN(), m.isAllFinite(), m.isDiagonal()]).toEqual([false, true, true]);
  expect(m.hcat(m).vcat(m.hcat(m)).size()).toEqual([2 * r, 2 * c]);
  expect(String(m)).toBe(`DMatrix ${r}×${c} float64`);
  if (r > 0) expect(() => m.toArray()).toThrow(LimitError);
  else expect(m.toArray()).toEqual([]);
});

it("reaches elements beyond 32-bit arithmetic", () => {
  // The system maps only the pages that are touched.
  const data = new Int8Array(2 ** 31 + 8);
  const layout = { nrows: 2, ncols: 2, rowStride: 1, colStride: 2 ** 31 };
  const m = MatrixViewMut.fromRawParts({ data, ...layout }).set(1, 1, 7);
  expect([data[2 ** 31 + 1], m.get(1, 1), m.get(3), m.clone().get(3)]).toEqual([7, 7, 7, 7]);
});
