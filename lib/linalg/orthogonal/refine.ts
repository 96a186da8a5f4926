/** Iterative refinement of least-squares solutions, with residuals in twice the precision. */
import type { Handle } from "../../core/handle.js";
import { subtractPrecisely } from "../../native/kernels.js";
import { release, temporary } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import { norm } from "../../ops/norm.js";
import { fill } from "../../ops/structure/fill.js";
import { packed } from "../../ops/copy.js";
import type { TallQr } from "./full-rank.js";
import { addMultiple } from "../columns.js";
import type { Solver } from "./truncated.js";

const MOST_STEPS = 30;

/** B − A X − Y in a temporary, computed in twice the working precision. */
export function* preciseResidual(b: Handle, a: Handle, x: Handle, y?: Handle): Task<Handle> {
  const residual = yield* packed(b, temporary);
  yield* subtractPrecisely({ b: residual, a, x, y });
  return residual;
}

/** Adds what `correct` finds to the unknowns, while the first of them keeps converging. */
function* iterate(unknowns: Handle[], correct: () => Task<Handle[]>): Task<void> {
  let previous = Infinity;
  for (let step = 0; step < MOST_STEPS; step++) {
    const corrections = yield* correct();
    const size = yield* norm(corrections[0], "max");
    // The first step may start far off, so the second is not held against it.
    const limit = step < 2 ? Number.MAX_VALUE : previous;
    if (!(size <= limit)) return;
    for (const [i, correction] of corrections.entries()) {
      yield* addMultiple(unknowns[i], 1, correction);
      release(correction);
    }
    if (size > limit / 2 || (size === 0 && step > 0)) return;
    previous = size;
  }
}

function* zerosLike(b: Handle, nrows: number): Task<Handle> {
  const zeros = temporary(b.type, nrows, b.ncols);
  yield* fill(zeros);
  return zeros;
}

/**
 * Solves with an A of full rank, given the QR of M, which is A if that is tall and else Aᴴ. Refining
 * the solution alone stalls when the residual is large, so this refines both unknowns of
 * Y + M X = F, Mᴴ Y = G (Björck's method). Least squares is G = 0, and least norm is F = 0.
 */
export function* refinedFullRank(a: Handle, b: Handle, qr: TallQr): Task<Handle> {
  const isTall = a.nrows >= a.ncols;
  const m = isTall ? a : a.adjoint();
  const f = isTall ? b : yield* zerosLike(b, m.nrows);
  const g = isTall ? yield* zerosLike(b, m.ncols) : b;
  const y = yield* packed(f, temporary);
  const x = yield* qr.solveAugmented(y, g);
  yield* iterate(isTall ? [x, y] : [y, x], function* () {
    const dy = yield* preciseResidual(f, m, x, y);
    const dx = yield* qr.solveAugmented(dy, yield* preciseResidual(g, m.adjoint(), y));
    return isTall ? [dx, dy] : [dy, dx];
  });
  return isTall ? x : y;
}

/** Solves with an A of lower rank. Its null space is only as accurate as the solver's. */
export function* refinedTruncated(a: Handle, b: Handle, solver: Solver): Task<Handle> {
  const x = yield* solver(yield* packed(b, temporary), temporary);
  yield* iterate([x], function* () {
    const residual = yield* preciseResidual(b, a, x);
    const correction = yield* solver(residual, temporary);
    release(residual);
    return [correction];
  });
  return x;
}
