/** How TSQR cuts a tall matrix into blocks of rows. The cuts do not depend on the thread count. */
import type { Handle } from "../../core/handle.js";
import { rowBlockHeight } from "../../linalg/qr.js";

/** Each block costs a few objects on the JavaScript heap. */
const MOST_BLOCKS = 16384;

/** How many blocks to cut an m×n matrix into; 1 if it is not tall. */
export function rowBlockCount(m: number, n: number, elementBytes: number): number {
  if (n === 0) return 1;
  const count = Math.min(MOST_BLOCKS, Math.floor(m / rowBlockHeight(n, elementBytes)));
  // An even number, since core counts are.
  return count < 2 ? 1 : count + (count % 2);
}

/** Block i of `count`. Blocks start at multiples of 8 rows, as cache lines do. */
export function rowBlock(a: Handle, i: number, count: number): Handle {
  const edge = (k: number): number =>
    k === count ? a.nrows : 8 * Math.floor((a.nrows * k) / count / 8);
  return a.block(edge(i), 0, edge(i + 1) - edge(i), a.ncols);
}

/** Piece i of a stack of pieces that are `height` rows each. */
export function stackPiece(stack: Handle, i: number, height: number): Handle {
  return stack.block(i * height, 0, height, stack.ncols);
}
