/**
 * Householder QR. A tall matrix goes through TSQR: its blocks of rows are factored side by side,
 * and then the stack of their triangles is.
 */
import type { Handle } from "../core/handle.js";
import { stridedArgs } from "../native/layout.js";
import { type Allocator, release, temporary, uninitialized } from "../native/memory.js";
import { Routine } from "../native/routine.js";
import { type Task, together } from "../native/task.js";
import { copy } from "../ops/copy.js";
import { fill, identity } from "../ops/structure/fill.js";
import { isSafeNorm, rescale, safeCopy } from "./exponents.js";
import { rowBlock, rowBlockCount, stackPiece } from "./orthogonal/row-blocks.js";
import {
  applyReflectors,
  expandReflectors,
  formReflectors,
  reflectorArgs,
  type Reflectors,
  withRoomForFactors,
} from "./reflectors.js";
import { sourceArgs, triangleCopy } from "./working-copy.js";

/** 2^exponent A = Q R for an m×n A, with k = min(m, n). */
export interface QrFactors {
  readonly nrows: number;
  /** One for each block of rows. */
  readonly blocks: Reflectors[];
  /** Where there are several blocks, the factors of their stacked triangles. */
  readonly stack: QrFactors | undefined;
  /** k×n, with R in its upper triangle. */
  readonly packedR: Handle;
  /** 0 unless A is near overflow or underflow. */
  readonly exponent: number;
}

/** Up to this many columns, a block of rows keeps one T, so that its part of Q is one gemm. */
const WIDEST_SINGLE_BLOCK = 64;

/** malloc reuses pieces of this size, but maps fresh pages for a huge one, and those are slow. */
const GROUP_BYTES = 20 * 2 ** 20;
/** A larger matrix gets one piece, so that too large a one is refused at once. */
const MOST_GROUPED_BYTES = 2 ** 30;

const factorRoutine = new Routine("factorQr");

/** The factors that one set of reflectors holds, with R above its vectors. */
export function singleBlock(whole: Reflectors, exponent: number): QrFactors {
  const { nrows, ncols } = whole.v;
  const packedR = whole.v.block(0, 0, Math.min(nrows, ncols), ncols);
  return { nrows, blocks: [whole], stack: undefined, packedR, exponent };
}

/** Returns the 1-norm of A. `r` is empty, or receives R. */
function* factorBlock(a: Handle, reflectors: Reflectors, r: Handle): Task<number> {
  const args = [a.type.code, ...sourceArgs(a), ...reflectorArgs(reflectors), ...stridedArgs(r)];
  return (yield { routine: factorRoutine, args }) as number;
}

