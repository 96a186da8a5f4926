/** Decides whether a factored matrix is singular, or only badly scaled. */
import type { ElementType } from "../../core/dtype.js";
import { type Handle, numbersOf } from "../../core/handle.js";
import { type Allocator, integers, release, temporary } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import { packed } from "../../ops/copy.js";
import { columnExponents, exponentOf, rescale } from "../exponents.js";
import { factorLu } from "../lu.js";
import { triangleCopy } from "../working-copy.js";
import { completeHermitian, type Factors, reciprocalCondition, smallestPivot } from "./factors.js";
import { singularError, type System, unscaled } from "./system.js";

/** Rows or columns that differ by less than this are not worth equilibrating. */
const POOR_SPREAD = 0.1;

/** A system, and how far it is from singular. */
interface Candidate {
  readonly system: System;
  readonly rcond: number;
}

/** Whether a `Factorization` may need the matrix that the factors are of. */
export function isPoorlyScaled({ spread }: Factors): boolean {
  return spread < POOR_SPREAD;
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
  private estimate: number | undefined = undefined;
  private equilibrated: Candidate | null | undefined = undefined;

  constructor(
    readonly factors: Factors,
    /** A, unchanged for as long as this is used. Needed only if it `isPoorlyScaled`. */
    private readonly original: Handle | undefined,
    /** Makes the matrices that this keeps. */
    private readonly allocate: Allocator,
  ) {}

  /** The reciprocal condition number of A. */
  *rcond(): Task<number> {
    return (this.estimate ??= yield* reciprocalCondition(this.factors));
  }

  /**
   * No one scaling undoes bad rows, bad columns and both at once in a matrix with zeros, so this
   * tries each until one is good, and keeps the best that leaves A nonsingular.
   */
  private *equilibrate(original: Handle): Task<Candidate | null> {
    const isGeneral = this.factors.kind === "G";
    const a = isGeneral ? original : yield* hermitianCopy(original, temporary);
    const scalings = isGeneral
      ? [rowsFirst, columnsFirst, diagonalFirst]
      : [diagonalFirst, rowsFirst, columnsFirst];
    let best: Candidate | null = null;
    for (const scaling of scalings) {
      const [rows, cols] = yield* scaling(a);
      const scaled = yield* packed(a, temporary);
      yield* rescale(scaled, 0, rows, cols);
      const factors = yield* factorLu("solve", scaled, this.allocate);
      release(scaled);
      const rcond = yield* reciprocalCondition(factors);
      const least: number = best?.rcond ?? a.type.epsilon / 2;
      if (rcond >= least) best = { system: { factors, rows, cols }, rcond };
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
    const { factors, original } = this;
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
    if (rcond >= system.factors.matrix.type.epsilon / 2) return system;
    if (check || smallestPivot(system.factors) === 0) throw singularError(operation, rcond);
    return system;
  }
}
