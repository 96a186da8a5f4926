/** The Schur form, as the matrix functions and equations use it. */
import type { Handle } from "../../core/handle.js";
import { upsideDown } from "../../core/windows.js";
import { squareStructure } from "../../native/kernels.js";
import { release, temporary } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import { packed } from "../../ops/copy.js";
import { norm } from "../../ops/norm.js";
import { multiply, multiplyInto } from "../../ops/product.js";
import { identity } from "../../ops/structure/fill.js";
import type { SchurFactors } from "../../seam/spectral.js";
import { exponentOf, rescale, safeRange } from "../exponents.js";
import { schur } from "../spectral/schur.js";
import type { WorkingCopy } from "../working-copy.js";

type Factors = Pick<SchurFactors, "q" | "t">;

/** A = Q T Qᴴ, all temporary, where A is 2^exponent times the caller's matrix. */
export interface SchurForm extends Factors {
  readonly a: Handle;
  readonly exponent: number;
  /** The 1-norm of A, or the largest number if that overflows. */
  readonly norm: number;
  /** A is triangular, so that T holds its elements without rounding. */
  readonly isExact: boolean;
}

/** Q T Qᴴ for a lower triangular T, which is upper once its rows and columns are reversed. */
export function* reversedForm(q: Handle, lower: Handle): Task<Factors> {
  const mirrored = (m: Handle): Handle => upsideDown(m.transposed()).transposed();
  return {
    q: yield* packed(mirrored(q), temporary),
    t: yield* packed(mirrored(upsideDown(lower)), temporary),
  };
}

function* triangularForm(a: Handle, isUpper: boolean): Task<Factors> {
  const q = yield* identity(a.type, a.nrows, a.nrows, temporary);
  return isUpper ? { q, t: yield* packed(a, temporary) } : yield* reversedForm(q, a);
}

/** The even exponent that lifts a matrix of this norm clear of underflow; 0 for most. */
export function liftingExponent({ type }: Handle, size: number): number {
  return size < safeRange(type).least ? -2 * Math.trunc(exponentOf(size) / 2) : 0;
}

/** Decomposes a square working copy, which it multiplies by 2^exponent. */
export function* schurFormOf(
  operation: string,
  copy: WorkingCopy,
  exponent = liftingExponent(copy.matrix, copy.norm),
): Task<SchurForm> {
  const a = copy.matrix;
  yield* rescale(a, exponent);
  const size = exponent === 0 ? copy.norm : yield* norm(a, "one");
  const { isUpper, isLower } = yield* squareStructure({ a });
  const isExact = isUpper || isLower;
  const { q, t } = yield* isExact ? triangularForm(a, isUpper) : schur(operation, a, temporary);
  return { a, exponent, q, t, norm: Math.min(size, Number.MAX_VALUE), isExact };
}

/** Writes U M Vᴴ into `result`, which may be M. */
export function* changeBasis(u: Handle, m: Handle, v: Handle, result: Handle): Task<Handle> {
  const half = yield* multiply(u, m, temporary);
  yield* multiplyInto(half, v.adjoint(), result);
  release(half);
  return result;
}
