/** The matrix exponential, by scaling and squaring. */
import type { Handle } from "../../core/handle.js";
import { squareStructure, writeBand } from "../../native/kernels.js";
import { type Allocator, release, temporary, uninitialized } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import { packed } from "../../ops/copy.js";
import { multiplyInto } from "../../ops/product.js";
import { algorithms } from "../../seam/algorithms.js";
import { withoutOverflow } from "../overflow.js";
import { workingCopy } from "../working-copy.js";
import { combine } from "./combine.js";
import { type Approximant, choosePade, type Powers } from "./pade.js";
import { divideInPlace } from "./quotients.js";

/** A huge norm asks for up to a thousand squarings, which are pointless after an overflow. */
const SQUARINGS_BETWEEN_CHECKS = 16;

/** V and W of the numerator p(A) = V + A W, both polynomials in A². Uses up the powers. */
function* numeratorParts({ coefficients }: Approximant, powers: Handle[]): Task<[Handle, Handle]> {
  const even = coefficients.filter((_, k) => k % 2 === 0);
  const odd = coefficients.filter((_, k) => k % 2 === 1);
  const [first, second] = powers;
  const fresh = (): Handle => temporary(first.type, first.nrows, first.ncols);
  const low = powers.length + 1;
  const v = fresh();
  if (even.length === low) {
    yield* combine(powers, [v, ...even], [first, ...odd]);
    return [v, first];
  }
  // The terms beyond the last power are that power times a second combination.
  const w = fresh();
  yield* combine(
    powers,
    [v, ...even.slice(0, low)],
    [w, ...odd.slice(0, low)],
    [first, 0, ...even.slice(low)],
    [second, 0, ...odd.slice(low)],
  );
  yield* multiplyInto(powers[low - 2], first, v, 1, 1);
  yield* multiplyInto(powers[low - 2], second, w, 1, 1);
  return [v, w];
}

/** Writes the approximant (V − U)⁻¹ (V + U), as I + 2 (V − U)⁻¹ U, which rounds less. */
function* approximate(pade: Approximant, { a, even }: Powers, result: Handle): Task<void> {
  const [v, w] = yield* numeratorParts(pade, even);
  yield* multiplyInto(a, w, result);
  yield* combine([v, result], [v, 0, 1, -1]);
  yield* divideInPlace(v, result);
  yield* combine([result], [result, 1, 2]);
  [v, w, ...even].forEach(release);
}

/** The exponential of a working copy, which it overwrites. */
function* scaleAndSquare(a: Handle, isUpper: boolean, allocate: Allocator): Task<Handle> {
  const triangle = isUpper ? yield* packed(a, temporary) : undefined;
  const { pade, powers } = yield* choosePade(a);
  // Squarings go to and fro between two matrices, and must end in the result.
  const result = allocate(a.type, a.nrows, a.ncols);
  const endsAtStart = powers.halvings % 2 === 0;
  let current = endsAtStart ? result : temporary(a.type, a.nrows, a.ncols);
  let next = endsAtStart ? a : result;
  yield* approximate(pade, powers, current);
  for (let left = powers.halvings; ; left--) {
    if (triangle) yield* writeBand({ t: triangle, result: current, f: "exp", halvings: left });
    if (left % SQUARINGS_BETWEEN_CHECKS === 0) yield* withoutOverflow("expm", current);
    if (left === 0) return result;
    yield* multiplyInto(current, current, next);
    [current, next] = [next, current];
  }
}

/** The exponential of a square floating matrix. */
export function* expm(input: Handle): Task<Handle> {
  if (input.size === 0) return uninitialized(input.type, 0, 0);
  const { matrix: a } = yield* workingCopy("expm", input, temporary);
  const attempt = algorithms().expmInOneStep?.(a);
  const direct = attempt && (yield* attempt);
  if (direct) return direct;
  const { isUpper, isLower } = yield* squareStructure({ a });
  if (isUpper || !isLower) return yield* scaleAndSquare(a, isUpper, uninitialized);
  const upper = yield* packed(a.transposed(), temporary);
  return yield* packed((yield* scaleAndSquare(upper, true, temporary)).transposed());
}
