import {
  DMatrix,
  type Field,
  type Float,
  type MatrixView,
  type RealFloat,
  type Scalar,
  SMatrix,
  type SubViewable,
  type SubViewableMut,
} from "householder";
import { typeOf } from "../same.js";

function residual<T extends Float>(a: MatrixView<T>, b: MatrixView<T>): number {
  return a.matmul(a.solve(b)).sub(b).norm();
}

export function regularized<T extends Float>(a: DMatrix<T>): DMatrix<T> {
  const identity = DMatrix.identity(a.ncols, { dtype: a.dtype });
  return a.h().matmul(a).add(identity.scaled(0.1)).cholesky().solve(a.h());
}

export function rangeOf<T extends Float>(a: MatrixView<T>): DMatrix<T> {
  return a.svd().u.hcat(a.qr().q).toDMatrix();
}

export function softened<T extends RealFloat>(a: DMatrix<T>): DMatrix<T> {
  return a.exped().shift(1).lned();
}

export function copyCorner<T extends Field>(
  from: SubViewable<T>,
  to: SubViewableMut<T>,
): Scalar<T> {
  return to.set(0, 0, from.get(0, 0)).setRow(1, from.row(0)).get(0, 0);
}

export function doubled<T extends Field>(a: DMatrix<T>): DMatrix<T> {
  return a.vcat(DMatrix.fromRows(a.iterRows())).pushRow(a.row(0));
}

function gram<T extends Field, R extends number, C extends number>(
  a: SMatrix<T, R, C>,
): SMatrix<T, C, C> {
  return a.h().matmul(a);
}

residual(SMatrix.identity(2, { dtype: "complex64" }), DMatrix.ones(2, 1, { dtype: "complex64" }));
typeOf(gram(SMatrix.ones(5, 2, { dtype: "int8" }))).is<SMatrix<"int8", 2, 2>>();

// @ts-expect-error: int32 is no Float
residual(DMatrix.ones(1, 1, { dtype: "int32" }), DMatrix.ones(1, 1, { dtype: "int32" }));

export function unbounded<T extends Field>(a: DMatrix<T>): void {
  // @ts-expect-error: T may be an integer dtype
  a.solve(a);
}
