/** Shrinks a tall least-squares problem by TSQR, keeping neither Q nor a copy of the matrix. */
import type { Handle } from "../../core/handle.js";
import { isSafeNorm } from "../../linalg/exponents.js";
import { triangularize } from "../../native/kernels.js";
import { temporary } from "../../native/memory.js";
import { type Task, together } from "../../native/task.js";
import { LEAST_SIZE_TO_REDUCE } from "../../tuning/factorizations.js";
import { rowBlock, rowBlockCount, stackPiece } from "./row-blocks.js";

/** The R factors of the row blocks of [A B], stacked, and compressed again. */
export function* compressRows(a: Handle, b: Handle): Task<[Handle, Handle]> {
  const { nrows, ncols: n, type } = a;
  const width = n + b.ncols;
  // B's own columns are triangularized too, which is a waste if they are many.
  if (b.ncols > n + 8 || nrows < 4 * width || a.size < LEAST_SIZE_TO_REDUCE) return [a, b];
  const count = rowBlockCount(nrows, width, type.bytes);
  const stack = temporary(type, count * width, width);
  const norms = yield* together(
    Array.from({ length: count }, (_, i) =>
      triangularize({
        a: rowBlock(a, i, count),
        b: rowBlock(b, i, count),
        r: stackPiece(stack, i, width),
      }),
    ),
  );
  const isSafe = (side: "normOfA" | "normOfB"): boolean =>
    isSafeNorm(
      type,
      norms.reduce((sum, pair) => sum + pair[side], 0),
    );
  if (!isSafe("normOfA") || !isSafe("normOfB")) return [a, b];
  const rows = stack.nrows;
  return yield* compressRows(stack.block(0, 0, rows, n), stack.block(0, n, rows, b.ncols));
}
