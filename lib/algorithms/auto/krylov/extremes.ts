/** A few extreme eigenpairs or singular triplets, by iteration where that is cheaper. */
import type { Handle } from "../../../core/handle.js";
import { upsideDown } from "../../../core/windows.js";
import { isColumnMajor } from "../../../native/layout.js";
import { release, temporary } from "../../../native/memory.js";
import type { Task } from "../../../native/task.js";
import { packed } from "../../../ops/copy.js";
import type { Extremes, HermitianEigensystem, ScaledSvd } from "../../../seam/spectral.js";
import { KRYLOV_BLOCKS_PER_CYCLE } from "../../../tuning/spectral.js";
import { Budget } from "./budget.js";
import { Lanczos, listOf, type Target, type Triplets } from "./lanczos.js";

/** The kernel takes this many vectors in the time of one. */
const NARROWEST_BLOCK = 4;

/** The iteration ends when its estimates of the residuals are this many ε ‖A‖. */
const CONVERGED = 8;

/** A look at the approximations waits for steps that cost this many times as much. */
const STEPS_PER_LOOK = 3;

/** How many ε rounding may leave in a true residual over ‖A‖, and in the vectors' products. */
function roundingOf({ nrows, ncols, type }: Handle): number {
  return (32 + Math.sqrt(Math.max(nrows, ncols))) * type.epsilon;
}

/**
 * The size of the largest group of equal values that ends before the last wanted one. A block finds
 * as many copies of a value as it is wide, so a group that wide may have more members.
 */
function largestGroup(values: number[], noise: number, tol: number): number {
  const last = values[values.length - 1];
  const sizes = values.map((value, first) => {
    if (Math.abs(value - last) <= noise) return 0;
    // Values a little further apart than the residuals can hide a member too.
    const reach = Math.max(16 * noise, 2 * tol * Math.abs(value));
    return values.slice(first, -1).filter((other) => Math.abs(other - value) <= reach).length;
  });
  return Math.max(...sizes);
}

/** Triplets whose residuals are confirmed, with the size of their `largestGroup`. */
interface Found extends Triplets {
  readonly group: number;
}

/** Runs a process until it converges, or until the budget says to give up. */
function* converge(
  process: Lanczos,
  { count, tol }: Extremes,
  budget: Budget,
): Task<Found | undefined> {
  const { a, width, capacity } = process;
  const { epsilon } = a.type;
  const kept = count + Math.floor((capacity - width - count) / 3);
  let scale = 0;
  for (;;) {
    let [steps, cost] = [0, 0];
    const isFull = (): boolean => process.size + width > capacity;
    while (!isFull()) {
      if (!(yield* process.extend())) return undefined;
      steps++;
      cost += budget.step(width, process.size);
      const isDue = cost >= STEPS_PER_LOOK * budget.decomposition(process.size);
      if (isDue && process.size >= count + width) break;
    }
    budget.spend(steps, cost + budget.decomposition(process.size));

    const approximations = yield* process.approximations();
    const all = listOf(approximations.values);
    scale = Math.max(scale, Math.abs(all[0]), Math.abs(all[all.length - 1]));
    const values = all.slice(0, count);
    const goals = values.map((x) => Math.max(CONVERGED * epsilon * scale, tol * Math.abs(x)));
    const estimates = yield* process.estimatedResiduals(approximations, count);
    if (estimates.every((estimate, i) => estimate <= goals[i])) {
      const triplets = yield* process.lifted(approximations, count);
      const rounding = roundingOf(a);
      const bounds = goals.map((goal) => goal + rounding * scale);
      if (!(yield* process.confirms(triplets, bounds, rounding))) return undefined;
      return { ...triplets, group: largestGroup(values, rounding * scale, tol) };
    }
    const shares = estimates.map((estimate, i) =>
      estimate <= goals[i] ? 1 : Math.log(scale / estimate) / Math.log(scale / goals[i]),
    );
    if (!budget.justifies(Math.min(...shares))) return undefined;
    if (isFull()) yield* process.restart(approximations, kept);
  }
}

function* search(view: Handle, target: Target, wanted: Extremes): Task<Triplets | undefined> {
  const { count } = wanted;
  const order = Math.min(view.nrows, view.ncols);
  const budget = new Budget(view, target !== "singular", wanted.wantsVectors);
  let a = view;
  let found: Found | undefined;
  let width = NARROWEST_BLOCK;
  while (!found && count + 3 * width <= order && budget.affords(count, width)) {
    if (!isColumnMajor(a)) a = yield* packed(view, temporary);
    const capacity = Math.min(order - width, 2 * count + KRYLOV_BLOCKS_PER_CYCLE * width);
    const process = new Lanczos(a, target, width, capacity);
    found = yield* converge(process, wanted, budget);
    process.release();
    if (!found || found.group < width) break;
    // A group that ends before the last value has fewer than `count` members, so this widens.
    width = Math.ceil(Math.min(count, 2 * found.group) / NARROWEST_BLOCK) * NARROWEST_BLOCK;
    found = undefined;
  }
  if (a !== view) release(a);
  return found;
}

/** See `Spectral`. */
export function* extremeEigenpairs(
  a: Handle,
  end: "largest" | "smallest",
  wanted: Extremes,
): Task<HermitianEigensystem | undefined> {
  const found = yield* search(a, end, wanted);
  if (!found || end === "smallest") return found && { values: found.values, vectors: found.v };
  const vectors = yield* packed(upsideDown(found.v.transposed()).transposed());
  return { values: yield* packed(upsideDown(found.values)), vectors };
}

/** See `Spectral`. */
export function* largestTriplets(a: Handle, wanted: Extremes): Task<ScaledSvd | undefined> {
  const isTurned = !isColumnMajor(a) && isColumnMajor(a.adjoint());
  const found = yield* search(isTurned ? a.adjoint() : a, "singular", wanted);
  if (!found) return undefined;
  const [u, v] = isTurned ? [found.v, found.u] : [found.u, found.v];
  return { u, s: found.values, v, exponent: 0 };
}
