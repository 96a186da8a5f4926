/** Square linear systems. */
import type { Handle } from "../core/handle.js";
import { type Allocator, temporary, uninitialized } from "../native/memory.js";
import type { Task } from "../native/task.js";
import { algorithms } from "../seam/algorithms.js";
import type { Assumption } from "../seam/factorizations.js";
import { factorCholesky } from "./cholesky.js";
import { factorLdl } from "./ldl.js";
import { factorLu } from "./lu.js";
import { Factorization, hermitianCopy, needsOriginal } from "./square/factorization.js";
import type { Factors } from "./square/factors.js";
import { invertSystem, rightSideOf, solveSystem, type System, unscaled } from "./square/system.js";
import { workingCopy } from "./working-copy.js";

const METHODS = { general: factorLu, hermitian: factorLdl, "positive-definite": factorCholesky };

export type { Assumption };

/** The system to solve with, given A's factors. Throws if A is singular. */
function* systemOf(operation: string, factors: Factors, a: Handle, check: boolean): Task<System> {
  const mayProbe = check && !needsOriginal(factors);
  if (mayProbe && (yield* algorithms().isClearlyNonsingular(factors, factors.norm))) {
    return unscaled(factors);
  }
  return yield* new Factorization(factors, a, temporary).nonsingular(operation, check);
}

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
  const system = yield* systemOf(operation, factors, a, checkCondition);
  return yield* solveSystem(operation, system, rightSide);
}

/** A⁻¹. Throws if A is singular. */
export function* inverse(
  operation: string,
  a: Handle,
  checkCondition = true,
  allocate: Allocator = uninitialized,
): Task<Handle> {
  const factors = yield* factorLu(operation, a, temporary);
  const system = yield* systemOf(operation, factors, a, checkCondition);
  return yield* invertSystem(operation, system, allocate);
}
