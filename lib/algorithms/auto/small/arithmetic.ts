/** The steps of the small factorizations, on real or complex column-major arrays without gaps. */

/** How to read the operand `a` of an element operation: real, or complex with this sign of im. */
export type Sense = 0 | 1 | -1;

/** c[k] ← c[k] − a[i] b[j] */
export function subtractProduct(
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
export function divide(c: Float64Array, k: number, a: Float64Array, i: number, sense: Sense): void {
  if (sense === 0) c[k] /= a[i];
  else divideComplex(c, 2 * k, a[2 * i], sense * a[2 * i + 1]);
}

/** Swaps two rows of an m×n matrix. */
export function swapRows(
  a: Float64Array,
  m: number,
  n: number,
  first: number,
  second: number,
  lanes: number,
): void {
  if (first === second) return;
  for (let lane = 0; lane < lanes; lane++) {
    for (let top = lane; top < m * n * lanes; top += m * lanes) {
      const kept = a[top + first * lanes];
      a[top + first * lanes] = a[top + second * lanes];
      a[top + second * lanes] = kept;
    }
  }
}

/** The row from k on whose element in column k is largest. */
export function pivotRow(a: Float64Array, m: number, k: number, sense: Sense): number {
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

/** Which triangle of a matrix of factors. */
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
