/** Integer powers of a square matrix. */
import type { Handle } from "../core/handle.js";
import { type Allocator, release, temporary, uninitialized } from "../native/memory.js";
import type { Task } from "../native/task.js";
import { packed } from "../ops/copy.js";
import { multiply } from "../ops/product.js";
import { identity } from "../ops/structure/fill.js";
import { algorithms } from "../seam/algorithms.js";
import { largestPart, overflowError } from "./overflow.js";
import { inverse } from "./solve.js";

function* inverseOf(a: Handle, allocate: Allocator): Task<Handle> {
  return algorithms().inverseAtOnce(a, true) ?? (yield* inverse("matrixPower", a, true, allocate));
}

/** Aᵏ by repeated squaring. A negative k needs a floating A, and throws if A is singular. */
export function* matrixPower(a: Handle, k: number): Task<Handle> {
  if (k === 0) return yield* identity(a.type, a.nrows, a.ncols, uninitialized);
  if (k === 1) return yield* packed(a);
  const base = k > 0 ? a : yield* inverseOf(a, k === -1 ? uninitialized : temporary);
  if (k === -1) return base;

  // From the highest bit down: each squares the power, and a set one then multiplies it by the base.
  const exponent = Math.abs(k);
  let weight = 1;
  while (2 * weight <= exponent) weight *= 2;
  let power = base;
  for (let reached = 1; reached < exponent;) {
    const isSquaring = reached === Math.floor(exponent / weight);
    if (isSquaring) weight /= 2;
    reached += isSquaring ? reached : 1;
    const allocate = reached === exponent ? uninitialized : temporary;
    const next = yield* multiply(power, isSquaring ? power : base, allocate);
    if (power !== base) release(power);
    power = next;
  }
  // Infinity times zero, or less Infinity, would spoil even the elements that are in range.
  if (a.type.isFloat && Number.isNaN(yield* largestPart(power))) {
    const isFinite = Number.isFinite(yield* largestPart(yield* packed(a, temporary)));
    if (isFinite) throw overflowError("matrixPower", a);
  }
  return power;
}
