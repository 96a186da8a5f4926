/** Decides whether a factored matrix is singular, or only badly scaled. */
import type { ElementType } from "../../core/dtype.js";
import type { Handle } from "../../core/handle.js";
import { type Allocator, release, temporary } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import { packed } from "../../ops/copy.js";
import { columnExponents, rescale } from "../exponents.js";
import { factorLu, stabilized } from "../lu.js";
import { triangleCopy } from "../working-copy.js";
import { type Candidate, equilibrate, type Scalable } from "./equilibrate.js";
import { completeHermitian, type Factors, reciprocalCondition, smallestPivot } from "./factors.js";
import { singularError, type System, unscaled } from "./system.js";

/** Rows or columns that differ by less than this are not worth equilibrating. */
export const POOR_SPREAD = 0.1;

/** Up to this order refining an equilibrated solve takes microseconds, even for an inverse. */
const LARGEST_REFINED_ORDER = 40;

/** Refining the columns of an inverse X lets ‖X A − I‖ grow by up to the condition number. */
const LEAST_REFINED_RCOND = 1 / 32;

/** Whether a `Factorization` may need the matrix that the factors are of. */
export function needsOriginal({ spread, isStable }: Factors): boolean {
  return spread < POOR_SPREAD || !isStable;
}

/** Whether a matrix of this reciprocal condition is singular to working precision. True for NaN. */
export function isSingular(type: ElementType, rcond: number): boolean {
  return !(rcond >= type.epsilon / 2);
}

/** The whole matrix, of which the lower triangle is given. */
export function* hermitianCopy(lower: Handle, allocate: Allocator): Task<Handle> {
  const whole = yield* triangleCopy(lower, "hermitian", allocate);
  yield* completeHermitian(whole);
  return whole;
}

/** Whether poor scaling may be what puts half the digits at risk. */
export function mayNeedEquilibration(type: ElementType, spread: number, rcond: number): boolean {
  return rcond * rcond < type.epsilon && spread < POOR_SPREAD;
}

function scalableOf(a: Handle, allocate: Allocator): Scalable {
  return {
    diagonal: a.diagonal(),
    rowExponents: (cols) => columnExponents(a.transposed(), cols),
    columnExponents: (rows) => columnExponents(a, rows),
    *factorScaled(rows, cols) {
      const isSmall = a.nrows <= LARGEST_REFINED_ORDER;
      const scaled = yield* packed(a, isSmall ? allocate : temporary);
      yield* rescale(scaled, 0, rows, cols);
      const partial = yield* factorLu("solve", scaled, allocate);
      const factors = yield* stabilized(partial, scaled, allocate);
      const rcond = yield* reciprocalCondition(factors);
      const isRefined = isSmall && rcond >= LEAST_REFINED_RCOND;
      if (!isRefined) release(scaled);
      return { system: { factors, rows, cols, scaled: isRefined ? scaled : undefined }, rcond };
    },
  };
}

/**
 * The factors of a square A, and what has been learnt of its condition. A subclass replaces the
 * protected methods where A is not at hand as a dense matrix.
 */
export class Factorization {
  private stable: Factors | undefined = undefined;
  private estimate: number | undefined = undefined;
  private equilibrated: Candidate | null | undefined = undefined;

  constructor(
    readonly factors: Factors,
    /** A, unchanged for as long as this is used. See `needsOriginal`. */
    private readonly original: Handle | undefined,
    /** Makes the matrices that this keeps. */
    protected readonly allocate: Allocator,
  ) {}

  /** Factors A again, by a method under which its elements do not grow. */
  protected stabilize(): Task<Factors> {
    return stabilized(this.factors, this.original!, this.allocate);
  }

  protected *estimateCondition(): Task<number> {
    return yield* reciprocalCondition(yield* this.stableFactors());
  }

  /** The whole of A, for the running task. */
  protected *scalable(): Task<Scalable> {
    const { factors, original, allocate } = this;
    const a = factors.kind === "lu" ? original! : yield* hermitianCopy(original!, temporary);
    return scalableOf(a, allocate);
  }

  protected *equilibrate(): Task<Candidate | null> {
    return yield* equilibrate(yield* this.scalable(), this.factors.kind !== "lu");
  }

  /** The factors to compute with. */
  private *stableFactors(): Task<Factors> {
    return this.factors.isStable ? this.factors : (this.stable ??= yield* this.stabilize());
  }

  /** The reciprocal condition number of A. */
  *rcond(): Task<number> {
    return (this.estimate ??= yield* this.estimateCondition());
  }

  /**
   * The better of A as given and, where half the digits are at risk, A equilibrated. Without
   * `estimate` the size of the pivots stands in for the condition.
   */
  *best(estimate: boolean): Task<Candidate> {
    const factors = yield* this.stableFactors();
    const rcond = estimate
      ? yield* this.rcond()
      : Math.min(1, smallestPivot(factors) / factors.norm || 0);
    if (mayNeedEquilibration(factors.matrix.type, factors.spread, rcond)) {
      if (this.equilibrated === undefined) this.equilibrated = yield* this.equilibrate();
      if (this.equilibrated && this.equilibrated.rcond > rcond) return this.equilibrated;
    }
    return { system: unscaled(factors), rcond };
  }

  /** The system to solve with. Throws if A is singular; unless `check`, only for a zero pivot. */
  *nonsingular(operation: string, check: boolean): Task<System> {
    const { system, rcond } = yield* this.best(check);
    if (!isSingular(system.factors.matrix.type, rcond)) return system;
    if (check || smallestPivot(system.factors) === 0) throw singularError(operation, rcond);
    return system;
  }
}
