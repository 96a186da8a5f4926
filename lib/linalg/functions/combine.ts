/** Linear combinations of square matrices that are column-major, with no gaps. */
import type { Handle } from "../../core/handle.js";
import { linearCombinations } from "../../native/kernels.js";
import { startOf } from "../../native/layout.js";
import { release, temporary } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import { packed } from "../../ops/copy.js";

/** A target, the coefficient of the identity, and one coefficient for each term. */
export type Combination = readonly [target: Handle, ...coefficients: number[]];

/** Writes up to four combinations of up to four matrices, in one pass. A target may be a term. */
export function combine(terms: readonly Handle[], ...sums: Combination[]): Task<void> {
  const listed: unknown[] = [terms.length];
  for (const term of terms) listed.push(startOf(term));
  listed.push(sums.length);
  for (const [target, ...coefficients] of sums) listed.push(startOf(target), ...coefficients);
  return linearCombinations({ n: terms[0].nrows, first: terms[0], sums: listed });
}

/** Overwrites a matrix with the mean of itself and its adjoint. */
export function* makeHermitian(a: Handle): Task<void> {
  const adjoint = yield* packed(a.adjoint(), temporary);
  yield* combine([a, adjoint], [a, 0, 0.5, 0.5]);
  release(adjoint);
}
