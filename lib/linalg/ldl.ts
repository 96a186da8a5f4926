/** P A Pᵀ = L D Lᴴ for a Hermitian matrix, of which it reads the lower triangle. */
import { readElement, writeElement } from "../core/elements.js";
import type { Handle } from "../core/handle.js";
import { stridedArgs } from "../native/layout.js";
import { type Allocator, integers, zeros } from "../native/memory.js";
import { Routine } from "../native/routine.js";
import type { Task } from "../native/task.js";
import { conjugated } from "../ops/scalars.js";
import { rescale, safeCopy } from "./exponents.js";
import { type Factors, factorsOf } from "./square/factors.js";

const ldlRoutine = new Routine("factorLdl");

/** Factors a copy of A. */
export function* factorLdl(operation: string, a: Handle, allocate: Allocator): Task<Factors> {
  const copy = yield* safeCopy(operation, a, allocate, "hermitian");
  const pivots = integers(a.nrows);
  if (a.size > 0) {
    yield { routine: ldlRoutine, args: [a.type.code, ...stridedArgs(copy.matrix), pivots] };
  }
  return factorsOf("H", copy, pivots);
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
