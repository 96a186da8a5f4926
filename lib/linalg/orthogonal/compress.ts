/** Shrinks a tall least-squares problem by TSQR, keeping neither Q nor a copy of the matrix. */
import type { Handle } from "../../core/handle.js";
import { stridedArgs } from "../../native/layout.js";
import { temporary } from "../../native/memory.js";
import { Routine } from "../../native/routine.js";
import { type Task, together } from "../../native/task.js";
import { isSafeNorm } from "../exponents.js";
import { sourceArgs } from "../working-copy.js";
import { rowBlock, rowBlockCount, stackPiece } from "./row-blocks.js";

/** A single block of rows is compressed too from this size, if it is tall. */
const LEAST_SIZE = 4096;

const triangularizeRoutine = new Routine("triangularize");

/** Writes the R factor of [A B], and returns the 1-norms of A and B. */
function* triangularize(a: Handle, b: Handle, r: Handle): Task<number[]> {
  const args = [a.type.code, ...sourceArgs(a), ...sourceArgs(b), ...stridedArgs(r)];
  return (yield { routine: triangularizeRoutine, args }) as number[];
}

/**
 * An A and a B with as few rows as is worth while, for which ‖A x − b‖ is the same for every x. A
 * problem with extreme or non-finite elements is returned as it is.
 */
export function* compressed(a: Handle, b: Handle): Task<[Handle, Handle]> {
  const { nrows, ncols: n, type } = a;
  const width = n + b.ncols;
  // B's own columns are triangularized too, which is a waste if they are many.
  if (b.ncols > n + 8 || nrows < 4 * width || a.size < LEAST_SIZE) return [a, b];
  const count = rowBlockCount(nrows, width, type.bytes);
  const stack = temporary(type, count * width, width);
  const norms = yield* together(
    Array.from({ length: count }, (_, i) =>
      triangularize(rowBlock(a, i, count), rowBlock(b, i, count), stackPiece(stack, i, width)),
    ),
  );
  const isSafe = (side: number): boolean =>
    isSafeNorm(
      type,
      norms.reduce((sum, pair) => sum + pair[side], 0),
    );
  if (!isSafe(0) || !isSafe(1)) return [a, b];
  const rows = stack.nrows;
  return yield* compressed(stack.block(0, 0, rows, n), stack.block(0, n, rows, b.ncols));
}
