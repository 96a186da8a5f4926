/** The eigenvalues of a symmetric tridiagonal matrix, the small ones of a graded matrix included. */
import { TYPES } from "../../core/dtype.js";
import { type Handle, numbersOf } from "../../core/handle.js";
import { steqr, sterf } from "../../lapack/steps.js";
import { temporary } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import { exponentOf, timesPowerOfTwo } from "../exponents.js";
import { checkConverged } from "./convergence.js";

/** The iterations square elements, so they have most room if the largest is near this power. */
const TOP_EXPONENT = 500;

/** Elements within this ratio of the largest keep even the squares of their squares in range. */
const SAFE_RATIO = 2 ** -200;

/** The largest magnitude, and the least that is not zero. */
function magnitudeRange(...vectors: Handle[]): { least: number; largest: number } {
  let least = Infinity;
  let largest = 0;
  for (const vector of vectors) {
    for (let i = 0; i < vector.size; i++) {
      const size = Math.abs(numbersOf(vector)[i]);
      least = Math.min(least, size || least);
      largest = Math.max(largest, size);
    }
  }
  return { least, largest };
}

/** A float64 copy times 2^exponent, with zeros for the elements up to `negligible`. */
function widened(vector: Handle, exponent: number, negligible = 0): Handle {
  const wide = temporary(TYPES.float64, vector.size, 1);
  for (let i = 0; i < vector.size; i++) {
    const value = numbersOf(vector)[i];
    numbersOf(wide)[i] = Math.abs(value) > negligible ? timesPowerOfTwo(value, exponent) : 0;
  }
  return wide;
}

function agree(x: Handle, y: Handle, tolerance: number): boolean {
  const others = numbersOf(y);
  for (let i = 0; i < x.size; i++) {
    if (!(Math.abs(numbersOf(x)[i] - others[i]) <= tolerance)) return false;
  }
  return true;
}

/**
 * Overwrites the diagonal d with the eigenvalues, ascending. Spoils the off-diagonal e.
 *
 * sterf keeps the small eigenvalues of a graded matrix best. But it works on squares, and where
 * those underflow it gets even the largest wrong. So a steeply graded matrix goes to float64, and
 * the steepest is checked against steqr, without the tiny elements that would stall that.
 * `iterate` stands in for sterf on any other.
 */
export function* tridiagonalEigenvalues(
  operation: string,
  d: Handle,
  e: Handle,
  iterate = (main: Handle, beside: Handle) => sterf(main.nrows, main, beside),
): Task<void> {
  const n = d.nrows;
  const { epsilon } = d.type;
  const { least, largest } = magnitudeRange(d, e);
  if (least >= largest * epsilon ** 1.5) {
    return checkConverged(operation, "sterf", (yield* iterate(d, e)).info);
  }
  const exponent = TOP_EXPONENT - exponentOf(largest);
  let values = widened(d, exponent);
  const { info } = yield* sterf(n, values, widened(e, exponent));
  if (info !== 0 || least < largest * SAFE_RATIO) {
    const [stable, split] = [widened(d, exponent), widened(e, exponent, epsilon * largest)];
    checkConverged(operation, "steqr", (yield* steqr("N", n, stable, split, undefined)).info);
    const tolerance = 8 * n * epsilon * 2 ** TOP_EXPONENT;
    if (info !== 0 || !agree(values, stable, tolerance)) values = stable;
  }
  for (let i = 0; i < n; i++) numbersOf(d)[i] = timesPowerOfTwo(numbersOf(values)[i], -exponent);
}