/** Room for each block's reflectors, with no gaps between their columns so that they stay in cache. */
function roomForBlocks(a: Handle, count: number, allocate: Allocator): Reflectors[] {
  const n = a.ncols;
  const width = n <= WIDEST_SINGLE_BLOCK ? n : WIDEST_SINGLE_BLOCK / 2;
  const bytes = a.size * a.type.bytes;
  const groups = bytes > MOST_GROUPED_BYTES ? 1 : Math.ceil(bytes / GROUP_BYTES);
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

/** Undefined if A has a NaN or an Infinity, or if `mustBeSafe` and it needs scaling first. */
function* tryFactoring(
  a: Handle,
  allocate: Allocator,
  exponent: number,
  mustBeSafe: boolean,
): Task<QrFactors | undefined> {
  const { nrows, ncols: n, type } = a;
  const count = rowBlockCount(nrows, n, type.bytes);
  if (count === 1) {
    const whole = withRoomForFactors(allocate(type, nrows, n), allocate);
    const norm = a.size === 0 ? 0 : yield* factorBlock(a, whole, whole.v.block(0, 0, 0, 0));
    return mustBeSafe && !isSafeNorm(type, norm) ? undefined : singleBlock(whole, exponent);
  }
  const blocks = roomForBlocks(a, count, allocate);
  const triangles = temporary(type, count * n, n);
  const norms = yield* together(
    blocks.map((block, i) =>
      factorBlock(rowBlock(a, i, count), block, stackPiece(triangles, i, n)),
    ),
  );
  const normBound = norms.reduce((sum, norm) => sum + norm);
  if (mustBeSafe && !isSafeNorm(type, normBound)) return undefined;
  const stack = (yield* tryFactoring(triangles, allocate, exponent, false))!;
  release(triangles);
  return { nrows, blocks, stack, packedR: stack.packedR, exponent };
}

/** Factors a copy of A, which may be any view, or of Aᴴ. Throws for NaN and Infinity. */
export function* factorQr(
  operation: string,
  a: Handle,
  allocate: Allocator,
  adjoint = false,
): Task<QrFactors> {
  const factors = yield* tryFactoring(adjoint ? a.adjoint() : a, allocate, 0, true);
  if (factors) return factors;
  const { matrix, exponent } = yield* safeCopy(operation, a, temporary);
  return (yield* tryFactoring(adjoint ? matrix.adjoint() : matrix, allocate, exponent, false))!;
}

/** R, with k rows, or with `nrows` of which those after the first k are zeros. */
export function* formR(
  { packedR, exponent }: QrFactors,
  allocate: Allocator = uninitialized,
  nrows = packedR.nrows,
): Task<Handle> {
  const r = yield* triangleCopy(packedR, "U", nrows === packedR.nrows ? allocate : temporary);
  yield* rescale(r, -exponent);
  if (nrows === r.nrows) return r;
  const padded = allocate(r.type, nrows, r.ncols);
  yield* fill(padded);
  yield* copy(r, stackPiece(padded, 0, r.nrows));
  return padded;
}

/** Overwrites the column-major C with Q C, or Qᴴ C, for the full m×m Q. */
export function* applyQ(factors: QrFactors, c: Handle, adjoint = false): Task<void> {
  const { blocks, stack, packedR } = factors;
  if (!stack) return yield* applyReflectors(blocks[0], c, adjoint);
  const parts = blocks.map((_, i) => rowBlock(c, i, blocks.length));
  const applyBlocks = () =>
    together(blocks.map((block, i) => applyReflectors(block, parts[i], adjoint)));
  const n = packedR.ncols;
  const tops = temporary(c.type, stack.nrows, c.ncols);
  const pairs = parts.map((part, i) => [stackPiece(part, 0, n), stackPiece(tops, i, n)]);
  if (adjoint) yield* applyBlocks();
  yield* together(pairs.map(([own, stacked]) => copy(own, stacked)));
  yield* applyQ(stack, tops, adjoint);
  yield* together(pairs.map(([own, stacked]) => copy(stacked, own)));
  if (!adjoint) yield* applyBlocks();
  release(tops);
}

/** Q's first k columns times the column-major `top`, which has k rows. */
export function* thinQTimes(
  { nrows, blocks, stack }: QrFactors,
  top: Handle,
  allocate: Allocator = uninitialized,
): Task<Handle> {
  const c = allocate(top.type, nrows, top.ncols);
  if (!stack) {
    yield* expandReflectors(blocks[0], top, c);
    return c;
  }
  const tops = yield* thinQTimes(stack, top, temporary);
  yield* together(
    blocks.map((block, i) =>
      expandReflectors(block, stackPiece(tops, i, top.nrows), rowBlock(c, i, blocks.length)),
    ),
  );
  release(tops);
  return c;
}

/** The first `ncols` columns of Q; k by default. */
export function* formQ(
  factors: QrFactors,
  allocate: Allocator = uninitialized,
  ncols = factors.packedR.nrows,
): Task<Handle> {
  const { nrows, blocks, stack, packedR } = factors;
  const { type, nrows: k } = packedR;
  if (stack && ncols <= k) {
    return yield* thinQTimes(factors, yield* identity(type, k, ncols, temporary), allocate);
  }
  const q = stack ? yield* identity(type, nrows, ncols, allocate) : allocate(type, nrows, ncols);
  yield* stack ? applyQ(factors, q) : formReflectors(blocks[0], q);
  return q;
}
