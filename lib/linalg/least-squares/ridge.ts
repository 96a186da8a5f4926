/** Least squares with a penalty on ‖X‖, as further equations √ridge · X ≈ 0. */
import { toScalar } from "../../core/elements.js";
import { temporary, uninitialized, zeros } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import { norm } from "../../ops/norm.js";
import { multiplyInto } from "../../ops/product.js";
import { fill, setDiagonal } from "../../ops/structure/fill.js";
import { normalizeColumns } from "../columns.js";
import { exponentOf, rescale, timesPowerOfTwo } from "../exponents.js";
import { type LeastSquares, lstsq } from "../lstsq.js";
import { withoutOverflow } from "../overflow.js";
import { factorQr, formR, thinQTimes, withExponent } from "../qr.js";
import { compressed, type Rows, stacked } from "./rows.js";

/** How a least-squares problem is to be solved. */
export interface Fitting {
  readonly rcond: number;
  readonly ridge: number;
  readonly refine?: boolean;
}

function* penaltyRows({ a, b }: Rows, ridge: number): Task<Rows> {
  const { type, ncols: n } = a.matrix;
  const exponent = -exponentOf(Math.sqrt(ridge));
  const matrix = temporary(type, n, n);
  yield* fill(matrix);
  setDiagonal(matrix, toScalar("lstsq", type, timesPowerOfTwo(Math.sqrt(ridge), exponent)));
  return { a: { matrix, exponent }, b: { matrix: zeros(type, n, b.matrix.ncols), exponent: 0 } };
}

function* solveTall(operation: string, given: Rows, fitting: Fitting): Task<LeastSquares> {
  const { rcond, ridge, refine } = fitting;
  const data = yield* stacked(operation, [refine ? given : yield* compressed(given)]);
  const penalty = yield* penaltyRows(data, ridge);
  // Reflectors keep the digits of small rows only if the large ones come first.
  const largest = timesPowerOfTwo(yield* norm(data.a.matrix, "max"), -data.a.exponent);
  const parts = Math.sqrt(ridge) > largest ? [penalty, data] : [data, penalty];
  const { a, b } = yield* stacked(operation, parts);
  const found = yield* lstsq(a.matrix, b.matrix, rcond, refine);

  const top = parts[0] === data ? 0 : a.matrix.ncols;
  const [left, residual] = [a, b].map(({ matrix }) =>
    matrix.block(top, 0, data.a.matrix.nrows, matrix.ncols),
  );
  yield* multiplyInto(left, found.x, residual, -1, 1);
  yield* withoutOverflow(operation, residual);
  const residualNorms = yield* normalizeColumns(residual, uninitialized);
  return yield* unscaled({ ...found, residualNorms }, { a, b });
}

/** With A = L Q the solution is Qᴴ Z, for the Z of L's problem, which needs no n×n penalty. */
function* solveWide(operation: string, { a, b }: Rows, fitting: Fitting): Task<LeastSquares> {
  const factors = yield* factorQr(operation, a.matrix, temporary, true);
  const r = yield* formR(withExponent(factors, 0), temporary);
  const l = { matrix: r.adjoint(), exponent: a.exponent + factors.exponent };
  const found = yield* solveTall(operation, { a: l, b }, fitting);
  const x = yield* withoutOverflow(operation, yield* thinQTimes(factors, found.x));
  return { ...found, x, rank: found.rank + a.matrix.ncols - a.matrix.nrows };
}

function* unscaled(found: LeastSquares, { a, b }: Rows): Task<LeastSquares> {
  yield* rescale(found.x, a.exponent - b.exponent);
  yield* rescale(found.residualNorms, -b.exponent);
  return found;
}

/** Minimizes ‖A X − B‖² + ridge ‖X‖². The residual norms leave the penalty out. */
export function* fitRows(operation: string, rows: Rows, fitting: Fitting): Task<LeastSquares> {
  const { rcond, ridge, refine } = fitting;
  const [a, b] = [rows.a.matrix, rows.b.matrix];
  if (ridge === 0 || a.size === 0) return yield* unscaled(yield* lstsq(a, b, rcond, refine), rows);
  return yield* (a.nrows < a.ncols ? solveWide : solveTall)(operation, rows, fitting);
}
