/** A few extreme eigenpairs or singular triplets, by iteration where that is cheaper. */
import type { Handle } from "../../../core/handle.js";
import { upsideDown } from "../../../core/windows.js";
import { isColumnMajor } from "../../../native/layout.js";
import { release, temporary } from "../../../native/memory.js";
import type { Task } from "../../../native/task.js";
import { packed } from "../../../ops/copy.js";
import type { Extremes, HermitianEigensystem, ScaledSvd } from "../../../seam/spectral.js";
import { KRYLOV_BLOCKS_PER_CYCLE, LONGEST_GRAM_COLUMN_BYTES } from "../../../tuning/spectral.js";
import { Budget } from "./budget.js";
import { converge } from "./convergence.js";
import { Lanczos, type Target, type Triplets } from "./lanczos.js";

/** The kernel takes this many vectors in the time of one. */
const NARROWEST_BLOCK = 4;

/** Starts again with a wider block for as long as a repeated value may have more copies. */
function* search(
  view: Handle,
  target: Target,
  wanted: Extremes,
  budget: Budget,
): Task<Triplets | undefined> {
  const { count } = wanted;
  const order = Math.min(view.nrows, view.ncols);
  let a = view;
  let width = NARROWEST_BLOCK;
  while (count + 3 * width <= order && budget.affords(target, width, count)) {
    if (!isColumnMajor(a)) a = yield* packed(view, temporary);
    const capacity = Math.min(order - width, 2 * count + KRYLOV_BLOCKS_PER_CYCLE * width);
    const process = new Lanczos(a, target, width, capacity);
    const found = yield* converge(process, wanted, budget);
    process.release();
    if (!found) break;
    if (found.group < width) return found;
    // A group has fewer than `count` members, so this widens.
    width = Math.ceil(Math.min(count, 2 * found.group) / NARROWEST_BLOCK) * NARROWEST_BLOCK;
  }
  if (a !== view) release(a);
  return undefined;
}

/** See `Spectral`. */
export function* extremeEigenpairs(
  a: Handle,
  end: "largest" | "smallest",
  wanted: Extremes,
): Task<HermitianEigensystem | undefined> {
  const found = yield* search(a, end, wanted, new Budget(a, true, wanted.wantsVectors));
  if (!found || end === "smallest") return found && { values: found.values, vectors: found.v };
  const vectors = yield* packed(upsideDown(found.v.transposed()).transposed());
  return { values: yield* packed(upsideDown(found.values)), vectors };
}

/** See `Spectral`. */
export function* largestTriplets(a: Handle, wanted: Extremes): Task<ScaledSvd | undefined> {
  const isTurned = !isColumnMajor(a) && isColumnMajor(a.adjoint());
  const stored = isTurned ? a.adjoint() : a;
  const budget = new Budget(stored, false, wanted.wantsVectors);
  // A step on A Aᴴ reads memory once and not twice, but serves only values of like size.
  const fitsCache = stored.nrows * a.type.bytes <= LONGEST_GRAM_COLUMN_BYTES;
  const found =
    (fitsCache ? yield* search(stored, "gram", wanted, budget) : undefined) ??
    (yield* search(stored, "singular", wanted, budget));
  if (!found) return undefined;
  const [u, v] = isTurned ? [found.v, found.u] : [found.u, found.v];
  return { u, s: found.values, v, exponent: 0 };
}
