import * as hh from "householder";
import { ArgumentError, complex, DMatrix, DTypeError, IndexError, ShapeError } from "householder";
import { UnitaryMatrix } from "householder/quantum";
import * as math from "mathjs";
import { Matrix as MlMatrix, MatrixTransposeView } from "ml-matrix";
import { expect, test } from "vitest";

const ROWS = [
  [1, 2, 3],
  [4, 5, 6],
];
const COLS = [
  [1, 4],
  [2, 5],
  [3, 6],
];
const data = (Type) => Type.from(ROWS.flat());
const ours = () => DMatrix.fromRows(ROWS);
const from = DMatrix.from as (x: unknown, options?: unknown) => DMatrix<hh.Field>;

test.each([
  ["rows", "float64", ROWS],
  ["typed rows", "float64", ROWS.map((row) => Float32Array.from(row))],
  ["a set of rows", "float64", new Set(ROWS)],
  ["a view", "int8", DMatrix.fromRows(COLS, { dtype: "int8" }).t()],
  ["an SMatrix", "float64", ours().toSMatrix(2, 3)],
  ["an Expr", "float64", ours().lazy().neg().neg()],
  ["raw parts", "float32", ours().astype("float32").toRawParts()],
  ["parsed JSON", "int16", ours().astype("int16").toJSON()],
  ["an ml-matrix", "float64", new MlMatrix(ROWS)],
  ["a view of one", "float64", new MatrixTransposeView(new MlMatrix(COLS))],
  ["a mathjs matrix", "float64", math.matrix(ROWS)],
  ["a sparse one", "float64", math.sparse(ROWS)],
  ["an ndarray", "int32", { data: data(Int32Array), shape: [2, 3], stride: [3, 1], offset: 0 }],
  [
    "a reversed one",
    "float64",
    { data: [0, 6, 3, 5, 2, 4, 1], shape: [2, 3], stride: [-1, -2], offset: 6 },
  ],
  ["a tensor", "float32", { data: data(Float32Array), dims: [2, 3], type: "float32" }],
  ["one of bytes", "float64", { data: data(Uint8Array), dims: [2, 3], type: "uint8" }],
])("from copies %s as %s", (_, dtype, source) => {
  const m = from(source);
  expect(m).toBeInstanceOf(DMatrix);
  expect([m.dtype, m.toArray()]).toEqual([dtype, ROWS]);
  m.fill(0);
  const converted = from(source, { dtype: "complex64", shared: true });
  expect(converted).toEqual(DMatrix.fromRows(ROWS, { dtype: "complex64" }));
  expect(converted.data.buffer).toBeInstanceOf(SharedArrayBuffer);
});

test("one dimension gives a column, none a 1×1 matrix, and an empty shape stays", () => {
  const lists = [[1, 2], Float64Array.of(1, 2), math.matrix([1, 2]), { data: [1, 2], dims: [2] }];
  for (const list of lists) expect(from(list).toArray()).toEqual([[1], [2]]);
  expect(from({ data: [0, 7], shape: [], stride: [], offset: 1 }).toArray()).toEqual([[7]]);
  expect(from([]).size()).toEqual([0, 0]);
  expect(from(new MlMatrix(0, 3)).size()).toEqual([0, 3]);
  expect(from({ data: new Int8Array(0), shape: [3, 0], stride: [0, 1] }).size()).toEqual([3, 0]);
});

test("complex and 64-bit elements survive", () => {
  const z = from(math.matrix([[math.complex(1, 2)]]), { dtype: "complex128" });
  expect(from(z.h()).get(0)).toEqual(complex(1, -2));
  expect(from({ data: BigUint64Array.of(2n ** 64n - 1n), dims: [1] }).get(0)).toBe(2n ** 64n - 1n);
  const u = UnitaryMatrix.random([2], { seed: 1 });
  expect(from(u)).toEqual(u.matrix.clone());
});

test("fromRows and fromCols take another library's matrix by its rows", () => {
  for (const source of [new MlMatrix(ROWS), math.matrix(ROWS)]) {
    expect(DMatrix.fromRows(source as never).toArray()).toEqual(ROWS);
    expect(DMatrix.fromCols(source as never).toArray()).toEqual(COLS);
  }
});

test.each([
  [ArgumentError, "text"],
  [ArgumentError, { rows: 2 }],
  [ArgumentError, { data: [1], shape: [1, 1], stride: [1] }],
  [ArgumentError, { data: [1, 2], shape: [2], stride: [0.5] }],
  [ArgumentError, { data: [], dims: [-1, 0] }],
  [ShapeError, [[1, 2], [3]]],
  [ShapeError, { data: [1], dims: [1, 1, 1] }],
  [ShapeError, math.zeros(2, 2, 2)],
  [ShapeError, { data: data(Float32Array), dims: [2, 2] }],
  [IndexError, { data: data(Float64Array), shape: [2, 3], stride: [3, 1], offset: 1 }],
  [IndexError, { data: data(Float64Array), shape: [2, 3], stride: [-3, 1], offset: 2 }],
  [DTypeError, { data: ["a"], dims: [1], type: "string" }],
  [DTypeError, { data: Uint16Array.of(0x3c00), dims: [1], type: "float16" }],
])("from refuses case %#", (type, source) => {
  expect(() => from(source)).toThrow(type);
});
