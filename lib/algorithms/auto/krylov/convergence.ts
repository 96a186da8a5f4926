/** Runs a Lanczos process until it has converged, and checks what it has found. */
import type { Handle } from "../../../core/handle.js";
import { svd } from "../../../linalg/spectral/svd.js";
import { temporary, zeros } from "../../../native/memory.js";
import type { Task } from "../../../native/task.js";
import { copy } from "../../../ops/copy.js";
import { norm } from "../../../ops/norm.js";
import { multiply, multiplyInto } from "../../../ops/product.js";
import { realView } from "../../../ops/structure/convert.js";
import { identity } from "../../../ops/structure/fill.js";
import type { Extremes } from "../../../seam/spectral.js";
import type { Budget } from "./budget.js";
import { applyTarget, type Lanczos, lengthsOf, listOf, type Triplets } from "./lanczos.js";

/** The iteration ends when its estimates of the residuals are this many ε ‖A‖. */
const CONVERGED = 16;

/** The digits still to come are seldom gained more than this many times as fast as those so far. */
const MOST_SPEED_UP = 3;

/** What rounding may leave in a true residual over ‖A‖, and in the products of the vectors. */
function roundingOf({ nrows, ncols, type }: Handle): number {
  return (32 + Math.sqrt(Math.max(nrows, ncols))) * type.epsilon;
}

/** The wanted values of A so far, best first. */
interface Standing {
  readonly values: number[];
  /** Estimates of their residuals, and what those must come to. */
  readonly estimates: number[];
  readonly goals: number[];
  /** A lower bound on ‖A‖₂. */
  readonly scale: number;
}

function* standingOf(
  process: Lanczos,
  approximations: Triplets,
  { count, tol }: Extremes,
  leastScale: number,
): Task<Standing> {
  const isSquared = process.target === "gram";
  const all = listOf(approximations.values).map((x) => (isSquared ? Math.sqrt(Math.abs(x)) : x));
  const scale = Math.max(leastScale, Math.abs(all[0]), Math.abs(all[all.length - 1]));
  const values = all.slice(0, count);
  const floor = CONVERGED * process.a.type.epsilon * scale;
  const residuals = yield* process.estimatedResiduals(approximations, count);
  return {
    values,
    estimates: residuals.map((x, i) => (isSquared ? x / (values[i] + floor) : x)),
    goals: values.map((x) => Math.max(floor, tol * Math.abs(x))),
    scale,
  };
}

/** The least share, over the wanted values, of the digits that they need. 1 once all have them. */
function progressOf({ estimates, goals, scale }: Standing): number {
  const shares = estimates.map((estimate, i) =>
    estimate <= goals[i] ? 1 : Math.log(scale / estimate) / Math.log(scale / goals[i]),
  );
  return shares.reduce((least, share) => Math.min(least, share), 1);
}

/** Whether rounding in A Aᴴ, which leaves σ a residual of a few ε ‖A‖² / σ, is too much. */
function isLostInSquares(a: Handle, { values, estimates, goals, scale }: Standing): boolean {
  const last = values.length - 1;
  const residual = (8 * a.type.epsilon * scale ** 2) / (values[last] + estimates[last]);
  return residual > goals[last] + roundingOf(a) * scale;
}

/** The singular triplets of A within the span of some left vectors. */
function* tripletsWithin(a: Handle, span: Handle): Task<Triplets> {
  const image = temporary(a.type, a.ncols, span.ncols);
  yield* applyTarget(a, "singular", span, image, true);
  const { u: v, s, v: turn } = yield* svd(image, "thin");
  return { values: s, u: yield* multiply(span, turn), v };
}

/** Whether triplets of A are orthonormal, and have true residuals that meet the goals. */
function* isConfirmed({ a, target }: Lanczos, found: Triplets, standing: Standing): Task<boolean> {
  const { values, u, v } = found;
  const { type, ncols: count } = v;
  const rounding = roundingOf(a);
  const diagonal = zeros(type, count, count);
  yield* copy(values, realView(diagonal.diagonal()));
  // After A Aᴴ, V has just been found from Aᴴ U.
  for (const isAdjoint of target === "singular" ? [false, true] : [false]) {
    const [from, to] = isAdjoint ? [u, v] : [v, u];
    const residuals = temporary(type, to.nrows, count);
    yield* applyTarget(a, target === "gram" ? "singular" : target, from, residuals, isAdjoint);
    yield* multiplyInto(to, diagonal, residuals, -1, 1);
    const lengths = yield* lengthsOf(residuals);
    const slack = rounding * standing.scale;
    if (!standing.goals.every((goal, i) => lengths[i] <= goal + slack)) return false;
    const departure = yield* identity(type, count, count, temporary);
    yield* multiplyInto(to.adjoint(), to, departure, 1, -1);
    if (!((yield* norm(departure, "max")) <= rounding)) return false;
  }
  return true;
}

/**
 * The size of the largest group of equal values before the last wanted one. A block finds as many
 * copies of a value as it is wide, so a group that wide may have more members.
 */
function largestGroup(values: number[], noise: number, tol: number): number {
  const sizes = values.map((value, first) => {
    if (Math.abs(value - values[values.length - 1]) <= noise) return 0;
    // Values a little further apart than the residuals can hide a member too.
    const reach = Math.max(16 * noise, 2 * tol * Math.abs(value));
    return values.slice(first, -1).filter((other) => Math.abs(other - value) <= reach).length;
  });
  return sizes.reduce((most, size) => Math.max(most, size), 0);
}

/** Confirmed triplets of A, with the size of their `largestGroup`; undefined if it gives up. */
export function* converge(
  process: Lanczos,
  wanted: Extremes,
  budget: Budget,
): Task<(Triplets & { group: number }) | undefined> {
  const { a, target, width, capacity } = process;
  const { count, tol } = wanted;
  const kept = count + Math.floor((capacity - width - count) * 0.4);
  const isFull = (): boolean => process.size + width > capacity;
  let [taken, due, scale] = [0, 2 + Math.ceil(count / width), 0];
  for (;;) {
    let steps = 0;
    for (; steps < due && !isFull(); steps++) if (!(yield* process.extend())) return undefined;
    budget.spend(process, steps);
    taken += steps;

    const approximations = yield* process.approximations();
    const standing = yield* standingOf(process, approximations, wanted, scale);
    ({ scale } = standing);
    if (target === "gram" && isLostInSquares(a, standing)) return undefined;
    const progress = progressOf(standing);
    if (progress === 1) {
      const lifted = yield* process.lifted(approximations, count);
      const found = target === "gram" ? yield* tripletsWithin(a, lifted.u) : lifted;
      if (!(yield* isConfirmed(process, found, standing))) return undefined;
      return { ...found, group: largestGroup(standing.values, roundingOf(a) * scale, tol) };
    }
    if (!budget.justifies(progress)) return undefined;
    if (isFull()) yield* process.restart(approximations, kept);
    const stepsLeft = (taken * (1 - progress)) / Math.max(progress, 0.25);
    due = Math.max(1, Math.round(stepsLeft / MOST_SPEED_UP));
  }
}
