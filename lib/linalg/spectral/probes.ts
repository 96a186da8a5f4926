/** Arbitrary vectors, and the checks in O(n²) that they allow. */
import type { ElementType } from "../../core/dtype.js";
import type { Handle } from "../../core/handle.js";
import { fillArbitrarily } from "../../native/kernels.js";
import { temporary } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import { norm } from "../../ops/norm.js";
import { multiply, multiplyInto } from "../../ops/product.js";

/** A column with no pattern, whose parts have sizes from ½ to 1. The same for the same seed. */
export function* arbitraryVector(type: ElementType, n: number, seed: number): Task<Handle> {
  const a = temporary(type, n, 1);
  yield* fillArbitrarily({ a, scale: 0.5, seed });
  return a;
}

/** Whether Qᴴ Q = I but for rounding errors, to judge by what it does to one vector. */
export function* isUnitary(q: Handle): Task<boolean> {
  const n = q.ncols;
  const x = yield* arbitraryVector(q.type, n, 0);
  yield* multiplyInto(q.adjoint(), yield* multiply(q, x, temporary), x, 1, -1);
  return (yield* norm(x)) <= 8 * n * q.type.epsilon;
}

/** Overwrites A with P A, for the reflection P along v. */
export function* reflect(v: Handle, a: Handle): Task<void> {
  const factor = -2 / (yield* norm(v)) ** 2;
  yield* multiplyInto(v, yield* multiply(v.adjoint(), a, temporary), a, factor, 1);
}

/** Overwrites A with P A P. */
export function* reflectBothSides(v: Handle, a: Handle): Task<void> {
  yield* reflect(v, a);
  yield* reflect(v.conjugate(), a.transposed());
}
