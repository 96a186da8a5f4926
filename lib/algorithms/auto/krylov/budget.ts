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

/** The easiest spectra take about this many steps, beyond those that fill the wanted vectors twice. */
const FEWEST_STEPS = 12;

/** Convergence speeds up, so an iteration may be this far behind its spending and still pay. */
const LEAST_PACE = 0.7;

/** The costs of one problem. */
export class Budget {
  private spent = 0;
  private steps = 0;
  private readonly total: number;

  constructor(
    private readonly a: Handle,
    private readonly isHermitian: boolean,
    wantsVectors: boolean,
  ) {
    const direct = this.decomposition(Math.max(a.nrows, a.ncols), Math.min(a.nrows, a.ncols));
    this.total = (100 * (wantsVectors ? direct : 0.7 * direct)) / KRYLOV_COST_PERCENT;
  }

  /** The cost of the direct method for a matrix that is not wide. */
  decomposition(m: number, n = m): number {
    const hermitian = n * n * (DIRECT_QUADRATIC_COST + (n * DIRECT_CUBIC_PERCENT) / 100);
    return this.isHermitian ? hermitian : hermitian * (1 + m / n);
  }

  /** The cost of a step with blocks of `width`, on bases of `size` vectors. */
  step(width: number, size: number): number {
    const { nrows: m, ncols: n } = this.a;
    const [pass, length] = this.isHermitian ? [0.6 * n * n, n] : [2 * m * n, m + n];
    const products = pass + length * (2 * size + KRYLOV_VECTOR_COST);
    return (width / 4) * products + KRYLOV_STEP_COST * (this.isHermitian ? 1 : 2);
  }

  /** Whether an easy spectrum would give `count` vectors for well under what is left. */
  affords(count: number, width: number): boolean {
    const steps = FEWEST_STEPS + (2 * count) / width;
    const size = (steps * width) / 2;
    const least = steps * this.step(width, size) + 4 * this.decomposition(size);
    return 1.5 * least <= this.total - this.spent;
  }

  /** Records some steps and their cost. */
  spend(steps: number, cost: number): void {
    this.steps += steps;
    this.spent += cost;
  }

  /** Whether to go on with an iteration that has gained this share of the digits that it needs. */
  justifies(progress: number): boolean {
    const share = this.spent / this.total;
    const isEndless = this.steps > 4 * Math.min(this.a.nrows, this.a.ncols);
    return !isEndless && (share < 0.2 || progress >= LEAST_PACE * share);
  }
}
