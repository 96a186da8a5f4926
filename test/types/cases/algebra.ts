import { type Complex, DMatrix, Dimension, SCVector, sin, SMatrix } from "householder";
import { typeOf } from "../same.js";

type S<R extends number, C extends number> = SMatrix<"float64", R, C>;
const a = SMatrix.ones(3, 4);
const square = SMatrix.identity(3);
const b = SCVector.ones(3);
const d = DMatrix.ones(3, 4);
const z = square.astype("complex128");
const whole = square.astype("int32");

typeOf(a.matmul(a.t())).is<S<3, 3>>();
typeOf(square.matmul(b, { out: b })).is<S<3, 1>>();
typeOf(d.matmul(d.t())).is<DMatrix>();
typeOf(square.matmul(d)).is<S<3, number>>();
typeOf(a.matmulAsync(a.t())).is<Promise<S<3, 3>>>();
typeOf(a.add(a).mul(2).sub(d).sqrted()).is<S<3, 4>>();
typeOf(a.lazy().add(sin(a)).eval()).is<S<3, 4>>();
typeOf(a.sum(Dimension.Rows)).is<S<3, 1>>();
typeOf(a.mean("cols")).is<S<1, 4>>();
typeOf(z.trace()).is<Complex>();

typeOf(square.solve(b)).is<S<3, 1>>();
typeOf(square.inverse()).is<S<3, 3>>();
typeOf(square.cholesky().l).is<S<3, 3>>();
typeOf(square.lu().solve(a)).is<S<3, 4>>();
typeOf(a.lu().l).is<S<3, 3>>();
typeOf(a.lu().u).is<S<3, 4>>();
typeOf(a.t().qr().q).is<S<4, 3>>();
typeOf(a.lstsq(b).x).is<S<4, 1>>();
typeOf(a.svd().v).is<S<4, 3>>();
typeOf(a.pinv()).is<S<4, 3>>();
typeOf(z.symeig().eigvals).is<S<3, 1>>();
typeOf(square.eigvals()).is<SMatrix<"complex128", 3, 1>>();
typeOf(square.expm()).is<S<3, 3>>();
typeOf(d.svd().u).is<DMatrix>();

// @ts-expect-error: 3×4 times 3×4
a.matmul(a);
// @ts-expect-error: 3×4 times 3×4
a.matmulAsync(a.view());
// @ts-expect-error: the product is 3×3
a.matmul(a.t(), { out: a });
// @ts-expect-error: the dtypes differ
square.matmul(z);
// @ts-expect-error: 3×4 plus 4×3
a.add(a.t());
// @ts-expect-error: 3×4 minus 3×3
a.subAssign(square);
// @ts-expect-error: a column is broadcast only on request
a.mul(b);
// @ts-expect-error: 3×4 plus 3×3
a.lazy().add(square);
// @ts-expect-error: the right side has 4 rows
square.solve(a.t());
// @ts-expect-error: the right side has 4 rows
square.lu().solve(a.t());
// @ts-expect-error: it is not square
a.solve(b);
// @ts-expect-error: it is not square
a.inverse();
// @ts-expect-error: it is not square
a.symeig();
// @ts-expect-error: integers have no decompositions
whole.svd();
// @ts-expect-error: integers have no square roots
whole.sqrted();
// @ts-expect-error: complex numbers have no order
z.sort();
// @ts-expect-error: a view owns nothing to move
a.viewMut().intoSqrted();
