/** LU with partial pivoting, for matrices on which a call to the addon costs more than the work. */
import { type Handle, numbersOf } from "../../../core/handle.js";
import { zeros } from "../../../native/memory.js";
import type { FactorShortcuts } from "../../../seam/factorizations.js";
import { LARGEST_SMALL_ORDER } from "../../../tuning/factorizations.js";
import { divide, pivotRow, substitute, subtractProduct, swapRows } from "./arithmetic.js";
import { isDouble, isModerate, load, restored, snapshot, upperPart } from "./operands.js";

const work = new Float64Array(LARGEST_SMALL_ORDER ** 2);
const swaps = new Int32Array(LARGEST_SMALL_ORDER);

/** Turns column k below its pivot into multipliers, and takes row k's multiples from those rows. */
function eliminateReal(a: Float64Array, m: number, n: number, k: number): void {
  const pivot = a[k + k * m];
  for (let i = k + 1; i < m && pivot !== 0; i++) {
    const multiplier = (a[i + k * m] /= pivot);
    for (let top = (k + 1) * m; top < n * m; top += m) a[top + i] -= multiplier * a[top + k];
  }
}

function eliminateComplex(a: Float64Array, m: number, n: number, k: number): void {
  const corner = k + k * m;
  if (a[2 * corner] === 0 && a[2 * corner + 1] === 0) return;
  for (let i = k + 1; i < m; i++) {
    divide(a, i + k * m, a, corner, 1);
    for (let j = k + 1; j < n; j++) subtractProduct(a, i + j * m, a, i + k * m, a, k + j * m, 1);
  }
}

/** Factors P A = L U in place. The pivots count from 1. */
export function factorSmallLu(
  a: Float64Array,
  m: number,
  n: number,
  pivots: Int32Array,
  sense: 0 | 1,
): void {
  for (let k = 0; k < m && k < n; k++) {
    const pivot = pivotRow(a, m, k, sense);
    pivots[k] = pivot + 1;
    swapRows(a, m, n, k, pivot, 1 + sense);
    if (sense === 0) eliminateReal(a, m, n, k);
    else eliminateComplex(a, m, n, k);
  }
}

/** B ← A⁻¹ B or A⁻ᴴ B, given what `factorSmallLu` left. */
export function solveSmallLu(
  a: Float64Array,
  n: number,
  pivots: Int32Array,
  adjoint: boolean,
  b: Float64Array,
  k: number,
  sense: 0 | 1,
): void {
  if (!adjoint) for (let i = 0; i < n; i++) swapRows(b, n, k, i, pivots[i] - 1, 1 + sense);
  substitute(a, n, adjoint ? "upper" : "unitLower", adjoint, b, k, sense);
  substitute(a, n, adjoint ? "unitLower" : "upper", adjoint, b, k, sense);
  if (adjoint) for (let i = n - 1; i >= 0; i--) swapRows(b, n, k, i, pivots[i] - 1, 1 + sense);
}

/** L and U of a float64 matrix. */
export function luAtOnce(a: Handle): ReturnType<FactorShortcuts["luAtOnce"]> {
  const { nrows: m, ncols: n } = a;
  const isSmall = isDouble(a) && m <= LARGEST_SMALL_ORDER && n <= LARGEST_SMALL_ORDER;
  if (!isSmall || !isModerate(load(a, work))) return undefined;
  const kept = snapshot(work, m * n);
  factorSmallLu(work, m, n, swaps, 0);
  const l = zeros(a.type, m, Math.min(m, n));
  const to = numbersOf(l);
  for (let j = 0; j < l.ncols; j++) {
    to[j + j * m] = 1;
    for (let i = j + 1; i < m; i++) to[i + j * m] = work[i + j * m];
  }
  return { l, u: upperPart(work, m, n), original: () => restored(kept, m, n) };
}
