/** Cholesky factorizations of Hermitian matrices, of which they read the lower triangle. */
import { NotPositiveDefiniteError } from "../core/errors.js";
import type { Handle } from "../core/handle.js";
import { expected } from "../core/wording.js";
import { type Allocator, uninitialized } from "../native/memory.js";
import type { Task } from "../native/task.js";
import { algorithms } from "../seam/algorithms.js";
import { rescale, safeCopy } from "./exponents.js";
import { type Factors, factorsOf } from "./square/factors.js";
import { triangleCopy } from "./working-copy.js";

/** The error for a matrix whose pivot is not positive. */
export function notPositive(
  operation: string,
  wanted: "definite" | "semidefinite",
  pivot: number,
  remedy: string,
): NotPositiveDefiniteError {
  const got = `one whose pivot ${pivot} is not positive; use ${remedy}`;
  return new NotPositiveDefiniteError(
    expected(operation, `a positive ${wanted} matrix`, got),
    pivot,
  );
}

/** Factors a copy of A as L Lᴴ. */
export function* factorCholesky(
  operation: string,
  a: Handle,
  allocate: Allocator,
  using = algorithms(),
): Task<Factors> {
  const copy = yield* safeCopy(operation, a, allocate, "hermitian");
  const pivot = a.size === 0 ? -1 : yield* using.factorCholesky(copy.matrix);
  if (pivot < 0) return factorsOf("cholesky", copy);
  const remedy =
    operation === "solve"
      ? 'assume: "hermitian" for an indefinite one'
      : "ldl for an indefinite one, or choleskyPivoted for a semidefinite one";
  throw notPositive(operation, "definite", pivot, remedy);
}

/** L. */
export function* choleskyFactor({ matrix, exponent }: Factors): Task<Handle> {
  const l = yield* triangleCopy(matrix, "lower", uninitialized);
  yield* rescale(l, -exponent / 2);
  return l;
}
