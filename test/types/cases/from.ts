import { DMatrix, exp, SMatrix } from "householder";
import { UnitaryMatrix } from "householder/quantum";
import * as math from "mathjs";
import { Matrix as MlMatrix } from "ml-matrix";

const single = SMatrix.zeros(2, 2, { dtype: "float32" });
const u = UnitaryMatrix.identity([2]);
const rows = DMatrix.from([[1, 2]]);

export const doubles: DMatrix[] = [
  rows,
  DMatrix.from([1, 2], { shared: true }),
  DMatrix.from(new MlMatrix(2, 2)),
  DMatrix.from(math.matrix([[1]])),
  DMatrix.from(single, { dtype: "float64" }),
  DMatrix.from({ data: new Uint8Array(1), dims: [1] }),
];

export const singles: DMatrix<"float32">[] = [
  DMatrix.from(single.t()),
  DMatrix.from(exp(single)),
  DMatrix.from(single.toRawParts()),
  DMatrix.from(single.toJSON()),
  DMatrix.from([[1]], { dtype: "float32" }),
  DMatrix.from({ data: new Float32Array(1), dims: [1] }),
  DMatrix.from({ data: new Float32Array(1), shape: [1], stride: [1], offset: 0 }),
];

// @ts-expect-error Rows give float64, whatever type is hoped for.
export const hoped: DMatrix<"int8"> = DMatrix.from([[1]]);
// @ts-expect-error A number is no matrix.
DMatrix.from(1);

export const entries: DMatrix<"complex128">[] = [DMatrix.from(u), u.dot(u.matrix), u.dot(rows)];
export const products: UnitaryMatrix[] = [u.dot(u), UnitaryMatrix.from([2], u.matrix)];
export const facts = [UnitaryMatrix.isUnitary(u), u.distanceFrom(u.matrix), u.distanceFrom(u)];
