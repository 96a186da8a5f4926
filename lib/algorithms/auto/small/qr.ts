/** QR and least squares of float64 matrices on which a call to the addon costs more than the work. */
import { type Handle, numbersOf } from "../../../core/handle.js";
import { blockReflectors } from "../../../linalg/reflectors.js";
import { uninitialized, zeros } from "../../../native/memory.js";
import { runSync } from "../../../native/task.js";
import type { FactorShortcuts, OrthogonalFactors } from "../../../seam/factorizations.js";
import { LARGEST_SMALL_QR } from "../../../tuning/factorizations.js";
import { factorsOfReflectors } from "../qr.js";
import { isDouble, isModerate, load, restored, snapshot, upperPart } from "./operands.js";

/** A problem that may lose half its digits is left to the general path. */
const LEAST_RCOND = 2 ** -26;

const work = new Float64Array(LARGEST_SMALL_QR);
const tau = new Float64Array(Math.ceil(Math.sqrt(LARGEST_SMALL_QR)));

/** Applies reflector j of `work` to the columns `left` to `right` of the m-row C. */
function reflect(m: number, j: number, c: Float64Array, left: number, right: number): void {
  const v = j * m;
  for (let top = left * m; top < right * m; top += m) {
    let weight = c[top + j];
    for (let i = j + 1; i < m; i++) weight += work[v + i] * c[top + i];
    weight *= tau[j];
    c[top + j] -= weight;
    for (let i = j + 1; i < m; i++) c[top + i] -= weight * work[v + i];
  }
}

/** Householder QR in `work`, as geqr2 does it. False if a column is too short to square safely. */
function factorSmallQr(m: number, n: number): boolean {
  for (let j = 0; j < m && j < n; j++) {
    const top = work[j + j * m];
    let below = 0;
    for (let i = j + 1; i < m; i++) below += work[i + j * m] * work[i + j * m];
    const length = Math.sqrt(top * top + below);
    if (!isModerate(length)) return false;
    tau[j] = 0;
    if (below === 0) continue;
    const beta = top < 0 ? length : -length;
    tau[j] = (beta - top) / beta;
    work[j + j * m] = beta;
    for (let i = j + 1; i < m; i++) work[i + j * m] /= top - beta;
    reflect(m, j, work, j + 1, n);
  }
  return true;
}

function factorsSafely(a: Handle): boolean {
  const isSmall = isDouble(a) && a.size > 0 && a.size <= LARGEST_SMALL_QR;
  return isSmall && isModerate(load(a, work)) && factorSmallQr(a.nrows, a.ncols);
}

/** A = Q R. */
export function qrAtOnce(a: Handle): ReturnType<FactorShortcuts["qrAtOnce"]> {
  if (!factorsSafely(a)) return undefined;
  const { nrows: m, ncols: n } = a;
  const k = Math.min(m, n);
  const q = zeros(a.type, m, k);
  for (let j = k - 1; j >= 0; j--) {
    numbersOf(q)[j + j * m] = 1;
    reflect(m, j, numbersOf(q), j, k);
  }
  const vectors = snapshot(work, m * n);
  const scalars = snapshot(tau, k);
  const factors = (): OrthogonalFactors => {
    const grouping = blockReflectors(
      restored(vectors, m, n),
      restored(scalars, k, 1),
      uninitialized,
    );
    return factorsOfReflectors(runSync(grouping));
  };
  return { q, r: upperPart(work, m, n), factors };
}

const rightSide = new Float64Array(LARGEST_SMALL_QR);

/** Solves with the R in `work`, for the column of `rightSide` at `top`. */
function backSubstitute(m: number, n: number, top: number): void {
  for (let j = n - 1; j >= 0; j--) {
    const x = (rightSide[top + j] /= work[j + j * m]);
    for (let i = 0; i < j; i++) rightSide[top + i] -= x * work[i + j * m];
  }
}

/** A lower bound on σₙ / σ₁ for R with unit columns, from their determinant. */
function conditionBound(m: number, n: number): number {
  let squares = 1;
  for (let j = 0; j < n; j++) {
    let column = 0;
    for (let i = 0; i <= j; i++) column += work[i + j * m] * work[i + j * m];
    squares *= (work[j + j * m] * work[j + j * m]) / column;
  }
  return Math.sqrt(squares / (Math.E * n));
}

/** The solution and the residual norms, for a tall A that is plainly of full rank. */
export function lstsqAtOnce(a: Handle, b: Handle): ReturnType<FactorShortcuts["lstsqAtOnce"]> {
  const { nrows: m, ncols: n } = a;
  const k = b.ncols;
  if (m < n || !isDouble(b) || b.nrows !== m || b.size > LARGEST_SMALL_QR) return undefined;
  if (!factorsSafely(a) || conditionBound(m, n) < LEAST_RCOND) return undefined;
  if (!isModerate(load(b, rightSide))) return undefined;
  for (let j = 0; j < n; j++) reflect(m, j, rightSide, 0, k);
  const x = zeros(a.type, n, k);
  const norms = zeros(a.type, k, 1);
  for (let col = 0; col < k; col++) {
    let squares = 0;
    for (let i = n; i < m; i++) squares += rightSide[i + col * m] * rightSide[i + col * m];
    if (m > n && !(squares > 2 ** -900)) return undefined;
    numbersOf(norms)[col] = Math.sqrt(squares);
    backSubstitute(m, n, col * m);
    for (let i = 0; i < n; i++) numbersOf(x)[i + col * n] = rightSide[i + col * m];
  }
  return { x, residualNorms: norms };
}
