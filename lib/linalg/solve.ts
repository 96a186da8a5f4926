/** Square linear systems. */
import type { Handle } from "../core/handle.js";
import { type Allocator, temporary, uninitialized } from "../native/memory.js";
import type { Task } from "../native/task.js";
import { identity } from "../ops/structure/fill.js";
import { factorCholesky } from "./cholesky.js";
import { isSafeRightSide } from "./exponents.js";
import { factorLdl } from "./ldl.js";
import { factorLu } from "./lu.js";
import { LARGEST_SMALL_ORDER } from "./small/kernels.js";
import { directStep, isTrusted, suitsDirectSolve } from "./square/direct.js";
import { Factorization, hermitianCopy } from "./square/factorization.js";
import { invertSystem, solveSystem } from "./square/system.js";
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
  if (assume === "hermitian" && a.nrows <= LARGEST_SMALL_ORDER) {
    // LDL has no small form, and would save nothing.
    const lower = yield* workingCopy(operation, a, temporary, "hermitian");
    a = yield* hermitianCopy(lower.matrix, temporary);
    assume = "general";
  }
  let rightSide = yield* workingCopy(operation, b, allocate);
  if (assume === "general" && suitsDirectSolve(a) && isSafeRightSide(a.type, rightSide.norm)) {
    const x = rightSide.matrix;
    if (isTrusted(a, yield directStep(a, x, checkCondition))) return x;
    rightSide = yield* workingCopy(operation, b, () => x);
  }
  const factors = yield* METHODS[assume](operation, a, temporary);
  const system = yield* new Factorization(factors, a, temporary).nonsingular(
    operation,
    checkCondition,
  );
  return yield* solveSystem(system, rightSide);
}

/** A⁻¹. Throws if A is singular. */
export function* inverse(
  operation: string,
  a: Handle,
  checkCondition = true,
  allocate: Allocator = uninitialized,
): Task<Handle> {
  if (suitsDirectSolve(a)) {
    const x = yield* identity(a.type, a.nrows, a.nrows, allocate);
    if (isTrusted(a, yield directStep(a, x, checkCondition))) return x;
  }
  const factorization = new Factorization(yield* factorLu(operation, a, temporary), a, temporary);
  return yield* invertSystem(yield* factorization.nonsingular(operation, checkCondition), allocate);
}
