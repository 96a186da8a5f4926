/**
 * Fused elementwise steps for algorithms. Build a formula from handles and scalars, and compute it
 * in one pass: `yield* evaluate(new Term(Op.sub, new Term(Op.mul, a, b), c), out)`. A single row
 * or column is repeated, and `out` may be an operand.
 */
import type { Complex } from "../../core/complex.js";
import type { Handle } from "../../core/handle.js";
import type { Task } from "../../native/task.js";
import { evaluate } from "./evaluate.js";
import { Op } from "./operations.js";
import { Term, type Value } from "./term.js";

export { evaluate, evaluated, evaluateNow, sumOf } from "./evaluate.js";
export { Op } from "./operations.js";
export { Term, type Value } from "./term.js";

/** out ← Σ factor · matrix, over one or more floating matrices. */
export function* combine(out: Handle, parts: [Complex | number, Handle][]): Task<void> {
  const terms = parts.map(([factor, matrix]): Value => {
    if (factor === 1) return matrix;
    return new Term(typeof factor === "number" ? Op.mulReal : Op.mul, matrix, factor);
  });
  const sum = terms.reduce((left, right) => new Term(Op.add, left, right));
  yield* evaluate(sum instanceof Term ? sum : new Term(Op.copy, sum), out);
}
