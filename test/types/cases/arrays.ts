import {
  abs,
  complex,
  DMatrix,
  type Expr,
  type Field,
  type Located,
  type Mask,
  type MatrixView,
  type MatrixViewMut,
  type RealFloat,
  type Scalar,
  scalars,
  SMatrix,
  where,
} from "householder";
import { typeOf } from "../same.js";

type S<R extends number, C extends number> = SMatrix<"float64", R, C>;
const a = SMatrix.ones(3, 4);
const d = DMatrix.ones(3, 4);
const z = a.astype("complex64");
const wide = d.astype("int64");
const broadcast = { broadcast: true } as const;

typeOf(a.lt(1).and(a.ne(a)).not()).is<Mask<3, 4>>();
typeOf(a.col(0).ge(a.row(0), broadcast)).is<Mask<3, 4>>();
typeOf(a.col(0).sub(a.row(0), broadcast)).is<S<3, 4>>();
typeOf(a.row(0).lazy().maximum(a.col(0), broadcast)).is<Expr<"float64", 3, 4>>();
typeOf(a.any()).is<boolean>();
typeOf(a.all("rows")).is<Mask<3, 1>>();
typeOf(a.countNonzero("cols")).is<SMatrix<"int32", 1, 4>>();
typeOf(where(a.gt(0), a, 0)).is<S<3, 4>>();
typeOf(where(a.gt(0), complex(0, 1), z)).is<SMatrix<"complex64", 3, 4>>();
typeOf(where(d.gt(0), 1, 0)).is<DMatrix>();
typeOf(where(d.gt(0), 1n, wide)).is<DMatrix<"int64">>();
typeOf(where(a.gt(0), a.row(0), 0, broadcast)).is<DMatrix>();
typeOf(a.argmin("rows")).is<SMatrix<"int32", 3, 1>>();
typeOf(a.argmax()).is<Located | undefined>();
typeOf(d.selectRows(d.col(0).topK(2).indices).filterCols([true, false])).is<DMatrix>();
typeOf(a.topK(2, "rows").values).is<S<3, number>>();
typeOf(wide.median("cols", { skipNaN: true })).is<S<1, number>>();
typeOf(z.norms("rows", 1)).is<SMatrix<"float32", 3, 1>>();
typeOf(a.correlation()).is<S<4, 4>>();
typeOf(a.lazy().sum("cols")).is<S<1, 4>>();
typeOf(abs(wide.abs().clamp(0, 5n)).sum()).is<bigint>();
typeOf(DMatrix.wrap(new Float32Array(6), 2, 3, { order: "row" })).is<MatrixViewMut<"float32">>();
typeOf(SMatrix.wrap(new Float64Array(6), 2, 3)).is<S<2, 3>>();
typeOf(DMatrix.fromBlocks([[z, z]])).is<DMatrix<"complex64">>();
typeOf(DMatrix.vandermonde([1, 2], 3, { dtype: "int8" })).is<DMatrix<"int8">>();
typeOf(DMatrix.identity(2).solve([1, 2])).is<DMatrix>();

export function standardized<T extends RealFloat>(m: DMatrix<T>): DMatrix<T> {
  return m.sub(m.mean("cols"), { broadcast: true }).divAssign(m.std("cols"), { broadcast: true });
}

export function scores<T extends RealFloat>(m: MatrixView<T>): DMatrix<T> {
  const { u, s } = m.svd();
  return u.mul(s.t(), { broadcast: true });
}

export function rectified<T extends RealFloat>(m: DMatrix<T>): DMatrix<T> {
  return where(m.gt(m.median("cols"), broadcast), m, 0).maximum(0);
}

export function square<T extends Field>(m: MatrixView<T>): Scalar<T> {
  return scalars(m.dtype).mul(m.item(), m.item());
}

export const product: S<9, 16> = a.kron(a);
export const block: MatrixView<"float64", 2, 3> = a.submatrix(0, 1, 2, 3);
export const main: MatrixView<"float64", 3, 1> = a.diagonal();
export const above: MatrixViewMut<"float64", 2, 1> = a.diagonalMut(2);
export const below: MatrixView<"float64", 1, 1> = a.diagonal(-2);

// @ts-expect-error It is 9×16.
export const wrongProduct: S<9, 12> = a.kron(a);
// @ts-expect-error It is 2×3.
export const wrongBlock: MatrixView<"float64", 3, 3> = a.submatrix(0, 1, 2, 3);
// @ts-expect-error It has three elements.
export const wrongDiagonal: MatrixView<"float64", 4, 1> = a.diagonal();
// @ts-expect-error Complex numbers have no order.
z.lt(0);
// @ts-expect-error Complex numbers have no order.
z.minimum(z);
// @ts-expect-error Complex numbers have no order.
z.topK(1);
// @ts-expect-error The mean of integers is float64.
wide.sub(wide.mean("cols"), broadcast);
// @ts-expect-error The norms of complex numbers are real.
z.div(z.norms("cols"), broadcast);
// @ts-expect-error The receiver cannot be stretched in place.
a.colMut(0).addAssign(a.row(0), broadcast);
// @ts-expect-error Two rows cannot be repeated to three.
a.col(0).add(SMatrix.ones(2, 4), broadcast);
// @ts-expect-error A mask is int8.
where(a, a, a);
// @ts-expect-error The dtypes differ.
where(a.gt(0), a, z);
// @ts-expect-error The shapes differ.
a.setWhere(a.t().gt(0), 0);
// @ts-expect-error A mask holds no indices.
d.selectRows(d.col(0).gt(0));
// @ts-expect-error It has twelve elements.
a.item();
// @ts-expect-error The rows are ragged.
SMatrix.fromRows([[1, 2], [3]]);
