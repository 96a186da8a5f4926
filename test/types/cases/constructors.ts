import {
  complex,
  DMatrix,
  DVector,
  type Field,
  MatrixView,
  MatrixViewMut,
  Permutation,
  SCVector,
  SMatrix,
  SRVector,
  VecType,
} from "householder";
import { typeOf } from "../same.js";

declare const n: number;
declare const lists: number[][];
declare const anything: unknown;
const single = SMatrix.ones(2, 3, { dtype: "float32" });

typeOf(DMatrix.zeros(2, 3)).is<DMatrix>();
typeOf(DMatrix.fromRows([[1, 2]], { dtype: "int8" })).is<DMatrix<"int8">>();
typeOf(DMatrix.fromRows([[complex(1), 2]], { dtype: "complex64" })).is<DMatrix<"complex64">>();
typeOf(DMatrix.fromRows(single.iterRows())).is<DMatrix<"float32">>();
typeOf(DMatrix.fromCols([new Float32Array(2)])).is<DMatrix>();
typeOf(DMatrix.fromRows([])).is<DMatrix>();
typeOf(DMatrix.fromDiag(single.col(0))).is<DMatrix<"float32">>();
typeOf(DMatrix.fromValue(1n, 1, 1, { dtype: "int128" })).is<DMatrix<"int128">>();
typeOf(DMatrix.fromJSON("")).is<DMatrix>();
typeOf(DMatrix.fromJSON(JSON.parse(""))).is<DMatrix>();
typeOf(DMatrix.fromJSON(single.toJSON())).is<DMatrix<"float32">>();
typeOf(DMatrix.fromJSON(single.toJSON(), { dtype: "int8" })).is<DMatrix<"int8">>();
typeOf(DMatrix.wrap(new Int16Array(1), 1, 1)).is<DMatrix<"int16">>();
typeOf(DMatrix.wrap(new Float32Array(2), 1, 1, { dtype: "complex64" })).is<DMatrix<"complex64">>();
typeOf(MatrixView.fromRawParts(single.toRawParts())).is<MatrixView<"float32">>();
const layout = { nrows: 1, ncols: 1, rowStride: 1, colStride: 1 };
typeOf(MatrixViewMut.fromRawParts({ data: new Int8Array(1), ...layout })).is<
  MatrixViewMut<"int8">
>();
typeOf(Permutation.from([0]).toMatrix({ dtype: "int8" })).is<DMatrix<"int8">>();

typeOf(single).is<SMatrix<"float32", 2, 3>>();
typeOf(SMatrix.identity(3)).is<SMatrix<"float64", 3, 3>>();
typeOf(SMatrix.identity(2, 3)).is<SMatrix<"float64", 2, 3>>();
typeOf(
  SMatrix.fromRows([
    [1, 2, 3],
    [4, 5, 6],
  ]),
).is<SMatrix<"float64", 2, 3>>();
typeOf(SMatrix.fromCols([[1, 2, 3]])).is<SMatrix<"float64", 3, 1>>();
typeOf(SMatrix.fromRows([single.row(0), single.row(1)])).is<SMatrix<"float32", 2, 3>>();
typeOf(SMatrix.fromRows(lists)).is<DMatrix>();
typeOf(SMatrix.fromDiag([1, 2])).is<SMatrix<"float64", 2, 2>>();
typeOf(SMatrix.fromFn(2, n, (i, j) => i + j)).is<SMatrix<"float64", 2, number>>();
typeOf(SMatrix.fromJSON(single.toJSON())).is<SMatrix<"float32", 2, 3>>();

typeOf(DVector.zeros(3, VecType.Row, { dtype: "int8" })).is<DVector<"int8">>();
typeOf(DVector.fromSlice([1, 2], { dtype: "float32" })).is<DVector<"float32">>();
typeOf(SRVector.fromSlice([1, 2])).is<SRVector<"float64", 2>>();
typeOf(SCVector.fromUniformRandom(0, 1, 4, { seed: 1 })).is<SCVector<"float64", 4>>();

if (anything instanceof DMatrix) typeOf(anything).is<DMatrix<Field>>();

// @ts-expect-error: the rows differ in length
SMatrix.fromRows([[1, 2], [3]]);
// @ts-expect-error: without a dtype the result is float64
export const hoped: DMatrix<"float32"> = DMatrix.zeros(1, 1);
// @ts-expect-error: the shape is another
export const other: SMatrix<"float64", 3, 3> = SMatrix.zeros(2, 2);
// @ts-expect-error: a float64 element is no complex number
DMatrix.fromRows([[complex(1, 1)]]);
// @ts-expect-error: an int32 element is no bigint
DMatrix.fromValue(1n, 1, 1, { dtype: "int32" });
// @ts-expect-error: integers have no normal distribution
DMatrix.fromNormalRandom(0, 1, 1, 1, { dtype: "int32" });
// @ts-expect-error: complex128 is stored in a Float64Array
DMatrix.wrap(new Float32Array(2), 1, 1, { dtype: "complex128" });
// @ts-expect-error: a fixed vector has its orientation in its name
SRVector.zeros(2, "col");
// @ts-expect-error: matrices come from the static functions
new DMatrix();
