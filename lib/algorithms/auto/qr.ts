/**
 * Householder QR by our own kernels. A tall matrix goes through TSQR: its blocks of rows are
 * factored side by side, and then the stack of their triangles is.
 */
import type { Handle } from "../../core/handle.js";
import { factorsInPlace } from "../../linalg/qr.js";
import {
  applyReflectors,
  expandReflectors,
  formReflectors,
  type Reflectors,
  withRoomForFactors,
} from "../../linalg/reflectors.js";
import * as kernels from "../../native/kernels.js";
import { type Allocator, release, temporary } from "../../native/memory.js";
import { type Task, together } from "../../native/task.js";
import { copy } from "../../ops/copy.js";
import { identity } from "../../ops/structure/fill.js";
import type { OrthogonalFactor, OrthogonalFactors } from "../../seam/factorizations.js";
import { REFLECTORS_PER_BLOCK, ROW_BLOCK_GROUP_BYTES } from "../../tuning/factorizations.js";
import { rowBlock, rowBlockCount, stackPiece } from "./row-blocks.js";

/** A larger matrix is allocated in one piece, so that too large a one is refused at once. */
const MOST_GROUPED_BYTES = 2 ** 30;

/** The Q of one set of reflectors. */
export function productOf(reflectors: Reflectors): OrthogonalFactor {
  return {
    apply: (c, adjoint) => applyReflectors(reflectors, c, adjoint),
    expand: (top, c) => expandReflectors(reflectors, top, c),
    form: (q) => formReflectors(reflectors, q),
  };
}

/** The factors that one set of reflectors holds, with R above its vectors. */
export function factorsOfReflectors(reflectors: Reflectors): OrthogonalFactors {
  return factorsInPlace(reflectors.v, productOf(reflectors));
}

/** The Q of TSQR: that of each block of rows, times that of their stacked triangles. */
class StackedQ implements OrthogonalFactor {
  constructor(
    private readonly blocks: Reflectors[],
    private readonly stack: OrthogonalFactors,
  ) {}

  *apply(c: Handle, adjoint: boolean): Task<void> {
    const { blocks, stack } = this;
    const parts = blocks.map((_, i) => rowBlock(c, i, blocks.length));
    const applyBlocks = () =>
      together(blocks.map((block, i) => applyReflectors(block, parts[i], adjoint)));
    const n = stack.upper.ncols;
    const tops = temporary(c.type, stack.nrows, c.ncols);
    const pairs = parts.map((part, i) => [stackPiece(part, 0, n), stackPiece(tops, i, n)]);
    if (adjoint) yield* applyBlocks();
    yield* together(pairs.map(([own, stacked]) => copy(own, stacked)));
    yield* stack.q.apply(tops, adjoint);
    yield* together(pairs.map(([own, stacked]) => copy(stacked, own)));
    if (!adjoint) yield* applyBlocks();
    release(tops);
  }

  *expand(top: Handle, c: Handle): Task<void> {
    const { blocks, stack } = this;
    const tops = temporary(c.type, stack.nrows, c.ncols);
    yield* stack.q.expand(top, tops);
    yield* together(
      blocks.map((block, i) =>
        expandReflectors(block, stackPiece(tops, i, top.nrows), rowBlock(c, i, blocks.length)),
      ),
    );
    release(tops);
  }

  *form(q: Handle): Task<void> {
    const { type, nrows: k } = this.stack.upper;
    if (q.ncols <= k) return yield* this.expand(yield* identity(type, k, q.ncols, temporary), q);
    yield* this.apply(yield* identity(type, q.nrows, q.ncols, () => q), false);
  }
}

/** Room for each block's reflectors, with no gaps between their columns so that they stay in cache. */
function roomForBlocks(a: Handle, count: number, allocate: Allocator): Reflectors[] {
  const n = a.ncols;
  // With a single T, a block's part of Q is one gemm.
  const width = n <= 2 * REFLECTORS_PER_BLOCK ? n : REFLECTORS_PER_BLOCK;
  const bytes = a.size * a.type.bytes;
  const groups = bytes > MOST_GROUPED_BYTES ? 1 : Math.ceil(bytes / ROW_BLOCK_GROUP_BYTES);
  const groupSize = Math.ceil(count / groups);
  return Array.from({ length: Math.ceil(count / groupSize) }).flatMap((_, group) => {
    const first = group * groupSize;
    const length = Math.min(groupSize, count - first);
    const heights = Array.from({ length }, (_, i) => rowBlock(a, first + i, count).nrows);
    const room = allocate(
      a.type,
      heights.reduce((sum, height) => sum + height + width, 0),
      n,
    );
    let used = 0;
    const take = (nrows: number): Handle =>
      room.relaid(nrows, n, 1, nrows, (used += nrows * n) - nrows * n);
    return heights.map((height) => ({ v: take(height), t: take(width) }));
  });
}

/** Factors a copy of A, if `accepts` its norm. */
export function* factorQr(
  a: Handle,
  allocate: Allocator,
  accepts: (norm: number) => boolean,
): Task<OrthogonalFactors | undefined> {
  const { nrows, ncols: n, type } = a;
  const count = rowBlockCount(nrows, n, type.bytes);
  if (count === 1) {
    const whole = withRoomForFactors(allocate(type, nrows, n), allocate);
    const norm = a.size === 0 ? 0 : (yield* kernels.factorQr({ a, v: whole.v, t: whole.t })).norm;
    return accepts(norm) ? factorsOfReflectors(whole) : undefined;
  }
  const blocks = roomForBlocks(a, count, allocate);
  const triangles = temporary(type, count * n, n);
  const measures = yield* together(
    blocks.map(({ v, t }, i) =>
      kernels.factorQr({ a: rowBlock(a, i, count), v, t, r: stackPiece(triangles, i, n) }),
    ),
  );
  if (!accepts(measures.reduce((sum, { norm }) => sum + norm, 0))) return undefined;
  const stack = (yield* factorQr(triangles, allocate, () => true))!;
  release(triangles);
  return { nrows, q: new StackedQ(blocks, stack), upper: stack.upper };
}
