/** What the matrix functions and equations have in common. */
import { LimitError } from "../../core/errors.js";
import type { Handle } from "../../core/handle.js";
import { upsideDown } from "../../core/windows.js";
import { geesComplex, geesReal } from "../../lapack/steps.js";
import { release, temporary } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import { packed } from "../../ops/copy.js";
import { norm } from "../../ops/norm.js";
import { multiply, multiplyInto } from "../../ops/product.js";
import { identity } from "../../ops/structure/fill.js";
import { factorLu, luInPlace } from "../lu.js";
import { checkConverged } from "../spectral/convergence.js";
import { schur, type SchurFactors } from "../spectral/schur.js";
import { Factorization } from "../square/factorization.js";
import { solveInPlace } from "../square/factors.js";
import { workingCopy } from "../working-copy.js";
import { structureOf } from "./kernels.js";

type Factors = Pick<SchurFactors, "q" | "t">;

/** A matrix and its Schur decomposition, all temporary. */
export interface SchurForm extends Factors {
  readonly a: Handle;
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

/**
 * Up to this order LAPACK's driver costs little, and its Hessenberg reduction, which applies one
 * side at a time, leaves the small eigenvalues of a stiff matrix several times more accurate.
 */
const LARGEST_FOR_DRIVER = 16;

function* fullForm(operation: string, a: Handle): Task<Factors> {
  const { type, nrows: n } = a;
  if (n > LARGEST_FOR_DRIVER) return yield* schur(operation, a, temporary);
  const t = yield* packed(a, temporary);
  const [q, values] = [temporary(type, n, n), temporary(type, n, 1)];
  const { info } = yield* type.isComplex
    ? geesComplex("V", n, t, values, q)
    : geesReal("V", n, t, values, temporary(type, n, 1), q);
  checkConverged(operation, "gees", info);
  return { q, t };
}

/** Decomposes a square matrix, which must be finite. */
export function* schurFormOf(operation: string, input: Handle): Task<SchurForm> {
  const { matrix: a, norm } = yield* workingCopy(operation, input, temporary);
  const { isUpper, isTriangular } = yield* structureOf(a);
  const { q, t } = yield* isTriangular ? triangularForm(a, isUpper) : fullForm(operation, a);
  yield* withoutOverflow(operation, t);
  return { a, q, t, norm: Math.min(norm, Number.MAX_VALUE), isExact: isTriangular };
}

/** Writes U M Vᴴ into `result`, which may be M. */
export function* changeBasis(u: Handle, m: Handle, v: Handle, result: Handle): Task<Handle> {
  const half = yield* multiply(u, m, temporary);
  yield* multiplyInto(half, v.adjoint(), result);
  release(half);
  return result;
}

/** Overwrites B with A⁻¹ B, and A with its factors. A Schur form keeps its pattern of zeros. */
export function* divideInPlace(a: Handle, b: Handle): Task<void> {
  yield* solveInPlace(yield* luInPlace(a), b);
}

/** The reciprocal condition number that `solve` goes by, which forgives bad scaling. */
export function* equilibratedRcond(operation: string, a: Handle): Task<number> {
  const factors = yield* factorLu(operation, a, temporary);
  const { rcond } = yield* new Factorization(factors, a, temporary).best(true);
  release(factors.matrix);
  return rcond;
}

/** The error for a finite problem whose result the dtype cannot hold. */
export function overflowError(operation: string, { type }: Handle): LimitError {
  return new LimitError(`${operation}: the result, or a step towards it, overflows ${type.name}`);
}

/** Returns its matrix, unless an element has overflowed. */
export function* withoutOverflow(operation: string, result: Handle): Task<Handle> {
  // The 1-norm is cheaper for complex elements, but can overflow by itself.
  if (Number.isFinite(yield* norm(result, "one"))) return result;
  if (Number.isFinite(yield* norm(result, "max"))) return result;
  throw overflowError(operation, result);
}
