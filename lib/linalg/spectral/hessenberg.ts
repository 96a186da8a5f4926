/** The Hessenberg decomposition. */
import type { Handle } from "../../core/handle.js";
import { gehrd, orghr } from "../../lapack/steps.js";
import { temporary, uninitialized } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import { packed } from "../../ops/copy.js";
import { keepTriangle } from "../../ops/structure/fill.js";
import { rescale, scaledCopy } from "./scaling.js";

/** A = Q H Qᴴ, for a square floating matrix. */
export function* hessenberg(a: Handle): Task<{ q: Handle; h: Handle }> {
  const n = a.nrows;
  const { matrix: q, factor } = yield* scaledCopy("hessenberg", a, uninitialized);
  const tau = temporary(a.type, n, 1);
  yield* gehrd(n, 1, n, q, tau);
  const h = yield* packed(q);
  yield* keepTriangle(h, "U", -1);
  yield* orghr(n, 1, n, q, tau);
  yield* rescale(h, 1 / factor);
  return { q, h };
}
