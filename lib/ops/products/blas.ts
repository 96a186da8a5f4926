/** Floating products through BLAS, into a column-major C that overlaps neither operand. */
import { cgemm, dgemm, sgemm, zgemm } from "../../blas/index.js";
import { gemm, gemv, herk, syrk } from "../../blas/steps.js";
import { type Complex, realPart } from "../../core/complex.js";
import { type Handle, isSameView } from "../../core/handle.js";
import {
  asBlasOperand,
  type BlasOperand,
  increment,
  leadingDimension,
  startOf,
} from "../../native/layout.js";
import { release, temporary } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import { mirrorLower, packed } from "../copy.js";
import { isExactly, isReal } from "./factors.js";
import { multiplyTiled, prefersTiles } from "./tiled.js";

type Factor = Complex | number;

/** Beyond this many multiplications the cost of running a task does not show. */
const MOST_DIRECT_WORK = 2 ** 18;

const GEMMS = [sgemm, dgemm, cgemm, zgemm] as (typeof zgemm)[];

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
  if (isExactly(beta, 0)) y.data.fill(0 as never, y.offset * y.type.lanes, y.extent);
  yield* gemv(trans, stored.nrows, stored.ncols, alpha, stored, vector, beta, y);
}

/** Whether B is the transpose or the adjoint of A, on the same storage. */
function isGram(a: Handle, b: Handle): boolean {
  return (
    a.data === b.data && isSameView(b, a.conjugated === b.conjugated ? a.transposed() : a.adjoint())
  );
}

/** C ← alpha A Aᴴ if `hermitian`, else alpha A Aᵀ: half the work, and exactly symmetric. */
function* multiplyGram(a: Handle, hermitian: boolean, c: Handle, alpha: number): Task<void> {
  const inPlace = asBlasOperand(a);
  const hasForm = inPlace !== undefined && inPlace.trans !== (hermitian ? "T" : "C");
  const { stored, trans } = hasForm ? inPlace : yield* packedOperand(a);
  if (hermitian) yield* herk("L", trans as "N" | "C", a.nrows, a.ncols, alpha, stored, 0, c);
  else yield* syrk("L", trans, a.nrows, a.ncols, alpha, stored, 0, c);
  yield* mirrorLower(c, hermitian);
}

/** C ← alpha A B + beta C, by whichever routine suits the shapes and layouts. */
export function* multiplyFloats(
  a: Handle,
  b: Handle,
  c: Handle,
  alpha: Factor,
  beta: Factor,
): Task<void> {
  if (c.ncols === 1) return yield* multiplyByVector(a, b, c, alpha, beta);
  if (c.nrows === 1 && c.colStride === 1) {
    return yield* multiplyByVector(b.transposed(), a.transposed(), c.transposed(), alpha, beta);
  }
  if (isGram(a, b) && isExactly(beta, 0) && isReal(alpha)) {
    return yield* multiplyGram(a, a.conjugated !== b.conjugated, c, realPart(alpha));
  }
  if (prefersTiles(a, b, alpha, beta)) return yield* multiplyTiled(a, b, c, alpha, beta);

  const [leftInPlace, rightInPlace] = [asBlasOperand(a), asBlasOperand(b)];
  const left = leftInPlace ?? (yield* packedOperand(a));
  const right = rightInPlace ?? (yield* packedOperand(b));
  const k = a.ncols;
  yield* gemm(
    left.trans,
    right.trans,
    c.nrows,
    c.ncols,
    k,
    alpha,
    left.stored,
    right.stored,
    beta,
    c,
  );
  if (leftInPlace === undefined) release(left.stored);
  if (rightInPlace === undefined) release(right.stored);
}

/** `multiplyFloats` as one call on this thread, if the product is modest and needs no more. */
export function tryGemm(a: Handle, b: Handle, c: Handle, alpha: Factor, beta: Factor): boolean {
  if (a.size * b.ncols > MOST_DIRECT_WORK || isGram(a, b)) return false;
  // From about this size gemv makes up for its task.
  if ((c.nrows === 1 || c.ncols === 1) && a.size * b.ncols > 1024) return false;
  const left = asBlasOperand(a);
  const right = asBlasOperand(b);
  if (left === undefined || right === undefined) return false;
  GEMMS[c.type.code](
    left.trans,
    right.trans,
    c.nrows,
    c.ncols,
    a.ncols,
    alpha,
    startOf(left.stored) as Float64Array,
    leadingDimension(left.stored),
    startOf(right.stored) as Float64Array,
    leadingDimension(right.stored),
    beta,
    startOf(c) as Float64Array,
    leadingDimension(c),
  );
  return true;
}
