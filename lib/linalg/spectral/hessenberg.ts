/** The Hessenberg decomposition. */
import type { Handle } from "../../core/handle.js";
import { uninitialized } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import { algorithms } from "../../seam/algorithms.js";
import { scaledCopy, unscale } from "./scaling.js";

/** A = Q H Qᴴ, for a square floating matrix. */
export function* hessenberg(a: Handle): Task<{ q: Handle; h: Handle }> {
  const { matrix: h, exponent } = yield* scaledCopy("hessenberg", a, uninitialized);
  if (a.size === 0) return { q: uninitialized(a.type, 0, 0), h };
  const q = yield* algorithms().hessenberg(h);
  yield* unscale("hessenberg", h, exponent);
  return { q, h };
}
