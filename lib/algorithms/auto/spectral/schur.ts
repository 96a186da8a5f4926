/** The Hessenberg and Schur forms, and general eigenproblems, in the stages of LAPACK's geev. */
import { complexTypeOf } from "../../../core/dtype.js";
import type { Handle } from "../../../core/handle.js";
import { hseqrComplex, hseqrReal } from "../../../lapack/steps.js";
import { balance } from "../../../linalg/spectral/balance.js";
import { eigensystemBySchur, eigenvectorsByTrevc } from "../../../linalg/spectral/eigenvectors.js";
import { withSplitEigenvalues } from "../../../linalg/spectral/split-eigenvalues.js";
import {
  iterateToSchur,
  reduceToHessenberg,
  substituteEigenvectors,
} from "../../../native/kernels.js";
import { type Allocator, release, uninitialized } from "../../../native/memory.js";
import type { Task } from "../../../native/task.js";
import type { BalancedEigensystem, Sides } from "../../../seam/spectral.js";
import { type Basis, basisWithoutFirstRow, formBasis } from "./basis.js";

function* hessenbergInPlace(a: Handle): Task<Basis> {
  const basis = basisWithoutFirstRow(a.type, a.nrows);
  yield* reduceToHessenberg({ a, reflectors: basis.v, tau: basis.tau });
  return basis;
}

/** See `Spectral`. */
export function* hessenberg(a: Handle, allocate: Allocator = uninitialized): Task<Handle> {
  const basis = yield* hessenbergInPlace(a);
  const q = yield* formBasis(basis, a.nrows, a.nrows, allocate);
  release(basis.v);
  return q;
}

/**
 * The QR iteration, and whether it converged. Given Z, it leaves T in H. LAPACK's takes over
 * where ours gives up.
 */
function* iterate(h: Handle, eigvals: Handle, z: Handle | undefined): Task<boolean> {
  if ((yield* iterateToSchur({ h, eigvals, z })).converged) return true;
  const n = h.nrows;
  const problem = [z ? "S" : "E", z ? "V" : "N", n, 1, n, h] as const;
  if (h.type.isComplex) return (yield* hseqrComplex(...problem, eigvals, z)).info === 0;
  const { info } = yield* withSplitEigenvalues(eigvals, (re, im) =>
    hseqrReal(...problem, re, im, z),
  );
  return info === 0;
}

/** See `Spectral`. */
export function* schur(a: Handle, eigvals: Handle, allocate: Allocator): Task<Handle | undefined> {
  const permutation = yield* balance("P", a);
  const q = yield* hessenberg(a, allocate);
  if (!(yield* iterate(a, eigvals, q))) return undefined;
  yield* permutation.undo("R", q);
  return q;
}

/** See `Spectral`. */
export function* schurEigenvectors(
  side: "L" | "R",
  t: Handle,
  q: Handle,
  vectors: Handle,
): Task<void> {
  const { isFound } = yield* substituteEigenvectors({ t, q, vectors, isLeft: side === "L" });
  if (!isFound) yield* eigenvectorsByTrevc(side, t, q, vectors);
}

/** See `Spectral`. */
export function* eigensystem(
  operation: string,
  a: Handle,
  sides: Sides,
): Task<BalancedEigensystem | undefined> {
  if (sides.wantsLeft || sides.wantsRight) {
    return yield* eigensystemBySchur(operation, a, sides, true);
  }
  const values = uninitialized(complexTypeOf(a.type), a.nrows, 1);
  yield* balance("B", a);
  release((yield* hessenbergInPlace(a)).v);
  if (!(yield* iterate(a, values, undefined))) return undefined;
  return { values, left: undefined, right: undefined, isStable: true };
}
