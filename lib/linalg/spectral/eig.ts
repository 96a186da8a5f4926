/** The eigenvalues and eigenvectors of a general matrix. */
import { complexTypeOf } from "../../core/dtype.js";
import type { Handle } from "../../core/handle.js";
import { trevc3 } from "../../lapack/steps.js";
import { release, temporary, uninitialized } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import { copy } from "../../ops/copy.js";
import { norm } from "../../ops/norm.js";
import { exponentOf, rescale } from "../exponents.js";
import { realEigenvectors, unitEigenvectors } from "./kernels.js";
import type { Eigensystem, SchurFactors } from "./results.js";
import { scaledCopy } from "./scaling.js";
import { balance, schurInPlace, type Unbalance } from "./schur.js";
import { eigShortcut } from "./small/shortcuts.js";

/** The vectors of one side of a Schur form, in LAPACK's packing. */
function* packedEigenvectors(side: "L" | "R", t: Handle, q: Handle): Task<Handle> {
  const { type, nrows: n } = t;
  // Complex vectors become the result where they are.
  const vectors = (type.isComplex ? uninitialized : temporary)(type, n, n);
  const isLeft = side === "L";
  if (!type.isComplex && (yield realEigenvectors([n, +isLeft], t, q, vectors)) === 0)
    return vectors;
  // The complex trevc3 can give NaN for a T with large elements. Scaling T changes no vector.
  if (type.isComplex) yield* rescale(t, -exponentOf(yield* norm(t, "max")));
  yield* copy(q, vectors);
  yield* trevc3(side, "B", n, t, isLeft ? vectors : undefined, isLeft ? undefined : vectors);
  return vectors;
}

function* eigenvectors(
  side: "L" | "R",
  { t, q, eigvals }: SchurFactors,
  unbalance: Unbalance,
): Task<Handle> {
  const n = t.nrows;
  const packed = yield* packedEigenvectors(side, t, q);
  yield* unbalance(side, packed);
  const vectors = t.type.isComplex ? packed : uninitialized(eigvals.type, n, n);
  yield unitEigenvectors([n], packed, eigvals, vectors);
  release(packed);
  return vectors;
}

/** What `eig` is to do. */
export interface EigRequest {
  readonly wantsLeft: boolean;
  readonly wantsRight: boolean;
  /** Whether rows and columns are scaled to like norms first. */
  readonly scales: boolean;
}

/** Decomposes a square floating matrix. */
export function* eig(
  operation: string,
  a: Handle,
  { wantsLeft, wantsRight, scales }: EigRequest,
): Task<Eigensystem> {
  const quick = scales && eigShortcut(a, wantsLeft, wantsRight);
  if (quick) return quick;
  const values = uninitialized(complexTypeOf(a.type), a.nrows, 1);
  if (a.size === 0) {
    const empty = (wanted: boolean) => (wanted ? uninitialized(values.type, 0, 0) : undefined);
    return { values, left: empty(wantsLeft), right: empty(wantsRight) };
  }
  const { matrix: t, exponent } = yield* scaledCopy(operation, a, temporary);
  const unbalance = yield* balance(scales ? "B" : "P", t);
  const allocateQ = wantsLeft || wantsRight ? temporary : undefined;
  const form = { t, q: (yield* schurInPlace(operation, t, values, allocateQ))!, eigvals: values };
  const left = wantsLeft ? yield* eigenvectors("L", form, unbalance) : undefined;
  const right = wantsRight ? yield* eigenvectors("R", form, unbalance) : undefined;
  yield* rescale(values, -exponent);
  return { values, left, right };
}

/** The eigenvalues alone. */
export function* eigvals(a: Handle): Task<Handle> {
  return (yield* eig("eigvals", a, { wantsLeft: false, wantsRight: false, scales: true })).values;
}
