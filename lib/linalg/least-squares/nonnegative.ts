/** Least squares with X ≥ 0. */
import { ConvergenceError } from "../../core/errors.js";
import type { Handle } from "../../core/handle.js";
import { solveNonnegative } from "../../native/kernels.js";
import { uninitialized } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import { columnExponents, rescale } from "../exponents.js";
import { withoutOverflow } from "../overflow.js";
import { plainRows, stacked, triangularized } from "./rows.js";

/** Each step passes over all the rows, so from this many for each column QR pays for itself. */
const LEAST_ASPECT_TO_REDUCE = 1.25;

/** The X ≥ 0 that minimizes each column of B − A X, and the norms of those columns. */
export function* nnls(left: Handle, right: Handle): Task<{ x: Handle; residualNorms: Handle }> {
  const { type, nrows, ncols } = left;
  const given = plainRows(left, right);
  const { a, b } = yield* nrows > LEAST_ASPECT_TO_REDUCE * ncols + 1
    ? triangularized("nnls", [given], nrows)
    : stacked("nnls", [given]);
  const [ofA, ofB] = [yield* columnExponents(a.matrix), yield* columnExponents(b.matrix)];
  yield* rescale(a.matrix, 0, undefined, ofA);
  yield* rescale(b.matrix, 0, undefined, ofB);
  const x = uninitialized(type, ncols, right.ncols);
  const residualNorms = uninitialized(type, right.ncols, 1);
  const { converged } = yield* solveNonnegative({
    a: a.matrix,
    exponents: ofA,
    b: b.matrix,
    x,
    residualNorms,
  });
  if (!converged) {
    throw new ConvergenceError("nnls: the set of positive unknowns did not settle", "nnls", 1);
  }
  yield* withoutOverflow("nnls", x);
  for (let j = 0; j < ofB.length; j++) ofB[j] = -ofB[j];
  yield* rescale(x, a.exponent - b.exponent, ofA, ofB);
  yield* rescale(residualNorms, -b.exponent, ofB);
  return { x, residualNorms };
}
