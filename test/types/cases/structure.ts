import {
  type Complex,
  DMatrix,
  type MatrixView,
  type MatrixViewMut,
  SMatrix,
  type SubViewable,
  type SubViewableMut,
} from "householder";
import { typeOf } from "../same.js";

type S<R extends number, C extends number> = SMatrix<"float64", R, C>;
const a = SMatrix.ones(2, 3);
const d = DMatrix.ones(2, 3);
const z = a.astype("complex64");

typeOf(a.size()).is<[2, 3]>();
typeOf(a.transpose()).is<S<3, 2>>();
typeOf(a.t()).is<MatrixView<"float64", 3, 2>>();
typeOf(a.rowMut(0)).is<MatrixViewMut<"float64", 1, 3>>();
typeOf(a.reshape(6, 1)).is<S<6, 1>>();
typeOf(d.reshape(6, 1)).is<DMatrix>();
typeOf(d.toSMatrix(2, 3)).is<S<2, 3>>();
typeOf(z.adjoint().imag()).is<SMatrix<"float32", 3, 2>>();
typeOf([...z]).is<Complex[]>();
typeOf(a.astype("int64").get(0, 0)).is<bigint>();
typeOf(z.data).is<Float32Array>();

typeOf(a.hcat(a, SMatrix.ones(2, 1))).is<S<2, 7>>();
typeOf(a.vcat(a.row(0))).is<S<3, 3>>();
typeOf(SMatrix.ones(1, 250).hcat(SMatrix.ones(1, 999))).is<S<1, 1249>>();
typeOf(SMatrix.ones(1, 50000).hcat(SMatrix.ones(1, 1))).is<S<1, number>>();
typeOf(a.hcat(d)).is<S<2, number>>();
typeOf(a.hcat(...[a].map((m) => m))).is<S<2, number>>();
typeOf(d.hcat(a)).is<DMatrix>();
typeOf(d.pushRow([1, 2, 3]).pushCol(d.col(0)).resize(1, 1).reserve(2, 2)).is<DMatrix>();

a.setRow(0, a.t().col(0)).setCol(0, [1, 2]).copyFrom(d);
a.zipApply([a, d], (own, x, y) => own + x * y);
for (const cell of z.iterMut()) cell.value = cell.value.re;
export const readable: SubViewable[] = [a, d, a.t(), d.rowMut(0)];
export const writable: SubViewableMut[] = [a, d, d.rowMut(0)];

// @ts-expect-error: 2 rows beside 3
a.hcat(a.t());
// @ts-expect-error: 3 columns above 2, in the last operand
a.vcat(a, a.t());
// @ts-expect-error: the dtypes differ
a.hcat(z);
// @ts-expect-error: the shapes differ
a.copyFrom(a.t());
// @ts-expect-error: the shapes differ
a.zipApply([a.t()], (own) => own);
// @ts-expect-error: a row has 3 elements
a.setRow(0, a.col(0));
// @ts-expect-error: it is 2×3
a.toSMatrix(3, 2);
// @ts-expect-error: an SMatrix keeps its shape
a.pushRow([1, 2, 3]);
// @ts-expect-error: an SMatrix keeps its shape
a.resize(1, 1);
// @ts-expect-error: an SMatrix keeps its shape
a.reserve(5, 5);
// @ts-expect-error: a view owns nothing
d.viewMut().pushCol([1, 2]);
// @ts-expect-error: the view is read-only
d.t().set(0, 0, 1);
// @ts-expect-error: the view is read-only
writable.push(d.view());
