/** Products in the addon's own kernel: see cpp/kernels/product. */
import { type Complex, realPart } from "../../core/complex.js";
import { realTypeOf, TYPES } from "../../core/dtype.js";
import { toScalar, writeElement } from "../../core/elements.js";
import type { Handle } from "../../core/handle.js";
import { stridedArgs } from "../../native/layout.js";
import { release, temporary, uninitialized } from "../../native/memory.js";
import { Routine } from "../../native/routine.js";
import type { Task } from "../../native/task.js";
import { packed } from "../copy.js";
import { type Factor, isReal } from "./factors.js";

/** Thinner or smaller floating products do not repay packing A. */
const LEAST_SIDE = 48;
const LEAST_BYTES_MULTIPLIED = 2 ** 23;

const tiledProduct = new Routine("tiledProduct");
let hasFloatTiles: boolean | undefined;

/** Whether the kernel takes a floating product, and is faster at it than BLAS. */
export function prefersTiles(a: Handle, b: Handle, alpha: Factor, beta: Factor): boolean {
  return (
    a.size * b.ncols * a.type.bytes >= LEAST_BYTES_MULTIPLIED &&
    a.type !== TYPES.complex64 &&
    Math.min(a.nrows, a.ncols, b.ncols) >= LEAST_SIDE &&
    b.rowStride === 1 &&
    isReal(alpha) &&
    isReal(beta) &&
    (hasFloatTiles ??= new Routine("hasFloatTiles").call() === 1)
  );
}

/** C ← alpha A B + beta C, for matrices with elements and a column-major C of its own. */
export function* multiplyTiled(
  a: Handle,
  b: Handle,
  c: Handle,
  alpha: Factor,
  beta: Factor,
): Task<void> {
  const right = b.rowStride === 1 ? b : yield* packed(b, temporary);
  const factors = uninitialized(realTypeOf(c.type), 2, 1);
  [alpha, beta].forEach((factor, i) => {
    writeElement(factors, i, 0, toScalar("matmul", factors.type, realPart(factor as Complex)));
  });
  const matrices = [...stridedArgs(a), ...stridedArgs(right), ...stridedArgs(c)];
  const args = [c.type.code, ...matrices, a.conjugated, right.conjugated, factors.data];
  yield { routine: tiledProduct, args };
  if (right !== b) release(right);
}
