/** Which part of a Hermitian matrix's spectrum is wanted. */
import { type Handle, numbersOf } from "../../core/handle.js";
import type { Task } from "../../native/task.js";
import { packed } from "../../ops/copy.js";
import { rounded } from "../../ops/scalars.js";
import type { HermitianEigensystem, Span } from "../../seam/spectral.js";
import { timesPowerOfTwo } from "../exponents.js";

/** Eigenvalues by their places in ascending order, or by an interval that includes its ends. */
export type Subset =
  | (Span & { readonly kind: "places"; readonly tol: number })
  | { readonly kind: "interval"; readonly low: number; readonly high: number };

/** Where a subset lies in ascending values, which are 2^exponent times those that it speaks of. */
export function spanOf(subset: Subset, values: Handle, exponent: number): Span {
  if (subset.kind === "places") return subset;
  const valueAt = (i: number): number =>
    rounded(values.type, timesPowerOfTwo(numbersOf(values)[i], -exponent));
  let [first, end] = [0, values.nrows];
  while (first < end && valueAt(first) < subset.low) first++;
  while (end > first && valueAt(end - 1) > subset.high) end--;
  return { first, count: end - first };
}

/** A copy of some values of a column. */
export function valuesIn(values: Handle, { first, count }: Span): Task<Handle> {
  return packed(values.block(first, 0, count, 1));
}

/** A copy of some columns. */
export function vectorsIn(vectors: Handle, { first, count }: Span): Task<Handle> {
  return packed(vectors.block(0, first, vectors.nrows, count));
}

/** A copy of some pairs. */
export function* pairsIn(all: HermitianEigensystem, span: Span): Task<HermitianEigensystem> {
  return {
    values: yield* valuesIn(all.values, span),
    vectors: yield* vectorsIn(all.vectors, span),
  };
}
