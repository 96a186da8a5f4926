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

typeOf(wide.svd({ largest: 2 }).v).is<S<12, 2>>();
typeOf(wide.singularValues({ largest: 2, tol: 1e-6 })).is<S<2, 1>>();
typeOf(dynamic.svd({ largest: 2 }).u).is<DMatrix<"complex64">>();
typeOf(square.symeig({ smallest: 2, b: square }).eigvecs).is<S<3, 2>>();
typeOf(square.symeig({ values: [0, 1] }).eigvecs).is<S<3, number>>();
typeOf(square.symeigvalsAsync({ largest: 1 })).is<Promise<S<1, 1>>>();
typeOf(dynamic.symeigvals({ indices: [0, 1] })).is<SMatrix<"float32", number, 1>>();
typeOf(square.eig({ b: square }).beta).is<Z<3, 1>>();
typeOf(square.eig({ b: square, vectors: "right" }).leftEigvecs).is<undefined>();
typeOf(square.eigvals({ b: square })).is<Z<3, 1>>();
typeOf(square.schur({ sort: ({ re }) => re < 0 }).count).is<number>();
typeOf(square.schur({ sort: "left", output: "complex" }).t).is<Z<3, 3>>();
typeOf(square.qz(square, { sort: "inside" }).s).is<S<3, 3>>();
typeOf(square.qz(square, { output: "complex" }).z).is<Z<3, 3>>();
typeOf(wide.polar().p).is<S<12, 12>>();
typeOf(wide.polar({ side: "left" }).p).is<S<9, 9>>();

// @ts-expect-error: a part has no full form
wide.svd({ largest: 2, mode: "full" });
// @ts-expect-error: B has another shape
square.qz(SMatrix.zeros(2, 2));
// @ts-expect-error: no such region
square.schur({ sort: "lhp" });
// @ts-expect-error: only a sorted form has a count
void square.schur().count;
