/** Balancing: a similarity by a permutation and by powers of two, which rounds nothing. */
import { realTypeOf } from "../../core/dtype.js";
import { type Handle, numbersOf } from "../../core/handle.js";
import { gebak, gebal } from "../../lapack/steps.js";
import { temporary } from "../../native/memory.js";
import type { Task } from "../../native/task.js";

/** How a matrix was balanced. */
export interface Balancing {
  /** The largest factor over the least. The residual of an eigenvector can grow by as much. */
  readonly spread: number;
  /** Takes the left ("L") or right vectors of the balanced matrix back to the original's. */
  undo(side: "L" | "R", vectors: Handle): Task<unknown>;
}

/** Permutes A to expose the eigenvalues that need no iteration, and with "B" also scales it. */
export function* balance(job: "P" | "B", a: Handle): Task<Balancing> {
  const n = a.nrows;
  const scale = temporary(realTypeOf(a.type), n, 1);
  const { ilo, ihi } = yield* gebal(job, n, a, scale);
  let [least, largest] = [1, 1];
  for (let i = ilo - 1; i < ihi; i++) {
    least = Math.min(least, numbersOf(scale)[i]);
    largest = Math.max(largest, numbersOf(scale)[i]);
  }
  return {
    spread: largest / least,
    undo: (side, vectors) => gebak(job, side, n, ilo, ihi, scale, n, vectors),
  };
}
