/** Band systems, with the rules of dense ones for scaling, growth and singularity. */
import { TYPES } from "../../core/dtype.js";
import type { Handle } from "../../core/handle.js";
import * as kernels from "../../native/kernels.js";
import { type Allocator, integers, temporary, uninitialized } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import { packed } from "../../ops/copy.js";
import { algorithms } from "../../seam/algorithms.js";
import type { Band, BandMethod } from "../../seam/band.js";
import { notPositive } from "../cholesky.js";
import { rescale } from "../exponents.js";
import { MOST_GROWTH } from "../lu.js";
import { withoutOverflow } from "../overflow.js";
import type { Assumption } from "../solve.js";
import type { Scalable } from "../square/equilibrate.js";
import { Factorization } from "../square/factorization.js";
import { type Factors, reciprocalCondition } from "../square/factors.js";
import { rightSideOf, solveSystem, unscaled } from "../square/system.js";
import { bandDiagonal, bandOf, lowerHalf, mirrored } from "./band.js";
import { type SafeBand, safeBand } from "./measures.js";

const NO_MEASURES = { smallestPivot: Infinity, largest: 0, failed: -1 };

/** Each reflector changes the determinant's sign as a swap does, and zeros count as swaps. */
function pivotsFor(method: BandMethod, n: number, allocate: Allocator): Int32Array {
  if (method === "lu") return allocate(TYPES.int32, n, 1).data as Int32Array;
  return integers(method === "qr" ? n : 0);
}

function* factorSafe(
  operation: string,
  { band, norm, spread, exponent }: SafeBand,
  method: BandMethod,
  allocate: Allocator,
): Task<Factors> {
  const { diagonals, lower, upper } = band;
  const { type, nrows: n } = diagonals;
  const above = method === "cholesky" ? 0 : lower + upper;
  const storage = allocate(type, above + 1 + lower, n);
  const pivots = pivotsFor(method, n, allocate);
  const stored = { method, storage, lower, pivots };
  const { smallestPivot, largest, failed } =
    n === 0 ? NO_MEASURES : yield* algorithms().factorBand(band, stored);
  if (failed >= 0) {
    const remedy = operation === "solve" ? 'assume: "hermitian"' : "lu";
    throw notPositive(operation, "definite", failed, `${remedy} for an indefinite one`);
  }
  return {
    kind: method === "cholesky" ? method : "lu",
    // With columns one element closer together, the band's elements have their own indices.
    matrix: storage.relaid(n, n, 1, above + lower, above),
    band: { method, storage, lower, pivots, smallestPivot },
    pivots,
    norm,
    spread,
    exponent,
    isStable: method !== "lu" || largest <= MOST_GROWTH * norm,
  };
}

/** Complete pivoting would fill the matrix, so QR stands in where LU's elements grow. */
function* factorStably(a: Band, allocate: Allocator): Task<Factors> {
  const safe = yield* safeBand("solve", a, false);
  const factors = yield* factorSafe("solve", safe, "lu", allocate);
  return factors.isStable ? factors : yield* factorSafe("solve", safe, "qr", allocate);
}

class BandFactorization extends Factorization {
  constructor(
    factors: Factors,
    private readonly band: Band,
    allocate: Allocator,
  ) {
    super(factors, undefined, allocate);
  }

  protected override *stabilize(): Task<Factors> {
    const safe = yield* safeBand("solve", this.band, false);
    return yield* factorSafe("solve", safe, "qr", this.allocate);
  }

  protected override *scalable(): Task<Scalable> {
    const { band, factors, allocate } = this;
    const a = factors.kind === "lu" ? band : yield* mirrored(lowerHalf(band), temporary);
    function* exponents(ofRows: boolean, others?: Int32Array): Task<Int32Array> {
      const found = integers(a.diagonals.nrows);
      yield* kernels.bandExponents({ ...a, ofRows, others, found });
      return found;
    }
    return {
      diagonal: bandDiagonal(a, 0),
      rowExponents: (cols) => exponents(true, cols),
      columnExponents: (rows) => exponents(false, rows),
      *factorScaled(rows, cols) {
        const scaled = { ...a, diagonals: yield* packed(a.diagonals, temporary) };
        yield* kernels.rescaleBand({ ...scaled, rows, cols });
        const factors = yield* factorStably(scaled, allocate);
        return { system: { factors, rows, cols }, rcond: yield* reciprocalCondition(factors) };
      },
    };
  }
}

/** Factors a band that never changes. "cholesky" reads only its lower half. */
export function* factorBand(method: "lu" | "cholesky", a: Band): Task<Factorization> {
  const safe = yield* safeBand(method, a, method === "cholesky");
  const factors = yield* factorSafe(method, safe, method, uninitialized);
  return new BandFactorization(factors, a, uninitialized);
}

/** The U of LU, or the L of Cholesky. */
export function* triangleOfBand({ kind, matrix, band, exponent }: Factors): Task<Band> {
  const { storage, lower } = band!;
  const isLu = kind === "lu";
  const triangle = isLu ? bandOf(matrix, 0, storage.nrows - 1 - lower) : bandOf(matrix, lower, 0);
  yield* rescale(triangle.diagonals, isLu ? -exponent : -exponent / 2);
  yield* withoutOverflow(kind, triangle.diagonals);
  return triangle;
}

/** The solution X of A X = B. Throws if A is singular. */
export function* solveBand(
  given: Band,
  b: Handle,
  assume: Assumption,
  checkCondition: boolean,
): Task<Handle> {
  const rightSide = yield* rightSideOf("solve", b, uninitialized);
  const safeGiven = yield* safeBand("solve", given, assume !== "general");
  const a = assume === "hermitian" ? yield* mirrored(lowerHalf(given), temporary) : given;
  const safe = a === given ? safeGiven : yield* safeBand("solve", a, false);
  const method = assume === "positive-definite" ? "cholesky" : "lu";
  const factors = yield* factorSafe("solve", safe, method, temporary);
  // The estimate costs several solves, and a dominant diagonal proves what it would find.
  const isDominant = safe.margin > Math.sqrt(b.type.epsilon) * safe.norm && factors.isStable;
  const system = isDominant
    ? unscaled(factors)
    : yield* new BandFactorization(factors, a, temporary).nonsingular("solve", checkCondition);
  return yield* solveSystem("solve", system, rightSide);
}
