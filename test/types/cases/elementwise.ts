import {
  atan2,
  complex,
  DMatrix,
  exp,
  type Expr,
  floor,
  type Float,
  type MatrixViewMut,
  powf,
  type RealFloat,
  SMatrix,
} from "householder";
import { typeOf } from "../same.js";

type S = SMatrix<"float64", 3, 4>;
const a = SMatrix.ones(3, 4);
const d = DMatrix.ones(3, 4);
const z = a.astype("complex64");
const wide = d.astype("int64");

typeOf(a.add(SMatrix.ones(1, 4), { broadcast: true })).is<S>();
typeOf(a.mulAssign(SMatrix.ones(3, 1), { broadcast: true })).is<S>();
typeOf(a.rsub(1).neg().mulAdded(a, 2).intoScaled(2)).is<S>();
typeOf(d.viewMut().sqrt().addAssign(1)).is<MatrixViewMut>();
typeOf(d.view().nextUped()).is<DMatrix>();
typeOf(z.exped().scale(complex(0, 1)).magnitude()).is<SMatrix<"float32", 3, 4>>();
typeOf(
  wide
    .transformed((x) => x * 2n)
    .lazy()
    .mul(3n)
    .sum(),
).is<bigint>();
typeOf(atan2(a, exp(d))).is<Expr<"float64", 3, 4>>();
typeOf(powf(z, 2).phase().floor()).is<Expr<"float32", 3, 4>>();
typeOf(powf(a, a).evalInto(d)).is<DMatrix>();
typeOf(
  exp(a)
    .sub(exp(a.row(0)), { broadcast: true })
    .eval(),
).is<S>();

export function sigmoid<T extends Float>(x: DMatrix<T>): DMatrix<T> {
  return exp(x.neg()).add(1).recip().eval().intoSqrted();
}

export function rounded<T extends RealFloat>(x: MatrixViewMut<T>): MatrixViewMut<T> {
  return x.round().subAssign(x.floored());
}

// @ts-expect-error A row is repeated only on request.
a.add(SMatrix.ones(1, 4));
// @ts-expect-error Two rows cannot be repeated to three.
a.addAssign(SMatrix.ones(2, 4), { broadcast: true });
// @ts-expect-error The shapes differ.
exp(a).mul(exp(a.t()));
// @ts-expect-error The shapes differ.
atan2(a, a.t());
// @ts-expect-error The shapes differ.
exp(a).evalInto(SMatrix.ones(4, 3));
// @ts-expect-error The dtypes differ.
a.add(z);
// @ts-expect-error Complex numbers have no order.
z.floored();
// @ts-expect-error Complex numbers have no order.
floor(z);
// @ts-expect-error Integers have no exponential.
wide.lazy().exp();
// @ts-expect-error A real matrix cannot hold the product.
a.scale(complex(0, 1));
// @ts-expect-error The view is read-only.
a.view().sqrt();
// @ts-expect-error A view has no storage to give away.
a.viewMut().intoSqrted();
