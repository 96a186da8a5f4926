/** The eigenvalues and eigenvectors of a general matrix. */
import { complexTypeOf } from "../../core/dtype.js";
import type { Handle } from "../../core/handle.js";
import { geevComplex, geevReal } from "../../lapack/steps.js";
import { temporary, uninitialized } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import { checkConverged } from "./convergence.js";
import { unitEigenvectors } from "./kernels.js";
import { rescale, scaledCopy } from "./scaling.js";
import { withSplitParts } from "./schur.js";

/** All complex. A side that was not asked for is undefined. */
export interface Eigensystem {
  readonly values: Handle;
  readonly left: Handle | undefined;
  readonly right: Handle | undefined;
}

function* unpacked(packed: Handle, values: Handle): Task<Handle> {
  const out = packed.type.isComplex ? packed : uninitialized(values.type, values.size, values.size);
  yield* unitEigenvectors(packed, values, out);
  return out;
}

/** Decomposes a square floating matrix. */
export function* eig(
  a: Handle,
  wantsLeft: boolean,
  wantsRight: boolean,
  operation = "eig",
): Task<Eigensystem> {
  const { type, nrows: n } = a;
  const { matrix, factor } = yield* scaledCopy(operation, a, temporary);
  const values = uninitialized(complexTypeOf(type), n, 1);
  const allocate = type.isComplex ? uninitialized : temporary;
  const vl = wantsLeft ? allocate(type, n, n) : undefined;
  const vr = wantsRight ? allocate(type, n, n) : undefined;
  const jobs = [vl ? "V" : "N", vr ? "V" : "N"] as const;
  const { info } = type.isComplex
    ? yield* geevComplex(...jobs, n, matrix, values, vl, vr)
    : yield* withSplitParts(values, a, (re, im) => geevReal(...jobs, n, matrix, re, im, vl, vr));
  checkConverged(operation, "geev", info);
  const left = vl && (yield* unpacked(vl, values));
  const right = vr && (yield* unpacked(vr, values));
  yield* rescale(values, 1 / factor);
  return { values, left, right };
}

/** The eigenvalues alone. */
export function* eigvals(a: Handle): Task<Handle> {
  return (yield* eig(a, false, false, "eigvals")).values;
}
