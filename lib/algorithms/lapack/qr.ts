/** Householder QR by LAPACK: geqrt, or latsqr for a tall matrix. */
import { readElement, writeElement } from "../../core/elements.js";
import type { Handle } from "../../core/handle.js";
import { gemqrt, geqrt, lamtsqr, latsqr, orgqr, orgtsqr_row, ormqr } from "../../lapack/steps.js";
import { factorsInPlace, rowBlockHeight } from "../../linalg/qr.js";
import { measuredCopy } from "../../linalg/working-copy.js";
import { type Allocator, temporary } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import { copy } from "../../ops/copy.js";
import { fill, identity } from "../../ops/structure/fill.js";
import type { OrthogonalFactor, OrthogonalFactors } from "../../seam/factorizations.js";
import { REFLECTORS_PER_BLOCK } from "../../tuning/factorizations.js";

/**
 * The Q of the reflectors in V, from the routine that multiplies by it, and the one that turns a
 * copy of V into its first k columns.
 */
function productBy(
  v: Handle,
  multiply: (trans: "N" | "C", c: Handle) => Task<unknown>,
  generate: (q: Handle) => Task<unknown>,
): OrthogonalFactor {
  const k = Math.min(v.nrows, v.ncols);
  function* apply(c: Handle, adjoint: boolean): Task<void> {
    if (k > 0) yield* multiply(adjoint ? "C" : "N", c);
  }
  return {
    apply,
    *expand(top, c) {
      yield* fill(c);
      yield* copy(top, c.block(0, 0, k, c.ncols));
      yield* apply(c, false);
    },
    *form(q) {
      const { type, nrows, ncols } = q;
      if (ncols !== k) return yield* apply(yield* identity(type, nrows, ncols, () => q), false);
      yield* copy(v.block(0, 0, nrows, k), q);
      yield* generate(q);
    },
  };
}

/** The Q of reflectors as geqrf leaves them. */
export function productOf(v: Handle, tau: Handle): OrthogonalFactor {
  const k = Math.min(v.nrows, v.ncols);
  return productBy(
    v,
    (trans, c) => ormqr("L", trans, c.nrows, c.ncols, k, v, tau, c),
    (q) => orgqr(q.nrows, k, k, q, tau),
  );
}

/** The reflectors' scalars, which lie on the diagonals of geqrt's blocks. */
function scalarsOf(t: Handle): Handle {
  const tau = temporary(t.type, t.ncols, 1);
  for (let j = 0; j < t.ncols; j++) writeElement(tau, j, 0, readElement(t, j % t.nrows, j));
  return tau;
}

function* factorInPlace(v: Handle, allocate: Allocator): Task<OrthogonalFactor> {
  const { nrows: m, ncols: n, type } = v;
  const k = Math.min(m, n);
  const nb = Math.max(1, Math.min(k, REFLECTORS_PER_BLOCK));
  const mb = rowBlockHeight(n, type.bytes);
  if (k === 0 || m < 2 * mb) {
    const t = allocate(type, nb, k);
    if (k > 0) yield* geqrt(m, n, nb, v, t);
    return productBy(
      v,
      (trans, c) => gemqrt("L", trans, m, c.ncols, k, nb, v, t, c),
      (q) => orgqr(m, k, k, q, scalarsOf(t)),
    );
  }
  const t = allocate(type, nb, n * Math.ceil((m - n) / (mb - n)));
  yield* latsqr(m, n, mb, nb, v, t);
  return productBy(
    v,
    (trans, c) => lamtsqr("L", trans, m, c.ncols, n, mb, nb, v, t, c),
    (q) => orgtsqr_row(m, n, mb, nb, q, t),
  );
}

/** Factors a copy of A, if `accepts` its norm. */
export function* factorQr(
  a: Handle,
  allocate: Allocator,
  accepts: (norm: number) => boolean,
): Task<OrthogonalFactors | undefined> {
  const { matrix, norm } = yield* measuredCopy(a, allocate);
  return accepts(norm) ? factorsInPlace(matrix, yield* factorInPlace(matrix, allocate)) : undefined;
}
