/** Triangular systems. Only the triangle is read, and only a zero on its diagonal is singular. */
import type { Handle } from "../core/handle.js";
import { type Allocator, temporary, uninitialized } from "../native/memory.js";
import type { Task } from "../native/task.js";
import { NO_INTEGERS, safeCopy } from "./exponents.js";
import { type Factors, factorsOf, smallestPivot } from "./square/factors.js";
import { invertSystem, singularError, solveSystem, unscaled } from "./square/system.js";
import { workingCopy } from "./working-copy.js";

/** Which triangle a matrix is. */
export type TrianglePart = "L" | "U" | "unitLower" | "unitUpper";

/** A triangle as its own factors. */
export function* triangularFactors(
  operation: string,
  a: Handle,
  part: TrianglePart,
  allocate: Allocator = temporary,
): Task<Factors> {
  const copy = yield* safeCopy(operation, a, allocate, part);
  return factorsOf(part === "L" || part === "unitLower" ? "L" : "U", copy, NO_INTEGERS);
}

function* nonsingularTriangle(operation: string, a: Handle, part: TrianglePart): Task<Factors> {
  const factors = yield* triangularFactors(operation, a, part);
  if (smallestPivot(factors) > 0) return factors;
  throw singularError(operation, 0, "singular, with a zero on its diagonal");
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
  const rightSide = yield* workingCopy(operation, b, allocate);
  const factors = yield* nonsingularTriangle(operation, a, part);
  return yield* solveSystem(unscaled(factors), rightSide, adjoint);
}

/** A⁻¹, with zeros in its other triangle. */
export function* inverseTriangular(operation: string, a: Handle, part: TrianglePart): Task<Handle> {
  const factors = yield* nonsingularTriangle(operation, a, part);
  return yield* invertSystem(unscaled(factors), uninitialized);
}
