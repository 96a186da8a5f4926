/** What the matrix functions need of LU. */
import type { Handle } from "../../core/handle.js";
import { release, temporary } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import { factorLu, luInPlace } from "../lu.js";
import { Factorization } from "../square/factorization.js";
import { solveInPlace } from "../square/factors.js";

/** Overwrites B with A⁻¹ B, and A with its factors. A Schur form keeps its pattern of zeros. */
export function* divideInPlace(a: Handle, b: Handle): Task<void> {
  yield* solveInPlace(yield* luInPlace(a), b);
}

/** The reciprocal condition number that `solve` goes by, which forgives bad scaling. */
export function* equilibratedRcond(operation: string, a: Handle): Task<number> {
  const factors = yield* factorLu(operation, a, temporary);
  const { rcond } = yield* new Factorization(factors, a, temporary).best(true);
  release(factors.matrix);
  return rcond;
}
