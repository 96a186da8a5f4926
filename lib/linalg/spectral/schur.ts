/** The Schur decomposition. */
import { complexTypeOf, realTypeOf } from "../../core/dtype.js";
import { zeroOf } from "../../core/elements.js";
import type { Handle } from "../../core/handle.js";
import { gebak, gebal, hseqrComplex, hseqrReal } from "../../lapack/steps.js";
import { type Allocator, release, temporary } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import { copy, packed } from "../../ops/copy.js";
import { norm, normNow } from "../../ops/norm.js";
import { laneView } from "../../ops/structure/convert.js";
import { fillNow } from "../../ops/structure/fill.js";
import { rescale } from "../exponents.js";
import { formBasis } from "./basis.js";
import { checkConverged } from "./convergence.js";
import { hessenbergInPlace } from "./hessenberg.js";
import { complexSchur, realSchur } from "./kernels.js";
import type { SchurFactors } from "./results.js";
import { scaledCopy } from "./scaling.js";
import { schurShortcut } from "./small/shortcuts.js";

export type { SchurFactors };

/** Takes the left ("L") or right vectors of a balanced matrix back to the original's. */
export type Unbalance = (side: "L" | "R", vectors: Handle) => Task<unknown>;

/** Permutes A to expose the eigenvalues that need no iteration, and with "B" also scales it. */
export function* balance(job: "P" | "B", a: Handle): Task<Unbalance> {
  const n = a.nrows;
  const scale = temporary(realTypeOf(a.type), n, 1);
  const { ilo, ihi } = yield* gebal(job, n, a, scale);
  return (side, vectors) => gebak(job, side, n, ilo, ihi, scale, n, vectors);
}

/** LAPACK's QR iteration, which serves complex matrices and takes over where ours gives up. */
function* iterateInLapack(h: Handle, eigvals: Handle, z: Handle | undefined): Task<number> {
  const n = h.nrows;
  const problem = [z ? "S" : "E", z ? "V" : "N", n, 1, n, h] as const;
  if (h.type.isComplex) return (yield* hseqrComplex(...problem, eigvals, z)).info;
  const [re, im] = [temporary(h.type, n, 1), temporary(h.type, n, 1)];
  const { info } = yield* hseqrReal(...problem, re, im, z);
  yield* copy(re, laneView(eigvals, 0));
  yield* copy(im, laneView(eigvals, 1));
  return info;
}

/**
 * The iterations judge a subdiagonal element by its neighbours, to keep tiny eigenvalues accurate,
 * and so can stall on a steeply graded matrix. This judges it by the whole, which is still stable.
 */
function* splitWhereNegligible(h: Handle): Task<void> {
  const negligible = h.type.epsilon * (yield* norm(h, "max"));
  for (let k = 1; k < h.nrows; k++) {
    const element = h.block(k, k - 1, 1, 1);
    if (normNow(element) <= negligible) fillNow(element, zeroOf(h.type));
  }
}

function* iterateWithRetry(
  operation: string,
  h: Handle,
  eigvals: Handle,
  z: Handle | undefined,
): Task<void> {
  // A failed attempt may leave NaN behind.
  const savedH = yield* packed(h, temporary);
  const savedZ = z && (yield* packed(z, temporary));
  if ((yield* iterateInLapack(h, eigvals, z)) !== 0) {
    yield* copy(savedH, h);
    if (z) yield* copy(savedZ!, z);
    yield* splitWhereNegligible(h);
    checkConverged(operation, "hseqr", yield* iterateInLapack(h, eigvals, z));
  }
  release(savedH);
  if (savedZ) release(savedZ);
}

/**
 * Finds the eigenvalues of a scaled copy, which is not empty. Given an allocator for Q, returns Q
 * and leaves T in the copy.
 */
export function* schurInPlace(
  operation: string,
  a: Handle,
  eigvals: Handle,
  allocateQ: Allocator | undefined,
): Task<Handle | undefined> {
  const n = a.nrows;
  const basis = yield* hessenbergInPlace(a);
  const q = allocateQ && (yield* formBasis(basis, n, n, allocateQ));
  release(basis.v);
  const isSolved =
    !a.type.isComplex &&
    (yield q ? realSchur([n], a, eigvals, q) : realSchur([n], a, eigvals)) === 0;
  if (!isSolved) yield* iterateWithRetry(operation, a, eigvals, q);
  return q;
}

/** Decomposes a square floating matrix. With `complex`, a real one gets complex factors. */
export function* schur(
  operation: string,
  a: Handle,
  allocate: Allocator,
  complex = false,
): Task<SchurFactors> {
  const n = a.nrows;
  const type = complex ? complexTypeOf(a.type) : a.type;
  const quick = complex ? undefined : schurShortcut(a);
  if (quick) return quick;
  const eigvals = allocate(complexTypeOf(type), n, 1);
  if (n === 0) return { q: allocate(type, 0, 0), t: allocate(type, 0, 0), eigvals };

  const converts = type !== a.type;
  const allocateFirst = converts ? temporary : allocate;
  const { matrix, exponent } = yield* scaledCopy(operation, a, allocateFirst);
  const unbalance = yield* balance("P", matrix);
  const vectors = (yield* schurInPlace(operation, matrix, eigvals, allocateFirst))!;
  yield* unbalance("R", vectors);

  const t = converts ? allocate(type, n, n) : matrix;
  const q = converts ? allocate(type, n, n) : vectors;
  if (converts) yield complexSchur([n], matrix, vectors, t, q);
  yield* rescale(t, -exponent);
  yield* rescale(eigvals, -exponent);
  return { q, t, eigvals };
}
