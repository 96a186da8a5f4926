/** Brings every side's answer to one form, and compares them. */
import type { Answer } from "./row.js";

/** The elements in column-major order, as pairs of real and imaginary parts. */
export function flatten(answer: Answer): Float64Array {
  if (typeof answer === "number") return Float64Array.of(answer, 0);
  const [nrows, ncols] = Array.isArray(answer) ? [answer.length, answer[0].length] : answer.size();
  const flat = new Float64Array(2 * nrows * ncols);
  for (let j = 0, next = 0; j < ncols; j++) {
    for (let i = 0; i < nrows; i++) {
      const value = Array.isArray(answer) ? answer[i][j] : answer.get(i, j);
      flat[next++] = typeof value === "object" ? value.re : Number(value);
      flat[next++] = typeof value === "object" ? value.im : 0;
    }
  }
  return flat;
}

/** The largest difference, relative to the largest element. NaN if either holds one. */
export function relativeDifference(a: Float64Array, b: Float64Array): number {
  if (a.length !== b.length) return Infinity;
  let difference = 0;
  let largest = Number.MIN_VALUE;
  for (let i = 0; i < a.length; i++) {
    difference = Math.max(difference, Math.abs(a[i] - b[i]));
    largest = Math.max(largest, Math.abs(a[i]));
  }
  return difference / largest;
}
