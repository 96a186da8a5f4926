/** Square linear systems. */
import { SingularMatrixError } from "../core/errors.js";
import type { Handle } from "../core/handle.js";
import { temporary, uninitialized } from "../native/memory.js";
import type { Task } from "../native/task.js";
import { factorLu, luRcond, luSolveInPlace } from "./lu.js";
import { workingCopy } from "./working-copy.js";

/** The solution X of A X = B. */
export function* solve(a: Handle, b: Handle, checkCondition: boolean): Task<Handle> {
  const { matrix: x } = yield* workingCopy("solve", b, uninitialized);
  const factors = yield* factorLu("solve", a, temporary);
  if (checkCondition || factors.hasZeroPivot) {
    const rcond = yield* luRcond(factors);
    if (!(rcond >= a.type.epsilon / 2)) {
      const finding = `the matrix is singular to working precision (rcond ${rcond})`;
      throw new SingularMatrixError(`solve: ${finding}; use lstsq or pinv`, rcond);
    }
  }
  yield* luSolveInPlace(factors, x);
  return x;
}
