/** Condition numbers. They are computed, not estimated. */
import { type Handle, numbersOf } from "../../core/handle.js";
import { temporary } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import { norm } from "../../ops/norm.js";
import { factorLu, stabilized } from "../lu.js";
import { invert, smallestPivot } from "../square/factors.js";
import { scaledCopy } from "./scaling.js";
import { scaledSvd } from "./svd.js";

/** The norms that the singular values determine. */
export type SpectralNorm = "two" | "fro" | "nuclear";

/** ‖A‖ ‖A⁺‖, from A's singular values. */
export function conditionOf(s: Handle, kind: SpectralNorm): number {
  if (s.size === 0) return 0;
  const values = numbersOf(s);
  const largest = values[0];
  const smallest = values[s.size - 1];
  if (smallest === 0) return Infinity;
  if (kind === "two") return largest / smallest;
  const power = kind === "fro" ? 2 : 1;
  let ofMatrix = 0;
  let ofInverse = 0;
  for (let i = 0; i < s.size; i++) {
    ofMatrix += (values[i] / largest) ** power;
    ofInverse += (smallest / values[i]) ** power;
  }
  return (largest / smallest) * (ofMatrix * ofInverse) ** (1 / power);
}

/** `conditionOf` a floating matrix. */
export function* conditionBySvd(a: Handle, kind: SpectralNorm): Task<number> {
  return conditionOf((yield* scaledSvd("cond", a, "none", "none", temporary)).s, kind);
}

/** ‖A‖ ‖A⁻¹‖ for a square A, by its largest column sums or row sums. */
export function* conditionByInverse(a: Handle, kind: "one" | "inf"): Task<number> {
  if (a.size === 0) return 0;
  const { matrix } = yield* scaledCopy("cond", a, temporary);
  const ofMatrix = yield* norm(matrix, kind);
  const factors = yield* stabilized(yield* factorLu("cond", matrix, temporary), matrix, temporary);
  if (smallestPivot(factors) === 0) return Infinity;
  const product = ofMatrix * (yield* norm(yield* invert(factors, temporary), kind));
  // An inverse that overflowed may hold Infinity − Infinity.
  return Number.isNaN(product) ? Infinity : product;
}
