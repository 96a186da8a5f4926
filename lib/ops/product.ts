/** Matrix products. */
import { gemm, gemv, herk, syrk } from "../blas/steps.js";
import { type Complex, imagPart, realPart } from "../core/complex.js";
import { type Handle, isSameView } from "../core/handle.js";
import { mayOverlap } from "../core/overlap.js";
import { asBlasOperand, type BlasOperand, increment, isColumnMajor } from "../native/layout.js";
import { type Allocator, release, temporary, uninitialized } from "../native/memory.js";
import type { Task } from "../native/task.js";
import { copy, mirrorLower, packed } from "./copy.js";

type Factor = Complex | number;

/** Below this many multiplications, halving them does not pay for mirroring the triangle. */
const LEAST_GRAM_WORK = 64 ** 3;

function isZero(value: Factor): boolean {
  return realPart(value) === 0 && imagPart(value) === 0;
}

function* packedOperand(handle: Handle): Task<BlasOperand> {
  return { stored: yield* packed(handle, temporary), trans: "N" };
}

function* multiplyByVector(
  a: Handle,
  x: Handle,
  y: Handle,
  alpha: Factor,
  beta: Factor,
): Task<void> {
  const { stored, trans } = asBlasOperand(a) ?? (yield* packedOperand(a));
  const vector = increment(x) > 0 ? x : yield* packed(x, temporary);
  // gemv scales y by beta, and some kernels' 0 × NaN is NaN. y is a contiguous column.
  if (isZero(beta)) y.data.fill(0 as never, y.offset * y.type.lanes, y.extent);
  yield* gemv(trans, stored.nrows, stored.ncols, alpha, stored, vector, beta, y);
}

/** C ← alpha A Aᴴ if `hermitian`, else alpha A Aᵀ. Returns false where BLAS has no such form. */
function* multiplyGram(a: Handle, hermitian: boolean, c: Handle, alpha: number): Task<boolean> {
  const operand = asBlasOperand(a);
  if (operand === undefined || operand.trans === (hermitian ? "T" : "C")) return false;
  const { stored, trans } = operand;
  if (hermitian) yield* herk("L", trans as "N" | "C", a.nrows, a.ncols, alpha, stored, 0, c);
  else yield* syrk("L", trans, a.nrows, a.ncols, alpha, stored, 0, c);
  yield* mirrorLower(c, hermitian);
  return true;
}

/** `multiplyInto` for a column-major C that overlaps neither operand. */
function* multiplyDirect(a: Handle, b: Handle, c: Handle, alpha: Factor, beta: Factor): Task<void> {
  const k = a.ncols;
  if (c.ncols === 1 && k > 0) return yield* multiplyByVector(a, b, c, alpha, beta);
  if (c.nrows === 1 && c.colStride === 1 && k > 0) {
    return yield* multiplyByVector(b.transposed(), a.transposed(), c.transposed(), alpha, beta);
  }
  if (a.data === b.data && c.size * k >= LEAST_GRAM_WORK && isZero(beta) && imagPart(alpha) === 0) {
    const hermitian = a.conjugated !== b.conjugated;
    const isGram = isSameView(b, hermitian ? a.adjoint() : a.transposed());
    if (isGram && (yield* multiplyGram(a, hermitian, c, realPart(alpha)))) return;
  }
  const left = asBlasOperand(a) ?? (yield* packedOperand(a));
  const right = asBlasOperand(b) ?? (yield* packedOperand(b));
  const { nrows, ncols } = c;
  yield* gemm(left.trans, right.trans, nrows, ncols, k, alpha, left.stored, right.stored, beta, c);
}

/** C ← alpha A B + beta C, for floating handles of any layout. C is not read when beta is 0. */
export function* multiplyInto(
  a: Handle,
  b: Handle,
  c: Handle,
  alpha: Factor = 1,
  beta: Factor = 0,
): Task<void> {
  if (c.size === 0) return;
  if (!mayOverlap(c, a) && !mayOverlap(c, b)) {
    if (isColumnMajor(c)) return yield* multiplyDirect(a, b, c, alpha, beta);
    if (isColumnMajor(c.transposed())) {
      return yield* multiplyDirect(b.transposed(), a.transposed(), c.transposed(), alpha, beta);
    }
  }
  const result = isZero(beta) ? temporary(c.type, c.nrows, c.ncols) : yield* packed(c, temporary);
  yield* multiplyDirect(a, b, result, alpha, beta);
  yield* copy(result, c);
  release(result);
}

/** The product A B of floating handles, as a new column-major matrix. */
export function* multiply(a: Handle, b: Handle, allocate: Allocator = uninitialized): Task<Handle> {
  const c = allocate(a.type, a.nrows, b.ncols);
  if (c.size > 0) yield* multiplyDirect(a, b, c, 1, 0);
  return c;
}
