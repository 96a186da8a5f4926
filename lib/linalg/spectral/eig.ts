/** The eigenvalues and eigenvectors of a general matrix. */
import { complexTypeOf } from "../../core/dtype.js";
import type { Handle } from "../../core/handle.js";
import { temporary, uninitialized } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import { algorithms } from "../../seam/algorithms.js";
import type { Eigensystem, Sides } from "../../seam/spectral.js";
import { eigensystemBySchur } from "./eigenvectors.js";
import { mendEigenvectors } from "./inverse-iteration.js";
import { scaledCopy, unscale } from "./scaling.js";

/** What `eig` is to do. */
export interface EigRequest extends Sides {
  /** Whether rows and columns are scaled to like norms first. */
  readonly scales: boolean;
}

function* freshCopy(operation: string, a: Handle): Task<Handle> {
  return (yield* scaledCopy(operation, a, temporary)).matrix;
}

/** With balancing, from a scaled copy of A. Undefined where that leaves large residuals. */
function* balancedEigensystem(
  operation: string,
  a: Handle,
  copy: Handle,
  sides: Sides,
): Task<Eigensystem | undefined> {
  const system =
    (yield* algorithms().eigensystem(operation, copy, sides)) ??
    (yield* eigensystemBySchur(operation, yield* freshCopy(operation, a), sides, true));
  if (system.isStable || !(sides.wantsLeft || sides.wantsRight)) return system;
  return (yield* mendEigenvectors(operation, yield* freshCopy(operation, a), system))
    ? system
    : undefined;
}

/** Decomposes a square floating matrix. */
export function* eig(operation: string, a: Handle, request: EigRequest): Task<Eigensystem> {
  const { wantsLeft, wantsRight, scales } = request;
  const quick = scales && algorithms().eigShortcut(a, request);
  if (quick) return quick;
  if (a.size === 0) {
    const type = complexTypeOf(a.type);
    const empty = (wanted: boolean) => (wanted ? uninitialized(type, 0, 0) : undefined);
    return { values: uninitialized(type, 0, 1), left: empty(wantsLeft), right: empty(wantsRight) };
  }
  const { matrix, exponent } = yield* scaledCopy(operation, a, temporary);
  const system = scales
    ? yield* balancedEigensystem(operation, a, matrix, request)
    : yield* eigensystemBySchur(operation, matrix, request, false);
  if (!system) return yield* eig(operation, a, { wantsLeft, wantsRight, scales: false });
  yield* unscale(operation, system.values, exponent);
  return system;
}

/** The eigenvalues alone. */
export function* eigvals(a: Handle): Task<Handle> {
  return (yield* eig("eigvals", a, { wantsLeft: false, wantsRight: false, scales: true })).values;
}
