/** The commonest reductions of a few float64 elements, as loops with no layout to attend to. */
import { type Handle, numbersOf } from "../../core/handle.js";
import { LONGEST_RUN } from "../../tuning/ops.js";

/** Whether a matrix is the first `packedSize` entries of its array, and those are few. */
export function isShortRun({ packedSize }: Handle): boolean {
  return packedSize > 0 && packedSize <= LONGEST_RUN;
}

/** The sum of `count` entries `step` apart: pairwise within fours, and compensated across them. */
export function sumOfRun(data: Float64Array, start: number, step: number, count: number): number {
  let at = start;
  let sum = 0;
  for (let left = count & 3; left > 0; left--, at += step) sum += data[at];
  let lost = 0;
  for (let left = count >> 2; left > 0; left--, at += 4 * step) {
    const four = data[at] + data[at + 2 * step] + (data[at + step] + data[at + 3 * step]);
    const next = sum + four;
    const taken = next - sum;
    lost += sum - (next - taken) + (four - taken);
    sum = next;
  }
  // After an infinity the correction is NaN.
  return lost === lost ? sum + lost : sum;
}

/** Σ(x − centre)² over the first `count` entries: pairwise within fours, and compensated across them. */
export function squaresOfRun(data: Float64Array, count: number, centre: number): number {
  let at = 0;
  let total = 0;
  let excess = 0;
  for (; at + 4 <= count; at += 4) {
    const w = data[at] - centre;
    const x = data[at + 1] - centre;
    const y = data[at + 2] - centre;
    const z = data[at + 3] - centre;
    const four = w * w + x * x + (y * y + z * z) - excess;
    const next = total + four;
    excess = next < Infinity ? next - total - four : 0;
    total = next;
  }
  for (; at < count; at++) total += (data[at] - centre) * (data[at] - centre);
  return total;
}

/** Where a short run's first NaN is, or else its first greatest (`sign` 1) or least (-1) entry. */
export function indexInRun(a: Handle, sign: number): number {
  const data = numbersOf(a);
  const count = a.packedSize;
  let best = -Infinity;
  let index = 0;
  for (let at = 0; at < count; at++) {
    // Few entries are records, and passing over the others in fours halves the cost of the loop.
    while (
      at + 4 < count &&
      sign * data[at] <= best &&
      sign * data[at + 1] <= best &&
      sign * data[at + 2] <= best &&
      sign * data[at + 3] <= best
    ) {
      at += 4;
    }
    const value = sign * data[at];
    if (value <= best) continue;
    if (value !== value) return at;
    best = value;
    index = at;
  }
  return index;
}

/** The entry at `indexInRun`, except that -0 is less than 0. */
export function extremeOfRun(a: Handle, sign: number): number {
  const data = numbersOf(a);
  const index = indexInRun(a, sign);
  if (data[index] !== 0) return data[index];
  for (let at = index; at < a.packedSize; at++) {
    if (Object.is(sign * data[at], 0)) return data[at];
  }
  return data[index];
}
