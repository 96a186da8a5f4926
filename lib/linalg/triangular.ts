/** Triangular systems. Only the triangle is read, and its condition is not estimated. */
import type { Handle } from "../core/handle.js";
import { type Allocator, temporary, uninitialized } from "../native/memory.js";
import type { Task } from "../native/task.js";
import type { TrianglePart } from "../seam/factorizations.js";
import { safeCopy } from "./exponents.js";
import { type Factors, factorsOf, smallestPivot } from "./square/factors.js";
import {
  invertSystem,
  rightSideOf,
  singularError,
  solveSystem,
  unscaled,
} from "./square/system.js";

export type { TrianglePart };

/** A triangle as its own factors. */
export function* triangularFactors(
  operation: string,
  a: Handle,
  part: TrianglePart,
  allocate: Allocator = temporary,
): Task<Factors> {
  const copy = yield* safeCopy(operation, a, allocate, part);
  return factorsOf(part === "lower" || part === "unitLower" ? "lower" : "upper", copy);
}

function* nonsingularTriangle(operation: string, a: Handle, part: TrianglePart): Task<Factors> {
  const factors = yield* triangularFactors(operation, a, part);
  if (smallestPivot(factors) > 0) return factors;
  // Scaling a huge triangle down takes its subnormal elements to zero.
  const zero = factors.exponent < 0 ? "a zero, to working precision," : "a zero";
  throw singularError(operation, 0, `singular, with ${zero} on its diagonal`);
}

/** A⁻¹ B or A⁻ᴴ B. */
export function* solveTriangular(
  operation: string,
  a: Handle,
  part: TrianglePart,
  b: Handle,
  adjoint = false,
  allocate: Allocator = uninitialized,
): Task<Handle> {
  const rightSide = yield* rightSideOf(operation, b, allocate);
  const factors = yield* nonsingularTriangle(operation, a, part);
  return yield* solveSystem(operation, unscaled(factors), rightSide, adjoint);
}

/** A⁻¹, with zeros in its other triangle. */
export function* inverseTriangular(operation: string, a: Handle, part: TrianglePart): Task<Handle> {
  const factors = yield* nonsingularTriangle(operation, a, part);
  return yield* invertSystem(operation, unscaled(factors), uninitialized);
}
