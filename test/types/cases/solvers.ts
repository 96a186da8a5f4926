import { type Complex, DMatrix, type Lu, type Qr, SMatrix } from "householder";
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
