/** The eigenvalues and eigenvectors of a general matrix. */
import { complexTypeOf } from "../../core/dtype.js";
import type { Handle } from "../../core/handle.js";
import { trevc3 } from "../../lapack/steps.js";
import { temporary, uninitialized } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import { packed } from "../../ops/copy.js";
import { rescale } from "../exponents.js";
import { unitEigenvectors } from "./kernels.js";
import { scaledCopy } from "./scaling.js";
import { balance, schurInPlace, type Unbalance } from "./schur.js";

/** All complex. A side that was not asked for is undefined. */
export interface Eigensystem {
  readonly values: Handle;
  readonly left: Handle | undefined;
  readonly right: Handle | undefined;
}

/** The eigenvectors of one side, from a Schur form whose Q is overwritten. */
function* eigenvectors(
  side: "L" | "R",
  t: Handle,
  q: Handle,
  values: Handle,
  unbalance: Unbalance,
): Task<Handle> {
  const n = t.nrows;
  yield* trevc3(side, "B", n, t, side === "L" ? q : undefined, side === "R" ? q : undefined);
  yield* unbalance(side, q);
  const out = q.type.isComplex ? q : uninitialized(values.type, n, n);
  yield unitEigenvectors([n], q, values, out);
  return out;
}

/** Decomposes a square floating matrix. */
export function* eig(
  a: Handle,
  wantsLeft: boolean,
  wantsRight: boolean,
  operation = "eig",
): Task<Eigensystem> {
  const values = uninitialized(complexTypeOf(a.type), a.nrows, 1);
  if (a.size === 0) {
    const empty = (wanted: boolean) => (wanted ? uninitialized(values.type, 0, 0) : undefined);
    return { values, left: empty(wantsLeft), right: empty(wantsRight) };
  }
  const { matrix: t, exponent } = yield* scaledCopy(operation, a, temporary);
  const unbalance = yield* balance("B", t);
  const allocate = a.type.isComplex ? uninitialized : temporary;
  const q = yield* schurInPlace(
    operation,
    t,
    values,
    wantsLeft || wantsRight ? allocate : undefined,
  );
  const forLeft = wantsLeft && wantsRight ? yield* packed(q!, allocate) : q;
  const left = wantsLeft ? yield* eigenvectors("L", t, forLeft!, values, unbalance) : undefined;
  const right = wantsRight ? yield* eigenvectors("R", t, q!, values, unbalance) : undefined;
  yield* rescale(values, -exponent);
  return { values, left, right };
}

/** The eigenvalues alone. */
export function* eigvals(a: Handle): Task<Handle> {
  return (yield* eig(a, false, false, "eigvals")).values;
}
