import {
  BandMatrix,
  type Complex,
  DMatrix,
  type Lu,
  type Qr,
  SMatrix,
  StreamingQr,
} from "householder";
import { typeOf } from "../same.js";

type S<R extends number, C extends number> = SMatrix<"float64", R, C>;
const tall = SMatrix.ones(5, 3);
const square = SMatrix.identity(3);
const dynamic = DMatrix.ones(5, 3);
const complex = square.astype("complex64");

typeOf(tall.lu()).is<Lu<"float64", 5, 3>>();
typeOf(tall.lu().l).is<S<5, 3>>();
typeOf(tall.lu().u).is<S<3, 3>>();
typeOf(tall.lu().p).is<S<5, 5>>();
typeOf(square.cholesky().solve(tall.t())).is<S<3, 5>>();
typeOf(square.choleskyPivoted().l).is<S<3, number>>();
typeOf(complex.ldl().determinant()).is<Complex>();
typeOf(tall.qr().q).is<S<5, 3>>();
typeOf(tall.qr({ mode: "full" }).q).is<S<5, 5>>();
typeOf(tall.t().lq().l).is<S<3, 3>>();
typeOf(tall.qr().applyQ(tall)).is<S<5, 3>>();
typeOf(tall.qr().applyQ(tall.t(), { side: "right" })).is<S<3, 5>>();
typeOf(tall.qr().solve(SMatrix.ones(5, 2))).is<S<3, 2>>();
typeOf(tall.lstsq(SMatrix.ones(5, 2)).x).is<S<3, 2>>();
typeOf(complex.lstsq(complex).residualNorms).is<SMatrix<"float32", 3, 1>>();
typeOf(dynamic.qrPivoted().r).is<DMatrix>();

export const named: [Lu, Qr] = [dynamic.lu(), dynamic.qr()];

// @ts-expect-error Not square.
tall.cholesky();
// @ts-expect-error Not square.
tall.inverse();
// @ts-expect-error The right side has too many rows.
square.lu().solve(tall);
// @ts-expect-error The right side has too few rows.
tall.lstsq(square);
// @ts-expect-error Q has order 5.
tall.qr().applyQ(square);
// @ts-expect-error Q has order 5.
tall.qr().applyQ(tall, { side: "right" });
// @ts-expect-error The dtypes differ.
square.solveTriangular(complex);
// @ts-expect-error Integers have no factorizations.
square.astype("int32").qr();

typeOf(square.cholesky().update(tall.t()).downdate([1, 2, 3]).l).is<S<3, 3>>();
typeOf(tall.nnls(SMatrix.ones(5, 2)).x).is<S<3, 2>>();
typeOf(tall.nnls(SMatrix.ones(5, 2)).residualNorms).is<S<2, 1>>();
typeOf(complex.lstsq(complex, { weights: [1, 2, 3], ridge: 1 }).rank).is<number>();
// @ts-expect-error X has too many rows.
square.cholesky().update(tall);
// @ts-expect-error Complex numbers have no sign.
complex.nnls(complex);

const band = BandMatrix.fromDiagonals([[1, 2, 3]], [0]);
typeOf(band.solve(tall.t())).is<S<3, 5>>();
typeOf(band.matmul([1, 2, 3])).is<DMatrix>();
typeOf(band.cholesky().l).is<BandMatrix>();
typeOf(BandMatrix.from(complex, 1, 1).get(0, 0)).is<Complex>();
typeOf(BandMatrix.fromDiagonals([complex.col(0)], [0]).dtype).is<"complex64">();
// @ts-expect-error The dtypes differ.
band.solve(complex);

const stream = new StreamingQr(3);
typeOf(
  stream.push(tall, SMatrix.ones(5, 1)).push(dynamic, [1, 2, 3, 4, 5]).solve().x,
).is<DMatrix>();
typeOf(new StreamingQr(3, { dtype: "complex64" }).r).is<DMatrix<"complex64">>();
typeOf(StreamingQr.fromJSON(stream.toJSON())).is<StreamingQr>();
// @ts-expect-error B has too few rows.
stream.push(tall, square);
// @ts-expect-error The dtypes differ.
stream.push(complex);
