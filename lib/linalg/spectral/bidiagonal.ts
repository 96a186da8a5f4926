/** The bidiagonal decomposition. */
import { realTypeOf } from "../../core/dtype.js";
import { type Handle, numbersOf } from "../../core/handle.js";
import { gebrd, orgbr } from "../../lapack/steps.js";
import { temporary, uninitialized } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import { packed } from "../../ops/copy.js";
import { fill } from "../../ops/structure/fill.js";
import { scaledCopy } from "./scaling.js";

/** A = U B Vᴴ, for a floating matrix. B is upper bidiagonal, or lower if A is wide. */
export function* bidiagonal(a: Handle): Task<{ u: Handle; b: Handle; v: Handle }> {
  const { type, nrows: m, ncols: n } = a;
  const k = Math.min(m, n);
  const { matrix, factor } = yield* scaledCopy("bidiagonal", a, temporary);
  const [d, e] = [0, 1].map(() => temporary(realTypeOf(type), k, 1));
  const [leftTau, rightTau] = [0, 1].map(() => temporary(type, k, 1));
  yield* gebrd(m, n, matrix, d, e, leftTau, rightTau);
  const u = yield* packed(matrix.block(0, 0, m, k));
  const vt = matrix.block(0, 0, k, n);
  yield* orgbr("Q", m, k, n, u, leftTau);
  yield* orgbr("P", k, n, m, vt, rightTau);

  const b = uninitialized(type, k, k);
  yield* fill(b);
  const elements = numbersOf(b);
  const offDiagonal = m < n ? 1 : k;
  for (let i = 0; i < k; i++) {
    const at = b.indexOf(i, i);
    elements[at * type.lanes] = numbersOf(d)[i] / factor;
    if (i + 1 < k) elements[(at + offDiagonal) * type.lanes] = numbersOf(e)[i] / factor;
  }
  return { u, b, v: yield* packed(vt.adjoint()) };
}
