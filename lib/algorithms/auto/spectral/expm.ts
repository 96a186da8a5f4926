/** The exponential of a small matrix, whose steps would cost more than its products. */
import type { Handle } from "../../../core/handle.js";
import { smallExpm } from "../../../native/kernels.js";
import { uninitialized } from "../../../native/memory.js";
import type { Task } from "../../../native/task.js";
import { LARGEST_DIRECT_EXPM } from "../../../tuning/spectral.js";

/** For a matrix that is not triangular, and whose norm is a fair measure of it. */
export function* expmInOneStep(a: Handle): Task<Handle | undefined> {
  if (a.nrows > LARGEST_DIRECT_EXPM) return undefined;
  const result = uninitialized(a.type, a.nrows, a.nrows);
  return (yield* smallExpm({ a, result })).isSolved ? result : undefined;
}
