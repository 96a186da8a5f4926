/**
 * A first solution of a Riccati equation, from the stable deflating subspace of Van Dooren's
 * extended pencil, which inverts neither R nor A.
 */
import type { Handle } from "../../core/handle.js";
import { temporary } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import { copy, packed } from "../../ops/copy.js";
import { fill, setDiagonal } from "../../ops/structure/fill.js";
import { addMultiple } from "../columns.js";
import { makeHermitian } from "../functions/combine.js";
import { pencilOf } from "../pencils/pencil.js";
import { reorderQz, scaledQz } from "../pencils/qz.js";
import { applyQ, factorQr } from "../qr.js";
import { solve } from "../solve.js";
import { REGIONS } from "../spectral/ordering.js";
import type { System } from "./system.js";

function* subtract(target: Handle, term: Handle): Task<void> {
  yield* addMultiple(target, -1, yield* packed(term, temporary));
}

/**
 * The pencil H − λ J on the state, the costate and the input:
 *
 *     continuous:  [0, Bᴴ, R;  A, 0, B;  −Q, −Aᴴ, 0] − λ [0,   0, 0;  I, 0, 0;  0, I,  0]
 *     discrete:    [0,  0, R;  A, 0, B;  −Q,   I, 0] − λ [0, −Bᴴ, 0;  I, 0, 0;  0, Aᴴ, 0]
 *
 * A QR factorization of the input's columns then removes them, with as many rows.
 */
function* compressedPencil(operation: string, system: System): Task<[Handle, Handle]> {
  const { isDiscrete, a, b, q, r } = system;
  const { type, nrows: n, ncols: m } = b;
  const both = temporary(type, m + 2 * n, 4 * n);
  yield* fill(both);
  const [h, j] = [0, 2 * n].map((left) => both.block(0, left, m + 2 * n, 2 * n));
  yield* copy(a, h.block(m, 0, n, n));
  yield* subtract(h.block(m + n, 0, n, n), q);
  setDiagonal(j.block(m, 0, n, n));
  setDiagonal((isDiscrete ? h : j).block(m + n, n, n, n));
  if (isDiscrete) {
    yield* copy(a.adjoint(), j.block(m + n, n, n, n));
    yield* subtract(j.block(0, n, m, n), b.adjoint());
  } else {
    yield* subtract(h.block(m + n, n, n, n), a.adjoint());
    yield* copy(b.adjoint(), h.block(0, n, m, n));
  }
  if (m > 0) {
    const inputs = temporary(type, m + n, m);
    yield* copy(r, inputs.block(0, 0, m, m));
    yield* copy(b, inputs.block(m, 0, n, m));
    yield* applyQ(
      yield* factorQr(operation, inputs, temporary),
      both.block(0, 0, m + n, 4 * n),
      true,
    );
  }
  return [h.block(m, 0, 2 * n, 2 * n), j.block(m, 0, 2 * n, 2 * n)];
}

/** The X whose graph is the stable subspace; undefined if that has another dimension than X. */
export function* fromStableSubspace(operation: string, system: System): Task<Handle | undefined> {
  const n = system.a.nrows;
  const pencil = yield* pencilOf(operation, ...(yield* compressedPencil(operation, system)));
  const form = yield* scaledQz(operation, pencil, temporary);
  const isStable = system.isDiscrete ? REGIONS.inside : REGIONS.left;
  const { info, m: count } = yield* reorderQz(pencil, form, isStable, false);
  if (info !== 0 || count !== n) return undefined;
  // X Z₁ = Z₂, and X is its own adjoint.
  const [top, bottom] = [0, n].map((row) => form.z.block(row, 0, n, n).adjoint());
  const x = yield* solve(operation, top, bottom, "general", false, temporary);
  yield* makeHermitian(x);
  return x;
}
