/** Eigenvectors from a Schur form. */
import type { Handle } from "../../core/handle.js";
import { trevc3 } from "../../lapack/steps.js";
import { unitEigenvectors } from "../../native/kernels.js";
import { release, temporary, uninitialized } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import { copy, packed } from "../../ops/copy.js";
import { norm } from "../../ops/norm.js";
import { algorithms } from "../../seam/algorithms.js";
import type { BalancedEigensystem, SchurFactors, Sides } from "../../seam/spectral.js";
import { exponentOf, rescale } from "../exponents.js";
import { balance, type Balancing } from "./balance.js";
import { scaledSchur } from "./schur.js";

/** Balancing by up to this spread leaves residuals within LAPACK's bound. */
const HARMLESS_SPREAD = 2;

/** `schurEigenvectors` by LAPACK, which scales each vector against overflow. May scale T. */
export function* eigenvectorsByTrevc(
  side: "L" | "R",
  t: Handle,
  q: Handle,
  vectors: Handle,
): Task<void> {
  // The complex trevc3 can give NaN for a T with large elements. Scaling T changes no vector.
  if (t.type.isComplex) yield* rescale(t, -exponentOf(yield* norm(t, "max")));
  yield* copy(q, vectors);
  const isLeft = side === "L";
  yield* trevc3(side, "B", t.nrows, t, isLeft ? vectors : undefined, isLeft ? undefined : vectors);
}

/** Room for vectors of A's dtype. Complex ones become the result where they are. */
export function roomForEigenvectors({ type, nrows: n }: Handle): Handle {
  return (type.isComplex ? uninitialized : temporary)(type, n, n);
}

/** The vectors of an `Eigensystem`, from those that `schurEigenvectors` gives. Uses those up. */
export function* normalized(vectors: Handle, values: Handle): Task<Handle> {
  const n = values.nrows;
  const result = vectors.type.isComplex ? vectors : uninitialized(values.type, n, n);
  yield* unitEigenvectors({ vectors, values, result });
  release(vectors);
  return result;
}

function* vectorsOf(
  side: "L" | "R",
  { q, t, eigvals }: SchurFactors,
  balancing: Balancing | undefined,
): Task<Handle> {
  const vectors = roomForEigenvectors(t);
  yield* algorithms().schurEigenvectors(side, t, q, vectors);
  if (balancing) yield* balancing.undo(side, vectors);
  return yield* normalized(vectors, eigvals);
}

/** The stages of geev, on a scaled copy that they overwrite. */
export function* eigensystemBySchur(
  operation: string,
  a: Handle,
  { wantsLeft, wantsRight }: Sides,
  scales: boolean,
): Task<BalancedEigensystem> {
  const balancing = scales ? yield* balance("B", a) : undefined;
  const form = yield* scaledSchur(operation, a, temporary);
  release(a);
  const left = wantsLeft ? yield* vectorsOf("L", form, balancing) : undefined;
  const right = wantsRight ? yield* vectorsOf("R", form, balancing) : undefined;
  const values = yield* packed(form.eigvals);
  yield* rescale(values, -form.exponent);
  return { values, left, right, isStable: (balancing?.spread ?? 1) <= HARMLESS_SPREAD };
}
