/** P A Pᵀ = L D Lᴴ for a Hermitian matrix, of which it reads the lower triangle. */
import { readElement, writeElement } from "../core/elements.js";
import type { Handle } from "../core/handle.js";
import * as kernels from "../native/kernels.js";
import { type Allocator, integers, zeros } from "../native/memory.js";
import type { Task } from "../native/task.js";
import { conjugated } from "../ops/scalars.js";
import { rescale, safeCopy } from "./exponents.js";
import { isAllFinite } from "./overflow.js";
import { type Factors, factorsOf } from "./square/factors.js";
import { measuredCopy } from "./working-copy.js";

/** Factors a copy of A with LAPACK's sytrf_rk or hetrf_rk, whatever the `algorithms` setting. */
export function* factorLdl(operation: string, a: Handle, allocate: Allocator): Task<Factors> {
  const copy = yield* safeCopy(operation, a, allocate, "hermitian");
  const { matrix } = copy;
  const pivots = integers(a.nrows);
  if (a.size > 0) yield* kernels.factorLdl({ a: matrix, pivots, isBlocked: true });
  if (!(yield* isAllFinite(matrix))) {
    // The blocked code computes an element once in its row and once in its column. Where it is mere
    // rounding error the two can differ, and the pivot that is then chosen can be zero.
    yield* measuredCopy(a, () => matrix, "hermitian");
    yield* rescale(matrix, copy.exponent);
    yield* kernels.factorLdl({ a: matrix, pivots, isBlocked: false });
  }
  return factorsOf("ldl", copy, pivots);
}

/** D, whose blocks are 1×1 or 2×2. */
export function* blockDiagonalFactor({ matrix, exponent }: Factors): Task<Handle> {
  const d = zeros(matrix.type, matrix.nrows, matrix.ncols);
  for (let i = 0; i < d.nrows; i++) {
    writeElement(d, i, i, readElement(matrix, i, i));
    if (i === 0) continue;
    const beside = readElement(matrix, i - 1, i);
    writeElement(d, i - 1, i, beside);
    writeElement(d, i, i - 1, conjugated(beside));
  }
  yield* rescale(d, -exponent);
  return d;
}
