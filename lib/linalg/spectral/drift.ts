/**
 * The complex QR iteration deflates in a window, and every pass over it rounds a waiting
 * eigenvalue in the same direction. That can add up to 100 ε ‖A‖, which the residual reveals.
 */
import { type Complex, complex } from "../../core/complex.js";
import { readElement, writeElement } from "../../core/elements.js";
import type { Handle } from "../../core/handle.js";
import { release, temporary } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import { copy } from "../../ops/copy.js";
import { evaluate, Op, Term } from "../../ops/elementwise/index.js";
import { norm } from "../../ops/norm.js";
import { multiply, multiplyInto } from "../../ops/product.js";
import { Reduction } from "../../ops/reduce/kinds.js";
import { columnTotals } from "../../ops/reduce/totals.js";
import type { SchurFactors } from "../../seam/spectral.js";
import { scaledCopy } from "./scaling.js";

/** Up to this order there is no window. */
const LARGEST_WITHOUT_WINDOW = 75;

/** In ε ‖A‖₁. Less may be the residual's own rounding, which would spoil a tiny eigenvalue. */
const LEAST_DRIFT = 8;

/** Whether the Schur form of A needs `correctDrift`. */
export function mayDrift(a: Handle): boolean {
  return a.type.isComplex && a.nrows > LARGEST_WITHOUT_WINDOW;
}

/** Adds the diagonal of Qᴴ (A Q − Q T) to T's, where it is large. T is of A's scaled copy. */
export function* correctDrift(
  operation: string,
  a: Handle,
  { q, t, eigvals }: SchurFactors,
): Task<void> {
  const { matrix: scaled } = yield* scaledCopy(operation, a, temporary);
  const least = LEAST_DRIFT * a.type.epsilon * (yield* norm(scaled, "one"));
  const residual = yield* multiply(scaled, q, temporary);
  release(scaled);
  yield* multiplyInto(q, t, residual, -1, 1);
  yield* evaluate(new Term(Op.mul, q.conjugate(), residual), residual);
  const drifts = yield* columnTotals(Reduction.Sum, residual);
  release(residual);
  for (let j = 0; j < t.nrows; j++) {
    const drift = readElement(drifts, 0, j) as Complex;
    if (!(Math.hypot(drift.re, drift.im) > least)) continue;
    const { re, im } = readElement(t, j, j) as Complex;
    writeElement(t, j, j, complex(re + drift.re, im + drift.im));
  }
  yield* copy(t.diagonal(), eigvals);
}
