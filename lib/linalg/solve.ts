/** Square linear systems. */
import type { Handle } from "../core/handle.js";
import { type Allocator, temporary, uninitialized } from "../native/memory.js";
import type { Task } from "../native/task.js";
import { algorithms } from "../seam/algorithms.js";
import { factorCholesky } from "./cholesky.js";
import { factorLdl } from "./ldl.js";
import { factorLu } from "./lu.js";
import { Factorization, hermitianCopy } from "./square/factorization.js";
import { invertSystem, rightSideOf, solveSystem } from "./square/system.js";
import { workingCopy } from "./working-copy.js";

const METHODS = { general: factorLu, hermitian: factorLdl, "positive-definite": factorCholesky };

/** What may be assumed of a matrix, which chooses its factorization. */
export type Assumption = keyof typeof METHODS;

/** The solution X of A X = B. Throws if A is singular. */
export function* solve(
  operation: string,
  a: Handle,
  b: Handle,
  assume: Assumption = "general",
  checkCondition = true,
  allocate: Allocator = uninitialized,
): Task<Handle> {
  if (assume === "hermitian" && algorithms().prefersLuToLdl(a.nrows)) {
    const lower = yield* workingCopy(operation, a, temporary, "hermitian");
    a = yield* hermitianCopy(lower.matrix, temporary);
    assume = "general";
  }
  const rightSide = yield* rightSideOf(operation, b, allocate);
  const factors = yield* METHODS[assume](operation, a, temporary);
  const factorization = new Factorization(factors, a, temporary);
  const system = yield* factorization.nonsingular(operation, checkCondition);
  return yield* solveSystem(operation, system, rightSide);
}

/** A⁻¹. Throws if A is singular. */
export function* inverse(
  operation: string,
  a: Handle,
  checkCondition = true,
  allocate: Allocator = uninitialized,
): Task<Handle> {
  const factorization = new Factorization(yield* factorLu(operation, a, temporary), a, temporary);
  const system = yield* factorization.nonsingular(operation, checkCondition);
  return yield* invertSystem(operation, system, allocate);
}
