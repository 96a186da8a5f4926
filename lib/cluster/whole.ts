/** Goes between a distributed matrix and one that lies whole on a process. */
import type { Handle } from "../core/handle.js";
import { type Allocator, release, temporary, uninitialized } from "../native/memory.js";
import { copyNow } from "../ops/copy.js";
import { world } from "./addon.js";
import { EVERY_PROCESS, step } from "./collective.js";
import { Layout, type Part } from "./part.js";

/** The layout of each process that holds any of A, with its rank. */
function holdersOf(a: Part): [rank: number, layout: Layout][] {
  return Array.from({ length: world().size }, (_, rank): [number, Layout] => [
    rank,
    new Layout(a.nrows, a.ncols, a.blockSize, rank),
  ]).filter(([, { rows, cols }]) => rows.count * cols.count > 0);
}

/** The whole of A, on every process. Its local part must have no gaps. */
export function gather(a: Part, allocate: Allocator = uninitialized): Handle {
  const whole = allocate(a.type, a.nrows, a.ncols);
  for (const [rank, layout] of holdersOf(a)) {
    const isOwn = rank === world().rank;
    const local = isOwn ? a.local : temporary(a.type, layout.rows.count, layout.cols.count);
    step("transfer", local.data, rank, EVERY_PROCESS);
    layout.forEachBlock(local, (block, top, left) =>
      copyNow(block, whole.block(top, left, block.nrows, block.ncols)),
    );
    if (!isOwn) release(local);
  }
  return whole;
}

/** Fills `local` with what `layout` holds of a whole matrix. */
export function takePart(whole: Handle, layout: Layout, local: Handle): void {
  layout.forEachBlock(local, (block, top, left) =>
    copyNow(whole.block(top, left, block.nrows, block.ncols), block),
  );
}

/** Fills A from a whole matrix that process 0 alone gives. */
export function scatter(whole: Handle | undefined, a: Part): void {
  for (const [rank, layout] of holdersOf(a)) {
    const isPacked = whole && rank !== 0;
    const local = isPacked ? temporary(a.type, layout.rows.count, layout.cols.count) : a.local;
    if (whole) takePart(whole, layout, local);
    step("transfer", local.data, 0, rank);
    if (isPacked) release(local);
  }
}
