/** Floating products in BLAS: gemm, gemv, syrk, herk and dot. */
import { cgemm, dgemm, sgemm, zgemm } from "../../blas/index.js";
import { dot, gemm, gemv, herk, syrk } from "../../blas/steps.js";
import { type Complex, realPart } from "../../core/complex.js";
import { zeroOf } from "../../core/elements.js";
import type { Handle } from "../../core/handle.js";
import {
  asBlasOperand,
  type BlasOperand,
  increment,
  leadingDimension,
  startOf,
} from "../../native/layout.js";
import { release, temporary } from "../../native/memory.js";
import { runSync, type Task } from "../../native/task.js";
import { mirrorLower, packed } from "../../ops/copy.js";
import { isExactly, isGram, isReal } from "../../ops/products/factors.js";
import type { Products } from "../../seam/products.js";
import { MOST_DIRECT_GEMM_WORK, MOST_DIRECT_GEMV_WORK } from "../../tuning/ops.js";

type Factor = Complex | number;

const GEMMS = [sgemm, dgemm, cgemm, zgemm] as (typeof zgemm)[];

function* packedOperand(handle: Handle): Task<BlasOperand> {
  return { stored: yield* packed(handle, temporary), trans: "N" };
}

function* blasVector(x: Handle): Task<Handle> {
  return increment(x) > 0 ? x : yield* packed(x, temporary);
}

function* multiplyByVector(
  a: Handle,
  x: Handle,
  y: Handle,
  alpha: Factor,
  beta: Factor,
): Task<void> {
  const { stored, trans } = asBlasOperand(a) ?? (yield* packedOperand(a));
  const vector = yield* blasVector(x);
  // gemv scales y by beta, and some kernels' 0 × NaN is NaN. y is a contiguous column.
  if (isExactly(beta, 0)) y.data.fill(0 as never, y.offset * y.type.lanes, y.extent);
  yield* gemv(trans, stored.nrows, stored.ncols, alpha, stored, vector, beta, y);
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
function* multiply(a: Handle, b: Handle, c: Handle, alpha: Factor, beta: Factor): Task<void> {
  if (c.ncols === 1) return yield* multiplyByVector(a, b, c, alpha, beta);
  if (c.nrows === 1 && c.colStride === 1) {
    return yield* multiplyByVector(b.transposed(), a.transposed(), c.transposed(), alpha, beta);
  }
  if (isGram(a, b) && isExactly(beta, 0) && isReal(alpha)) {
    return yield* multiplyGram(a, a.conjugated !== b.conjugated, c, realPart(alpha));
  }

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

/** `multiply` as one call on this thread, if the product is modest and needs no more. */
function tryGemm(a: Handle, b: Handle, c: Handle, alpha: Factor, beta: Factor): boolean {
  const mostWork = c.nrows === 1 || c.ncols === 1 ? MOST_DIRECT_GEMV_WORK : MOST_DIRECT_GEMM_WORK;
  if (a.size * b.ncols > mostWork || isGram(a, b)) return false;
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

function* innerProduct(x: Handle, y: Handle): Task<Factor> {
  if (x.size === 0) return zeroOf(x.type) as Factor;
  return yield* dot(x.size, yield* blasVector(x), yield* blasVector(y));
}

/** Products straight from BLAS, at every size. */
export const lapackProducts: Products = {
  productAtOnce: () => undefined,
  multiplyAtOnce: () => false,
  multiply,
  multiplyNow(a, b, c, alpha, beta) {
    if (!tryGemm(a, b, c, alpha, beta)) runSync(multiply(a, b, c, alpha, beta));
  },
  dot: (x, y) => runSync(innerProduct(x, y)),
};
