/**
 * What an iteration may spend before the direct method would have been the better choice. Costs
 * are modelled, never timed, so that the choice is the same in every run.
 */
import type { Handle } from "../../../core/handle.js";
import {
  DIRECT_CUBIC_PERCENT,
  DIRECT_QUADRATIC_COST,
  KRYLOV_COST_PERCENT,
  KRYLOV_STEP_COST,
  KRYLOV_VECTOR_COST,
} from "../../../tuning/spectral.js";
import type { Lanczos, Target } from "./lanczos.js";

/** The easiest spectra take about this many steps, beyond those that fill the wanted vectors twice. */
const FEWEST_STEPS = 12;

/** Convergence speeds up, so an iteration may be this far behind its spending and still pay. */
const LEAST_PACE = 0.7;

/** The cost of the direct method. */
function decompositionCost(isHermitian: boolean, nrows: number, ncols = nrows): number {
  const [m, n] = [Math.max(nrows, ncols), Math.min(nrows, ncols)];
  const hermitian = n * n * (DIRECT_QUADRATIC_COST + (n * DIRECT_CUBIC_PERCENT) / 100);
  return isHermitian ? hermitian : hermitian * (2 + m / n);
}

/** The cost of a step with blocks of `width`, on bases of `size` vectors. */
function stepCost(
  { nrows: m, ncols: n }: Handle,
  target: Target,
  width: number,
  size: number,
): number {
  const passes = target === "singular" ? 2 : target === "gram" ? 1.4 : 0.6;
  const [length, bases] = target === "singular" ? [m + n, 2] : [m, 1];
  const products = passes * m * n + length * (2 * size + KRYLOV_VECTOR_COST);
  return (width / 4) * products + bases * KRYLOV_STEP_COST;
}

/** The spending on one problem. */
export class Budget {
  private spent = 0;
  private steps = 0;
  private isExhausted = false;
  private readonly total: number;

  constructor(
    private readonly a: Handle,
    isHermitian: boolean,
    wantsVectors: boolean,
  ) {
    const direct = decompositionCost(isHermitian, a.nrows, a.ncols);
    this.total = (100 * (wantsVectors ? direct : 0.7 * direct)) / KRYLOV_COST_PERCENT;
  }

  /** The cost of some steps, and of a look at the approximations after them. */
  private costOf(target: Target, width: number, size: number, steps: number): number {
    const look = decompositionCost(target !== "singular", size);
    return steps * stepCost(this.a, target, width, size) + look;
  }

  /** Whether an easy spectrum would give `count` vectors for well under what is left. */
  affords(target: Target, width: number, count: number): boolean {
    const steps = FEWEST_STEPS + (2 * count) / width;
    const least = 4 * this.costOf(target, width, (steps * width) / 2, steps / 4);
    return !this.isExhausted && 1.5 * least <= this.total - this.spent;
  }

  /** Records the steps up to a look. */
  spend({ target, width, size }: Lanczos, steps: number): void {
    this.steps += steps;
    this.spent += this.costOf(target, width, size, steps);
  }

  /** Whether to go on with an iteration that has gained this share of the digits that it needs. */
  justifies(progress: number): boolean {
    const share = this.spent / this.total;
    const isEndless = this.steps > 4 * Math.min(this.a.nrows, this.a.ncols);
    this.isExhausted = isEndless || !(share < 0.2 || progress >= LEAST_PACE * share);
    return !this.isExhausted;
  }
}
