import { DMatrix, type LinalgError, MatrixBatch, type MatrixViewMut, SMatrix } from "householder";
import { typeOf } from "../same.js";

const real = MatrixBatch.zeros(2, 3, 3);
const single = MatrixBatch.wrap(new Float32Array(18), 2, 3, 3, { order: "row" });
const complex = MatrixBatch.wrap(new Float32Array(36), 2, 3, 3, { dtype: "complex64" });

typeOf(real).is<MatrixBatch>();
typeOf(single.data).is<Float32Array>();
typeOf(MatrixBatch.from([SMatrix.identity(2), DMatrix.ones(2, 2).t()])).is<MatrixBatch>();
typeOf(MatrixBatch.from([[[1]]], { shared: true })).is<MatrixBatch>();
typeOf(MatrixBatch.from(real, { dtype: "float32" })).is<MatrixBatch<"float32">>();
typeOf(complex.symeig().eigvals.at(1)).is<MatrixViewMut<"float32">>();
typeOf(real.solve(SMatrix.ones(3, 1)).matmul([1]).add(1)).is<MatrixBatch>();
typeOf(single.determinantAsync({ onError: "nan" })).is<Promise<DMatrix<"float32">>>();
typeOf(({} as LinalgError).index).is<number | undefined>();

// @ts-expect-error dtypes do not mix.
real.add(single);
// @ts-expect-error A batch is floating.
MatrixBatch.zeros(1, 1, 1, { dtype: "int32" });
