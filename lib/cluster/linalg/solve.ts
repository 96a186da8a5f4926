/** Square systems, by the rules of linalg/square/: what is singular, and what only badly scaled. */
import { exponentOf, type Exponents, isSafeRightSide, safeRange } from "../../linalg/exponents.js";
import { leastRightSide } from "../../linalg/overflow.js";
import { isSingular, mayNeedEquilibration } from "../../linalg/square/factorization.js";
import { singularError } from "../../linalg/square/system.js";
import type { Assumption } from "../../linalg/solve.js";
import { release, uninitialized } from "../../native/memory.js";
import { copyNow } from "../../ops/copy.js";
import type { Part } from "../part.js";
import { reciprocalCondition } from "./condition.js";
import { factorCholesky, factorGeneral, type Factors } from "./factors.js";
import { columnExponentsOf, columnSumsOf, diagonalOf, largestOf, leastOf } from "./measures.js";
import { normOf, rowsOf } from "./measures.js";
import { checkFinite, hermitianCopy, isFinitePart, scale } from "./working-copy.js";

/** The factors of A after its rows and columns are scaled, and how far they are from singular. */
interface System {
  readonly factors: Factors;
  readonly rcond: number;
  readonly rows?: Exponents;
  readonly cols?: Exponents;
}

type Scaling = (a: Part) => { rows: Int32Array; cols: Int32Array };

const rowsFirst: Scaling = (a) => {
  const rows = columnExponentsOf(rowsOf(a));
  return { rows, cols: columnExponentsOf(a, rows) };
};

const columnsFirst: Scaling = (a) => {
  const cols = columnExponentsOf(a);
  return { rows: columnExponentsOf(rowsOf(a), cols), cols };
};

const diagonalFirst: Scaling = (a) => {
  const cols = Int32Array.from(diagonalOf(a), (size) => -exponentOf(size) / 2);
  return { rows: columnExponentsOf(rowsOf(a), cols), cols };
};

function spreadOf(sums: Float64Array): number {
  return leastOf(sums) / largestOf(sums) || 0;
}

function estimateOf({ matrix, norm, inverse }: Factors): number {
  return leastOf(diagonalOf(matrix)) > 0 ? reciprocalCondition(matrix, norm, inverse) : 0;
}

/** The best of `plain` and of A under each scaling in turn, until one is good. */
function equilibrated(operation: string, a: Part, scalings: Scaling[], plain: System): System {
  let best = plain;
  for (const scaling of scalings) {
    const { rows, cols } = scaling(a);
    const scaled = a.copy();
    scale(scaled, 0, rows, cols);
    const factors = factorGeneral(operation, scaled);
    release(scaled.local);
    const rcond = estimateOf(factors);
    if (rcond > best.rcond && !isSingular(a.type, rcond)) best = { factors, rcond, rows, cols };
    else release(factors.matrix.local);
    if (rcond * rcond >= a.type.epsilon) break;
  }
  return best;
}

/** A⁻¹ B. One that overflows is tried again with the columns of B at other scales. */
function substitute(operation: string, { factors, rows, cols }: System, b: Part): Part {
  const x = b.copy(uninitialized);
  if (x.isEmpty) return x;
  if (factors.exponent === 0 && !rows && isSafeRightSide(b.type, normOf(b, "one"))) {
    factors.solve(x);
    if (isFinitePart(x)) return x;
  }
  const most =
    exponentOf(safeRange(b.type).mostForRightSide) + Math.min(0, exponentOf(factors.norm));
  const least = leastRightSide(b.local, factors.norm);
  const toOne = columnExponentsOf(b, rows);
  for (const level of [most, Math.round((most + least) / 2), least]) {
    copyNow(b.local, x.local);
    scale(x, level, rows, toOne);
    factors.solve(x);
    if (!isFinitePart(x)) continue;
    const undo = toOne.map((exponent) => -exponent);
    scale(x, factors.exponent - level, cols, undo);
    return x;
  }
  throw beyondRange(operation);
}

function beyondRange(operation: string): Error {
  return singularError(operation, 0, "so nearly singular that substitution overflows", "lstsq");
}

/** A factored square matrix. */
export class Factorization {
  private estimate: number | undefined = undefined;

  constructor(
    readonly factors: Factors,
    private readonly isCholesky: boolean,
    /** A, which equilibration needs. Absent if it is known to be evenly scaled. */
    private readonly original: Part | undefined,
  ) {}

  /** Without `estimates`, the size of the pivots stands in for the condition. */
  private best(operation: string, estimates: boolean): System {
    const { factors, isCholesky, original } = this;
    const { matrix, norm } = factors;
    const rcond = estimates
      ? (this.estimate ??= estimateOf(factors))
      : Math.min(1, leastOf(diagonalOf(matrix)) ** (isCholesky ? 2 : 1) / norm || 0);
    const plain = { factors, rcond };
    if (!original || !mayNeedEquilibration(matrix.type, 0, rcond)) return plain;

    const a = isCholesky ? hermitianCopy(operation, original) : original;
    const spread = Math.min(spreadOf(columnSumsOf(a)), spreadOf(columnSumsOf(rowsOf(a))));
    if (!mayNeedEquilibration(matrix.type, spread, rcond)) return plain;
    const scalings = isCholesky
      ? [diagonalFirst, rowsFirst, columnsFirst]
      : [rowsFirst, columnsFirst, diagonalFirst];
    return equilibrated(operation, a, scalings, plain);
  }

  /** A⁻¹ B for a finite B. Throws if A is singular; unless `check`, only for a zero pivot. */
  solve(operation: string, b: Part, check: boolean): Part {
    if (b.nrows === 0) return b.copy(uninitialized);
    const system = this.best(operation, check);
    const { factors, rcond } = system;
    if (isSingular(b.type, rcond) && (check || leastOf(diagonalOf(factors.matrix)) === 0)) {
      throw singularError(operation, rcond, "singular", "lstsq");
    }
    return substitute(operation, system, b);
  }
}

/** A Cholesky factorization that outlives the call, with a copy of A if that is unevenly scaled. */
export function lastingCholesky(a: Part): Factorization {
  const factors = factorCholesky("cholesky", a, uninitialized);
  const isUneven = mayNeedEquilibration(a.type, spreadOf(factors.sums!), 0);
  return new Factorization(factors, true, isUneven ? a.copy(uninitialized) : undefined);
}

/** The solution X of A X = B. ScaLAPACK has no LDLᴴ, so a Hermitian matrix gets LU. */
export function solve(a: Part, b: Part, assume: Assumption, check: boolean): Part {
  checkFinite("solve", b);
  if (a.isEmpty) return b.copy(uninitialized);
  const isCholesky = assume === "positive-definite";
  if (assume === "hermitian") a = hermitianCopy("solve", a);
  const factors = (isCholesky ? factorCholesky : factorGeneral)("solve", a);
  return new Factorization(factors, isCholesky, a).solve("solve", b, check);
}
