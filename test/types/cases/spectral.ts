import { DMatrix, type Eig, type Schur, SMatrix, type Svd, type SymEig } from "householder";
import { typeOf } from "../same.js";

type S<R extends number, C extends number> = SMatrix<"float64", R, C>;
type Z<R extends number, C extends number> = SMatrix<"complex128", R, C>;

const wide = SMatrix.zeros(9, 12);
const square = SMatrix.zeros(3, 3);
const dynamic = DMatrix.zeros(3, 3, { dtype: "complex64" });

typeOf(wide.svd()).is<Svd<"float64", 9, 12>>();
typeOf(wide.svd().v).is<S<12, 9>>();
typeOf(wide.t().svd().u).is<S<12, 9>>();
typeOf(wide.svd({ mode: "full" }).v).is<S<12, 12>>();
typeOf(wide.singularValues()).is<S<9, 1>>();
typeOf(wide.bidiagonal().b).is<S<9, 9>>();
typeOf(wide.pinv()).is<S<12, 9>>();
typeOf(wide.nullSpace()).is<DMatrix>();
typeOf(dynamic.svd().s.dtype).is<"float32">();

typeOf(square.symeig({ b: square })).is<SymEig<"float64", 3>>();
typeOf(square.eig()).is<Eig<"float64", 3>>();
typeOf(square.eig().leftEigvecs).is<Z<3, 3>>();
typeOf(square.eig({ vectors: "right" }).leftEigvecs).is<undefined>();
typeOf(square.schur().t).is<S<3, 3>>();
typeOf(square.schurAsync({ output: "complex" })).is<Promise<Schur<"complex128", 3>>>();
typeOf(square.hessenberg().h).is<S<3, 3>>();
typeOf(dynamic.eig().rightEigvecs).is<DMatrix<"complex64">>();

// @ts-expect-error: not square
wide.eig();
// @ts-expect-error: B has another shape
square.symeig({ b: SMatrix.zeros(2, 2) });
// @ts-expect-error: B has another dtype
square.symeig({ b: dynamic });
// @ts-expect-error: integers have no rank
DMatrix.zeros(2, 2, { dtype: "int32" }).rank();
