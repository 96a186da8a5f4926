/** Least-squares and least-norm solutions from the QR factors of a matrix with full column rank. */
import type { Handle } from "../../core/handle.js";
import { type Allocator, temporary } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import { copy } from "../../ops/copy.js";
import { columnExponents, rescale } from "../exponents.js";
import { applyQ, type QrFactors, thinQTimes } from "../qr.js";
import { reciprocalCondition } from "../square/factors.js";
import { type System, trySolving } from "../square/system.js";
import { triangularFactors } from "../triangular.js";
import { measuredCopy } from "../working-copy.js";
import { addMultiple } from "../columns.js";

/** The factors of an m×n M with m ≥ n, with R ready to be solved with. */
export class TallQr {
  private constructor(
    readonly factors: QrFactors,
    private readonly triangle: System,
    /** R's reciprocal condition number, with its columns scaled alike if it is below `enough`. */
    readonly rcond: number,
  ) {}

  /** Prepares R, for the length of the running task. */
  static *of(operation: string, qr: QrFactors, enough: number): Task<TallQr> {
    let factors = yield* triangularFactors(operation, qr.upper, "upper");
    const exponent = qr.exponent + factors.exponent;
    let rcond = yield* reciprocalCondition(factors);
    let cols: Int32Array | undefined;
    if (rcond < enough) {
      cols = yield* columnExponents(factors.matrix);
      yield* rescale(factors.matrix, 0, undefined, cols);
      factors = yield* triangularFactors(operation, factors.matrix, "upper");
      rcond = yield* reciprocalCondition(factors);
    }
    const triangle = { factors: { ...factors, exponent }, rows: undefined, cols };
    return new TallQr(qr, triangle, rcond);
  }

  /** R⁻¹ B or R⁻ᴴ B. What overflows, here or before, leaves NaN or Infinity for the caller to find. */
  *divide(b: Handle, adjoint: boolean, allocate: Allocator = temporary): Task<Handle> {
    const { matrix: x, norm } = yield* measuredCopy(b, allocate);
    yield* trySolving(this.triangle, { b, x, norm }, adjoint);
    return x;
  }

  /** The X that minimizes ‖M X − B‖. Overwrites B, which is column-major. */
  *leastSquares(b: Handle, allocate: Allocator): Task<Handle> {
    yield* applyQ(this.factors, b, true);
    return yield* this.divide(b.block(0, 0, this.factors.upper.nrows, b.ncols), false, allocate);
  }

  /** The shortest X with Mᴴ X = B. */
  *leastNorm(b: Handle, allocate: Allocator): Task<Handle> {
    return yield* thinQTimes(this.factors, yield* this.divide(b, true), allocate);
  }

  /** Solves Y + M X = F and Mᴴ Y = G. Overwrites F with Y, and returns X. */
  *solveAugmented(f: Handle, g: Handle): Task<Handle> {
    const h = yield* this.divide(g, true);
    yield* applyQ(this.factors, f, true);
    const top = f.block(0, 0, h.nrows, f.ncols);
    yield* addMultiple(top, -1, h);
    const x = yield* this.divide(top, false);
    yield* copy(h, top);
    yield* applyQ(this.factors, f);
    return x;
  }
}
