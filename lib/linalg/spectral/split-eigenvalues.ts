import type { Handle } from "../../core/handle.js";
import { temporary } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import { realTypeOf } from "../../core/dtype.js";
import { copy } from "../../ops/copy.js";
import { laneView } from "../../ops/structure/convert.js";

/** Runs a real routine that gives eigenvalues as two arrays of parts. Returns what it does. */
export function* withSplitEigenvalues<Outcome>(
  eigvals: Handle,
  routine: (re: Handle, im: Handle) => Task<Outcome>,
): Task<Outcome> {
  const part = (): Handle => temporary(realTypeOf(eigvals.type), eigvals.nrows, 1);
  const [re, im] = [part(), part()];
  const outcome = yield* routine(re, im);
  yield* copy(re, laneView(eigvals, 0));
  yield* copy(im, laneView(eigvals, 1));
  return outcome;
}
