/** The Schur decomposition. */
import { complexTypeOf } from "../../core/dtype.js";
import { type Handle, numbersOf } from "../../core/handle.js";
import { geesComplex, geesReal } from "../../lapack/steps.js";
import { type Allocator, temporary } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import { checkConverged } from "./convergence.js";
import { complexSchur } from "./kernels.js";
import { rescale, scaledCopy } from "./scaling.js";

/** A = Q T Qᴴ. */
export interface SchurFactors {
  readonly q: Handle;
  /** Upper triangular, but for a 2×2 block for each conjugate pair if it is real. */
  readonly t: Handle;
  /** Complex, in the order of T's diagonal. */
  readonly eigvals: Handle;
}

/** Runs a real LAPACK routine, which wants the eigenvalues' two parts apart. Returns its info. */
export function* withSplitParts(
  eigvals: Handle,
  real: Handle,
  run: (re: Handle, im: Handle) => Task<{ info: number }>,
): Task<{ info: number }> {
  const n = eigvals.nrows;
  const re = temporary(real.type, n, 1);
  const im = temporary(real.type, n, 1);
  const outcome = yield* run(re, im);
  const values = numbersOf(eigvals);
  for (let i = 0; i < n; i++) {
    values[2 * i] = numbersOf(re)[i];
    values[2 * i + 1] = numbersOf(im)[i];
  }
  return outcome;
}

/** Decomposes a square floating matrix. With `complex`, a real one gets complex factors. */
export function* schur(
  operation: string,
  a: Handle,
  allocate: Allocator,
  complex = false,
): Task<SchurFactors> {
  const n = a.nrows;
  const complexType = complexTypeOf(a.type);
  const converts = complex && !a.type.isComplex;
  const allocateFirst = converts ? temporary : allocate;
  const { matrix, factor } = yield* scaledCopy(operation, a, allocateFirst);
  const vectors = allocateFirst(a.type, n, n);
  const eigvals = allocate(complexType, n, 1);
  const { info } = a.type.isComplex
    ? yield* geesComplex("V", n, matrix, eigvals, vectors)
    : yield* withSplitParts(eigvals, a, (re, im) => geesReal("V", n, matrix, re, im, vectors));
  checkConverged(operation, "gees", info);

  const t = converts ? allocate(complexType, n, n) : matrix;
  const q = converts ? allocate(complexType, n, n) : vectors;
  if (converts) yield* complexSchur(matrix, vectors, t, q);
  yield* rescale(t, 1 / factor);
  yield* rescale(eigvals, 1 / factor);
  return { q, t, eigvals };
}
