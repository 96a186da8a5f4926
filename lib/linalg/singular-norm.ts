/** The norms that need singular values. */
import { type Handle, numbersOf } from "../core/handle.js";
import { temporary } from "../native/memory.js";
import type { Task } from "../native/task.js";
import { norm } from "../ops/norm.js";
import { Reduction } from "../ops/reduce/kinds.js";
import { total } from "../ops/reduce/totals.js";
import { timesPowerOfTwo } from "./exponents.js";
import { scaledSvd } from "./spectral/svd.js";

/** The largest singular value of a floating matrix, or their sum. Like `norm`, it takes NaN. */
export function* singularNorm(a: Handle, kind: "two" | "nuclear"): Task<number> {
  const frobenius = yield* norm(a);
  if (Math.min(a.nrows, a.ncols) <= 1) return frobenius;
  if (!Number.isFinite(frobenius)) {
    const largest = yield* norm(a, "max");
    if (!Number.isFinite(largest)) return largest;
  }
  const { s, exponent } = yield* scaledSvd("norm", a, "none", "none", temporary);
  const scaled = kind === "two" ? numbersOf(s)[0] : ((yield* total(Reduction.Sum, s)) as number);
  return timesPowerOfTwo(scaled, -exponent);
}
