/**
 * LU, Cholesky and substitution up to 4×4, where a call to the addon costs more than the work. They
 * take column-major arrays without gaps, and leave what the addon's kernels would.
 */

/** The largest order that is solved here. */
export const LARGEST_SMALL_ORDER = 4;

/** How to read the operand `a` of an element operation: real, or complex with this sign of im. */
export type Sense = 0 | 1 | -1;

/** c[k] ← c[k] − a[i] b[j] */
function subtractProduct(
  c: Float64Array,
  k: number,
  a: Float64Array,
  i: number,
  b: Float64Array,
  j: number,
  sense: Sense,
): void {
  if (sense === 0) {
    c[k] -= a[i] * b[j];
    return;
  }
  const re = a[2 * i];
  const im = sense * a[2 * i + 1];
  c[2 * k] -= re * b[2 * j] - im * b[2 * j + 1];
  c[2 * k + 1] -= re * b[2 * j + 1] + im * b[2 * j];
}

/** Smith's method, which does not overflow by squaring the divisor. */
function divideComplex(c: Float64Array, at: number, re: number, im: number): void {
  const x = c[at];
  const y = c[at + 1];
  const isMostlyReal = Math.abs(re) >= Math.abs(im);
  const ratio = isMostlyReal ? im / re : re / im;
  const scale = isMostlyReal ? re + im * ratio : re * ratio + im;
  c[at] = (isMostlyReal ? x + y * ratio : x * ratio + y) / scale;
  c[at + 1] = (isMostlyReal ? y - x * ratio : y * ratio - x) / scale;
}

/** c[k] ← c[k] / a[i] */
function divide(c: Float64Array, k: number, a: Float64Array, i: number, sense: Sense): void {
  if (sense === 0) c[k] /= a[i];
  else divideComplex(c, 2 * k, a[2 * i], sense * a[2 * i + 1]);
}

/** Swaps two rows of an m×n matrix. */
function swapRows(
  a: Float64Array,
  m: number,
  n: number,
  first: number,
  second: number,
  lanes: number,
): void {
  if (first === second) return;
  const gap = (second - first) * lanes;
  for (let j = 0; j < n; j++) {
    for (let at = (first + j * m) * lanes, end = at + lanes; at < end; at++) {
      const kept = a[at];
      a[at] = a[at + gap];
      a[at + gap] = kept;
    }
  }
}

/** The row from k on whose element in column k is largest. */
function pivotRow(a: Float64Array, m: number, k: number, sense: Sense): number {
  let pivot = k;
  let largest = 0;
  for (let i = k; i < m; i++) {
    const at = i + k * m;
    const size = sense === 0 ? Math.abs(a[at]) : Math.abs(a[2 * at]) + Math.abs(a[2 * at + 1]);
    if (size > largest) {
      largest = size;
      pivot = i;
    }
  }
  return pivot;
}

/** Factors P A = L U in place. The pivots count from 1. */
export function eliminate(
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
    const corner = k + k * m;
    if (sense === 0 ? a[corner] === 0 : a[2 * corner] === 0 && a[2 * corner + 1] === 0) continue;
    for (let i = k + 1; i < m; i++) {
      divide(a, i + k * m, a, corner, sense);
      for (let j = k + 1; j < n; j++) {
        subtractProduct(a, i + j * m, a, i + k * m, a, k + j * m, sense);
      }
    }
  }
}

/** Factors A = L Lᴴ in the lower triangle. Returns the first pivot that is not positive, or -1. */
export function takeSquareRoot(a: Float64Array, n: number, sense: 0 | 1): number {
  const conjugate = sense === 0 ? 0 : -1;
  for (let j = 0; j < n; j++) {
    for (let k = 0; k < j; k++) {
      for (let i = j; i < n; i++) {
        subtractProduct(a, i + j * n, a, j + k * n, a, i + k * n, conjugate);
      }
    }
    const corner = (j + j * n) * (1 + sense);
    const square = a[corner];
    if (!(square > 0)) return j;
    a[corner + sense] = 0;
    a[corner] = Math.sqrt(square);
    for (let i = j + 1; i < n; i++) divide(a, i + j * n, a, j + j * n, sense);
  }
  return -1;
}

/** Which triangle of a packed matrix. */
export type Triangle = "lower" | "unitLower" | "upper";

/** B ← A⁻¹ B or A⁻ᴴ B, for a triangle of the n×n A and an n×k B. */
export function substitute(
  a: Float64Array,
  n: number,
  triangle: Triangle,
  adjoint: boolean,
  b: Float64Array,
  k: number,
  sense: 0 | 1,
): void {
  const isForwards = (triangle === "upper") === adjoint;
  const hasDiagonal = triangle !== "unitLower";
  const down = adjoint ? n : 1;
  const across = adjoint ? 1 : n;
  const reading = adjoint && sense === 1 ? -1 : sense;
  for (let step = 0; step < n; step++) {
    const j = isForwards ? step : n - 1 - step;
    const begin = isForwards ? j + 1 : 0;
    const end = isForwards ? n : j;
    for (let top = 0; top < n * k; top += n) {
      if (hasDiagonal) divide(b, top + j, a, j + j * n, reading);
      for (let i = begin; i < end; i++) {
        subtractProduct(b, top + i, a, i * down + j * across, b, top + j, reading);
      }
    }
  }
}

/** B ← A⁻¹ B or A⁻ᴴ B, given what `eliminate` left. */
export function solveEliminated(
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
