/** The Schur decomposition. */
import type { Complex } from "../../core/complex.js";
import { complexTypeOf } from "../../core/dtype.js";
import { readElement } from "../../core/elements.js";
import { type Handle, numbersOf } from "../../core/handle.js";
import { upsideDown } from "../../core/windows.js";
import { trsenComplex, trsenReal } from "../../lapack/steps.js";
import { complexSchur } from "../../native/kernels.js";
import { type Allocator, temporary } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import { copy, packed } from "../../ops/copy.js";
import { algorithms } from "../../seam/algorithms.js";
import type { SchurFactors } from "../../seam/spectral.js";
import { rescale } from "../exponents.js";
import { convergenceError } from "./convergence.js";
import { correctDrift, mayDrift } from "./drift.js";
import { checkReordered, type Chooser, selectionOf } from "./ordering.js";
import { arbitraryVector, isUnitary, reflect, reflectBothSides } from "./probes.js";
import { scaledCopy, unscale } from "./scaling.js";
import { withSplitEigenvalues } from "./split-eigenvalues.js";

/** The factors of 2^exponent A. */
interface ScaledSchur extends SchurFactors {
  readonly exponent: number;
}

const MOST_RETRIES = 3;

/**
 * Writes T and returns Q by way of P A P, for an arbitrary reflection P whose rounding errors drown
 * the tiniest elements. Those can stall the QR iteration. They can also spoil the Q of LAPACK's
 * complex one, in a build where cpp/host/complex_qr_iteration.cc cannot prevent that.
 */
function* schurOfReflected(
  operation: string,
  a: Handle,
  { t, eigvals, exponent }: Omit<ScaledSchur, "q">,
  allocate: Allocator,
): Task<Handle> {
  for (let seed = 1; seed <= MOST_RETRIES; seed++) {
    yield* copy(a, t);
    yield* rescale(t, exponent);
    const v = yield* arbitraryVector(t.type, t.nrows, seed);
    yield* reflectBothSides(v, t);
    const q = yield* algorithms().schur(t, eigvals, allocate);
    if (!q || !(yield* isUnitary(q))) continue;
    yield* reflect(v, q);
    return q;
  }
  throw convergenceError(operation, "hseqr", 1);
}

/** Decomposes a square floating matrix that is not empty, in its own dtype. */
export function* scaledSchur(operation: string, a: Handle, allocate: Allocator): Task<ScaledSchur> {
  const { matrix: t, exponent } = yield* scaledCopy(operation, a, allocate);
  const eigvals = allocate(complexTypeOf(a.type), a.nrows, 1);
  const q = yield* algorithms().schur(t, eigvals, allocate);
  const rest = { t, eigvals, exponent };
  const isSound = q !== undefined && (yield* isUnitary(q));
  const form = { ...rest, q: isSound ? q : yield* schurOfReflected(operation, a, rest, allocate) };
  if (mayDrift(a)) yield* correctDrift(operation, a, form);
  return form;
}

/** A 2×2 block that has lost a corner to underflow has real eigenvalues, and must be upper. */
function* splitBrokenPairs({ q, t, eigvals }: SchurFactors): Task<void> {
  const [data, values] = [numbersOf(t), numbersOf(eigvals)];
  for (let k = 0; k + 1 < t.nrows; k++) {
    const [below, above] = [data[t.indexOf(k + 1, k)], data[t.indexOf(k, k + 1)]];
    const wasPair = values[2 * k + 1] > 0 || below !== 0;
    if (!wasPair || (below !== 0 && above !== 0)) continue;
    values[2 * k + 1] = values[2 * k + 3] = 0;
    if (below === 0) continue;
    for (const lines of [t, t.transposed(), q]) {
      const pair = lines.block(0, k, lines.nrows, 2);
      yield* copy(upsideDown((yield* packed(pair, temporary)).transposed()).transposed(), pair);
    }
  }
}

/** Moves the chosen eigenvalues to the top, and returns how many they are. */
function* reorder(operation: string, form: ScaledSchur, chooser: Chooser): Task<number> {
  const { q, t, eigvals, exponent } = form;
  const values = yield* packed(eigvals, temporary);
  yield* unscale(operation, values, exponent);
  const list = Array.from({ length: t.nrows }, (_, i) => readElement(values, i, 0) as Complex);
  const problem = ["N", "V", selectionOf(chooser, list), t.nrows, t, q] as const;
  const { info, m } = yield* t.type.isComplex
    ? trsenComplex(...problem, eigvals)
    : withSplitEigenvalues(eigvals, (re, im) => trsenReal(...problem, re, im));
  checkReordered(operation, "trsen", info);
  return m;
}

/**
 * Decomposes a square floating matrix. With `complex`, a real one gets complex factors. With a
 * chooser, `count` chosen eigenvalues come first.
 */
export function* schur(
  operation: string,
  a: Handle,
  allocate: Allocator,
  complex = false,
  chooser?: Chooser,
): Task<SchurFactors & { count?: number }> {
  const n = a.nrows;
  const type = complex ? complexTypeOf(a.type) : a.type;
  const quick = type !== a.type || chooser ? undefined : algorithms().schurShortcut(a);
  if (quick) return quick;
  if (n === 0) {
    const eigvals = allocate(complexTypeOf(type), 0, 1);
    return { q: allocate(type, 0, 0), t: allocate(type, 0, 0), eigvals };
  }

  const converts = type !== a.type;
  const own = yield* scaledSchur(operation, a, converts ? temporary : allocate);
  const t = converts ? allocate(type, n, n) : own.t;
  const q = converts ? allocate(type, n, n) : own.q;
  if (converts) yield* complexSchur({ realT: own.t, realQ: own.q, t, q });
  const eigvals = converts ? yield* packed(own.eigvals, allocate) : own.eigvals;
  const count = chooser && (yield* reorder(operation, { ...own, q, t, eigvals }, chooser));
  yield* unscale(operation, t, own.exponent);
  yield* unscale(operation, eigvals, own.exponent);
  if (own.exponent > 0 && !type.isComplex) yield* splitBrokenPairs({ q, t, eigvals });
  return { q, t, eigvals, count };
}
