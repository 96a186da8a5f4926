/** Decides whether a factored matrix is singular, or only badly scaled. */
import type { ElementType } from "../../core/dtype.js";
import { type Handle, numbersOf } from "../../core/handle.js";
import { type Allocator, integers, release, temporary } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import { packed } from "../../ops/copy.js";
import { columnExponents, exponentOf, rescale } from "../exponents.js";
import { factorLu, stabilized } from "../lu.js";
import { triangleCopy } from "../working-copy.js";
import { completeHermitian, type Factors, reciprocalCondition, smallestPivot } from "./factors.js";
import { singularError, type System, unscaled } from "./system.js";

/** Rows or columns that differ by less than this are not worth equilibrating. */
const POOR_SPREAD = 0.1;

/** Up to this order refining an equilibrated solve takes microseconds, even for an inverse. */
const LARGEST_REFINED_ORDER = 40;

/** Refining the columns of an inverse X lets ‖X A − I‖ grow by up to the condition number. */
const LEAST_REFINED_RCOND = 1 / 32;

/** A system, and how far it is from singular. */
interface Candidate {
  readonly system: System;
  readonly rcond: number;
}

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

type Scaling = (a: Handle) => Task<[rows: Int32Array, cols: Int32Array]>;

const rowsFirst: Scaling = function* (a) {
  const rows = yield* columnExponents(a.transposed());
  return [rows, yield* columnExponents(a, rows)];
};

const columnsFirst: Scaling = function* (a) {
  const [cols, rows] = yield* rowsFirst(a.transposed());
  return [rows, cols];
};

/** Scales both sides alike to a unit diagonal, and then the rows that are still uneven. */
const diagonalFirst: Scaling = function* (a) {
  const cols = integers(a.ncols);
  for (let i = 0; i < a.ncols; i++) {
    cols[i] = -exponentOf(Math.abs(numbersOf(a)[a.indexOf(i, i) * a.type.lanes])) / 2;
  }
  return [yield* columnExponents(a.transposed(), cols), cols];
};

/** The factors of a square A, and what has been learnt of its condition. */
export class Factorization {
  private stable: Factors | undefined = undefined;
  private estimate: number | undefined = undefined;
  private equilibrated: Candidate | null | undefined = undefined;

  constructor(
    readonly factors: Factors,
    /** A, unchanged for as long as this is used. See `needsOriginal`. */
    private readonly original: Handle | undefined,
    /** Makes the matrices that this keeps. */
    private readonly allocate: Allocator,
  ) {}

  /** The factors to compute with. */
  private *stableFactors(): Task<Factors> {
    const { factors, original, allocate } = this;
    if (factors.isStable) return factors;
    return (this.stable ??= yield* stabilized(factors, original!, allocate));
  }

  /** The reciprocal condition number of A. */
  *rcond(): Task<number> {
    return (this.estimate ??= yield* reciprocalCondition(yield* this.stableFactors()));
  }

  /**
   * No one scaling undoes bad rows, bad columns and both at once in a matrix with zeros, so this
   * tries each until one is good, and keeps the best that leaves A nonsingular.
   */
  private *equilibrate(original: Handle): Task<Candidate | null> {
    const isGeneral = this.factors.kind === "lu";
    const a = isGeneral ? original : yield* hermitianCopy(original, temporary);
    const scalings = isGeneral
      ? [rowsFirst, columnsFirst, diagonalFirst]
      : [diagonalFirst, rowsFirst, columnsFirst];
    const isSmall = a.nrows <= LARGEST_REFINED_ORDER;
    let best: Candidate | null = null;
    for (const scaling of scalings) {
      const [rows, cols] = yield* scaling(a);
      const scaled = yield* packed(a, isSmall ? this.allocate : temporary);
      yield* rescale(scaled, 0, rows, cols);
      const partial = yield* factorLu("solve", scaled, this.allocate);
      const factors = yield* stabilized(partial, scaled, this.allocate);
      const rcond = yield* reciprocalCondition(factors);
      const isRefined = isSmall && rcond >= LEAST_REFINED_RCOND;
      if (!isRefined) release(scaled);
      const system = { factors, rows, cols, scaled: isRefined ? scaled : undefined };
      const least: number = best?.rcond ?? a.type.epsilon / 2;
      if (rcond >= least) best = { system, rcond };
      else release(factors.matrix);
      if (rcond * rcond >= a.type.epsilon) break;
    }
    return best;
  }

  /**
   * The better of A as given and, where half the digits are at risk, A equilibrated. Without
   * `estimate` the size of the pivots stands in for the condition.
   */
  *best(estimate: boolean): Task<Candidate> {
    const { original } = this;
    const factors = yield* this.stableFactors();
    const rcond = estimate
      ? yield* this.rcond()
      : Math.min(1, smallestPivot(factors) / factors.norm || 0);
    if (original && mayNeedEquilibration(factors.matrix.type, factors.spread, rcond)) {
      if (this.equilibrated === undefined) this.equilibrated = yield* this.equilibrate(original);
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
