// Programs that were written against narrower signatures of these methods.
import {
  abs,
  clamp,
  DMatrix,
  type Expr,
  type Field,
  type Float,
  type LazyFunction,
  type Located,
  type MatrixView,
  type Operand,
  type RealFloat,
  SMatrix,
} from "householder";
import { typeOf } from "../same.js";

const s = SMatrix.identity(2);
const d = DMatrix.identity(4);

let power = s.kron(s);
power = power.kron(s);
export const grown: DMatrix = power.pushRow(power.row(0));
let window = s.submatrix(0, 0, 1, 1);
window = s.submatrix(0, 0, 2, 2);
window = d.view();
let line = s.diagonal();
line = s.diagonal(1);
typeOf(s.matmul(d.submatrix(0, 0, 2, 3)).nrows).is<2>();
typeOf(s.matmul(line).add(s.diagonal()).nrows).is<2>();
typeOf(s.kron(window)).is<DMatrix>();
typeOf(SMatrix.ones(500, 500).kron(SMatrix.ones(999, 99))).is<DMatrix>();

export function generic<T extends Field, R extends number, C extends number>(
  a: SMatrix<T, R, C>,
  b: MatrixView<T>,
  c: Operand<T>,
): SMatrix<T, R, C> {
  let k = a.kron(a);
  k = k.kron(c);
  a.matmul(k.submatrix(0, 0, 2, 2)).add(a.diagonal(), { broadcast: true });
  a.add(a.kron(b)).add(a.kron(a));
  return a.add(b.submatrix(0, 0, a.nrows, a.ncols)).sub(a.row(0), { broadcast: true });
}

export function solved<T extends Float, K extends number>(a: DMatrix<T>, b: SMatrix<T, number, K>) {
  const x: SMatrix<T, number, K> = a.lu().solve(a.matmul(a.solve(b)));
  return a.lstsq(x).x;
}

export function held<T extends RealFloat>(a: DMatrix<T>): Expr<T> {
  return clamp(abs(a.clamp(0, 1).abs()), 0, 1);
}

export const magnitude: LazyFunction<RealFloat> = abs;
export const column: SMatrix<"float64", 2, 1> = s.col(0).add(d.rows(0, 0).cols(0, 0), {
  broadcast: true,
});
export const least: () => Located | undefined = () => d.argmin();
export const total: number = d.lazy().sum() + d.sum() + d.mean() + d.sorted().variance("all", {});
export const wrapped: DMatrix<"float32"> = DMatrix.wrap(new Float32Array(4), 2, 2, {});
typeOf(d.selectRows(Int32Array.of(0)).permuteCols([3, 2, 1, 0]).exp().sqrt()).is<DMatrix>();
typeOf(s.col(0).outer(s.row(0))).is<SMatrix<"float64", 2, 2>>();
