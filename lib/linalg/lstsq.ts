/**
 * Least squares for any shape and rank. QR serves wherever it shows that the rank is full; in doubt
 * the singular values of the matrix with unit columns decide.
 */
import type { Handle } from "../core/handle.js";
import { temporary, uninitialized } from "../native/memory.js";
import type { Task } from "../native/task.js";
import { packed } from "../ops/copy.js";
import { multiplyInto } from "../ops/product.js";
import { fill } from "../ops/structure/fill.js";
import { algorithms } from "../seam/algorithms.js";
import { exponentOf, rescale, safeRange } from "./exponents.js";
import { addMultiple, normalizeColumns } from "./columns.js";
import { TallQr } from "./orthogonal/full-rank.js";
import { preciseResidual, refinedFullRank, refinedTruncated } from "./orthogonal/refine.js";
import { numericalRange, type Solver, truncatedSolver } from "./orthogonal/truncated.js";
import {
  atSomeScale,
  isAllFinite,
  largestPart,
  leastRightSide,
  overflowError,
} from "./overflow.js";
import { applyQ, factorQr, formR, type QrFactors, withExponent } from "./qr.js";
import { workingCopy } from "./working-copy.js";

/** The shortest X that minimizes ‖A X − B‖. */
export interface LeastSquares {
  readonly x: Handle;
  readonly rank: number;
  /** A real column: the 2-norm of each column of B − A X. */
  readonly residualNorms: Handle;
  /** About the reciprocal condition number of A; 0 if QR left its rank in doubt. */
  readonly rcond: number;
}

/** How to solve with A. `solver` may overwrite its right side. */
interface Method {
  readonly rank: number;
  readonly solver: Solver;
  /** Present if the rank is full and `solver` uses these factors alone. */
  readonly qr?: TallQr;
}

const MOST_FREE_WORK = 4096;

/** Rounding in a wide matrix's factors grows with its rows' length. One correction removes it. */
const LONGEST_PLAIN_ROW = 1000;

/** Rounding errors grow as the root of the size. A float32 limit in proportion would reach 1. */
export function defaultRcond({
  nrows,
  ncols,
  type,
}: Pick<Handle, "nrows" | "ncols" | "type">): number {
  const longer = Math.max(nrows, ncols);
  return type.epsilon * Math.min(longer, 10 * Math.sqrt(longer));
}

const solveByZero = (nrows: number): Solver =>
  function* (c, allocate) {
    const x = allocate(c.type, nrows, c.ncols);
    yield* fill(x);
    return x;
  };

/** `factors` are of A if it is tall or square, and else of Aᴴ. */
function* chooseMethod(a: Handle, factors: QrFactors, rcond: number): Task<Method> {
  const isTall = a.nrows >= a.ncols;
  const k = factors.upper.nrows;
  // The estimate is in another norm, may be too high, and precedes the scaling to unit columns.
  const enough = 4 * Math.max(k, Math.sqrt(a.ncols)) * Math.max(rcond, a.type.epsilon);
  const qr = yield* TallQr.of("lstsq", factors, isTall ? enough : 0);
  const full: Method = {
    rank: k,
    solver: (c, allocate) => (isTall ? qr.leastSquares(c, allocate) : qr.leastNorm(c, allocate)),
    qr,
  };
  if (k === 0 || qr.rcond >= enough) return full;

  const m = isTall ? yield* formR(factors, temporary) : a;
  const range = yield* numericalRange(m, rcond);
  const rank = range.basis.ncols;
  if (rank === 0) return { rank, solver: solveByZero(a.ncols) };
  if (rank === k && isTall && qr.rcond > 0) return full;
  const solver = yield* truncatedSolver(m, range);
  if (!isTall) return { rank, solver };
  return {
    rank,
    *solver(c, allocate) {
      yield* applyQ(factors, c, true);
      return yield* solver(c.block(0, 0, k, c.ncols), allocate);
    },
  };
}

/** Where half the digits are at risk and refinement takes microseconds, it is the default. */
function deservesRefining(a: Handle, b: Handle, { qr }: Method): boolean {
  return qr !== undefined && qr.rcond ** 2 < a.type.epsilon && a.size * b.ncols <= MOST_FREE_WORK;
}

/** Solves for a B in the safe range, which it overwrites. Undefined if that overflows. */
function* solveScaled(
  a: Handle,
  b: Handle,
  method: Method,
  refine: boolean,
): Task<LeastSquares | undefined> {
  const { rank, solver, qr } = method;
  let x: Handle;
  let residual = b;
  if (refine && rank > 0 && b.size > 0) {
    x = yield* packed(yield* qr ? refinedFullRank(a, b, qr) : refinedTruncated(a, b, solver));
    residual = yield* preciseResidual(b, a, x);
  } else {
    x = yield* solver(yield* packed(b, temporary), uninitialized);
    if (rank > 0 && a.ncols > Math.max(a.nrows, LONGEST_PLAIN_ROW)) {
      const left = yield* packed(b, temporary);
      yield* multiplyInto(a, x, left, -1, 1);
      yield* addMultiple(x, 1, yield* solver(left, temporary));
    }
    if (rank > 0) yield* multiplyInto(a, x, residual, -1, 1);
  }
  if (!(yield* isAllFinite(x)) || !(yield* isAllFinite(residual))) return undefined;
  const residualNorms = yield* normalizeColumns(residual, uninitialized);
  return { x, rank, residualNorms, rcond: qr?.rcond ?? 0 };
}

/** Singular values up to `rcond` times the largest count as zero. */
export function* lstsq(
  given: Handle,
  rightSide: Handle,
  rcond = defaultRcond(given),
  refine?: boolean,
): Task<LeastSquares> {
  const [reduced, c] = refine
    ? [given, rightSide]
    : yield* algorithms().compressRows(given, rightSide);
  const isTall = reduced.nrows >= reduced.ncols;
  const factors = yield* factorQr("lstsq", reduced, temporary, !isTall);
  const { exponent } = factors;
  const a = exponent === 0 ? reduced : yield* packed(reduced, temporary);
  yield* rescale(a, exponent);
  const method = yield* chooseMethod(a, withExponent(factors, 0), rcond);

  const { matrix: b } = yield* workingCopy("lstsq", c, temporary);
  const isRefined = refine ?? (reduced === given && deservesRefining(a, b, method));

  // B's columns are brought to sizes at which no product with A or its inverse leaves the range.
  const largest = yield* largestPart(factors.upper, true);
  const top = exponentOf(safeRange(a.type).mostForRightSide);
  const least = leastRightSide(b, largest);
  const usual = isRefined && !isTall ? Math.min(exponentOf(largest), top) : Math.max(0, least);
  // Refinement needs more range than the solution does, so the last try does without.
  const found = yield* atSomeScale(c, b, undefined, [usual, least, least], (index) =>
    solveScaled(a, b, method, isRefined && index < 2),
  );
  if (!found) throw overflowError("lstsq", b);
  const { result, undo } = found;
  yield* rescale(result.x, exponent, undefined, undo);
  yield* rescale(result.residualNorms, 0, undo);
  return result;
}
