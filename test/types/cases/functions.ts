import {
  DMatrix,
  SMatrix,
  solveDiscreteLyapunov,
  solveDiscreteRiccatiAsync,
  solveLyapunov,
  solveRiccati,
  solveSylvester,
} from "householder";
import { UnitaryMatrix } from "householder/quantum";
import { typeOf } from "../same.js";

const [two, three, wide] = [SMatrix.identity(2), SMatrix.identity(3), SMatrix.ones(2, 3)];
const dynamic = DMatrix.identity(2);

typeOf(two.expm().sqrtm().logm()).is<SMatrix<"float64", 2, 2>>();
typeOf(dynamic.astype("complex64").expmAsync()).is<Promise<DMatrix<"complex64">>>();
typeOf(solveSylvester(two, three, wide)).is<SMatrix<"float64", 2, 3>>();
typeOf(solveSylvester(two, dynamic, dynamic)).is<DMatrix>();
typeOf(solveLyapunov(dynamic, two)).is<SMatrix<"float64", 2, 2>>();
typeOf(solveDiscreteLyapunov(two, two)).is<SMatrix<"float64", 2, 2>>();
typeOf(solveRiccati(two, wide, two, three)).is<SMatrix<"float64", 2, 2>>();
typeOf(solveDiscreteRiccatiAsync(two, dynamic, two, dynamic)).is<Promise<DMatrix>>();
typeOf(UnitaryMatrix.from([2], two.astype("float32"))).is<UnitaryMatrix<"complex64">>();
typeOf(UnitaryMatrix.random([2]).dagger()).is<UnitaryMatrix>();

// @ts-expect-error: not square
wide.expm();
// @ts-expect-error: not floating
two.astype("int32").sqrtm();
// @ts-expect-error: the coefficients are swapped
solveSylvester(three, two, wide);
// @ts-expect-error: the dtypes differ
solveSylvester(two, three.astype("float32"), wide);
// @ts-expect-error: Q is not square
solveLyapunov(two, wide);
// @ts-expect-error: R has the order of the states
solveRiccati(two, wide, two, two);
// @ts-expect-error: the precisions differ
UnitaryMatrix.random([2]).dot(UnitaryMatrix.random([2], { dtype: "complex64" }));
