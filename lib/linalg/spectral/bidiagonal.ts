/** The bidiagonal decomposition. */
import type { Handle } from "../../core/handle.js";
import { uninitialized } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import { copy } from "../../ops/copy.js";
import { realView } from "../../ops/structure/convert.js";
import { fill } from "../../ops/structure/fill.js";
import { algorithms } from "../../seam/algorithms.js";
import { onTallForm, unscale } from "./scaling.js";

/** A = U B Vᴴ, for a floating matrix. B is upper bidiagonal, or lower if A is wide. */
export function* bidiagonal(a: Handle): Task<{ u: Handle; b: Handle; v: Handle }> {
  const { type, nrows: m, ncols: n } = a;
  const k = Math.min(m, n);
  const b = uninitialized(type, k, k);
  if (k === 0) return { u: uninitialized(type, m, 0), b, v: uninitialized(type, n, 0) };

  const { u, d, e, v, exponent } = yield* onTallForm("bidiagonal", a, (tall) =>
    algorithms().bidiagonalize("bidiagonal", tall),
  );
  const upper = realView(m < n ? b.transposed() : b);
  yield* fill(b);
  yield* copy(d, upper.diagonal());
  yield* copy(e, upper.block(0, 1, k - 1, k - 1).diagonal());
  yield* unscale("bidiagonal", b, exponent);
  return m < n ? { u: v, b, v: u } : { u, b, v };
}
