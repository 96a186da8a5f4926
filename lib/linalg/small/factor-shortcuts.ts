/**
 * Factorizations and least squares of small float64 matrices, without the cost of a task. As in
 * shortcuts.ts, each gives undefined for whatever needs care.
 */
import { TYPES } from "../../core/dtype.js";
import { type Handle, numbersOf } from "../../core/handle.js";
import { zeros } from "../../native/memory.js";
import { eliminate, LARGEST_SMALL_ORDER } from "./kernels.js";
import { isModerate, load, snapshot } from "./operands.js";

/** Beyond these sizes the addon's vector kernels win. */
const LARGEST_CHOLESKY = 16;
const LARGEST_QR_SIZE = 100;
/** A pivot that has lost half its digits is left to the general path. */
const LEAST_PIVOT = 2 ** -26;

const work = new Float64Array(LARGEST_QR_SIZE);
const pivots = new Int32Array(LARGEST_SMALL_ORDER);
const tau = new Float64Array(Math.sqrt(LARGEST_QR_SIZE));

function isDouble(a: Handle): boolean {
  return a.type === TYPES.float64;
}

/** The upper trapezoid of the m×n `work`. */
function upperPart(m: number, n: number): Handle {
  const k = Math.min(m, n);
  const upper = zeros(TYPES.float64, k, n);
  const to = numbersOf(upper);
  for (let j = 0; j < n; j++) {
    for (let i = 0; i <= j && i < k; i++) to[i + j * k] = work[i + j * m];
  }
  return upper;
}

/** L, and a snapshot of A. */
export function choleskyShortcut(a: Handle): { l: Handle; kept: number[] } | undefined {
  const n = a.nrows;
  if (!isDouble(a) || n !== a.ncols || n > LARGEST_CHOLESKY) return undefined;
  const from = numbersOf(a);
  const kept = new Array<number>(n * n);
  const l = zeros(a.type, n, n);
  const to = numbersOf(l);
  for (let i = 0; i < n; i++) {
    const diagonal = (kept[i + i * n] = from[a.indexOf(i, i)]);
    let square = diagonal;
    for (let j = 0; j < i; j++) {
      let sum = (kept[i + j * n] = kept[j + i * n] = from[a.indexOf(i, j)]);
      for (let at = 0; at < j * n; at += n) sum -= to[i + at] * to[j + at];
      sum /= to[j + j * n];
      to[i + j * n] = sum;
      square -= sum * sum;
    }
    if (!isModerate(square) || square < LEAST_PIVOT * diagonal) return undefined;
    to[i + i * n] = Math.sqrt(square);
  }
  return { l, kept };
}

/** L and U, bit for bit those of the general path, and a snapshot of A. */
export function luShortcut(a: Handle): { l: Handle; u: Handle; kept: number[] } | undefined {
  const { nrows: m, ncols: n } = a;
  const isSmall = isDouble(a) && m <= LARGEST_SMALL_ORDER && n <= LARGEST_SMALL_ORDER;
  if (!isSmall || !isModerate(load(a, work))) return undefined;
  const kept = snapshot(work, m * n);
  eliminate(work, m, n, pivots, 0);
  const l = zeros(a.type, m, Math.min(m, n));
  const to = numbersOf(l);
  for (let j = 0; j < l.ncols; j++) {
    to[j + j * m] = 1;
    for (let i = j + 1; i < m; i++) to[i + j * m] = work[i + j * m];
  }
  return { l, u: upperPart(m, n), kept };
}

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
function triangularize(m: number, n: number): boolean {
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

function triangularizes(a: Handle): boolean {
  const isSmall = isDouble(a) && a.size > 0 && a.size <= LARGEST_QR_SIZE;
  return isSmall && isModerate(load(a, work)) && triangularize(a.nrows, a.ncols);
}

/** The thin factors, and snapshots of the packed form and of the reflectors' scalars. */
export interface SmallQr {
  readonly q: Handle;
  readonly r: Handle;
  readonly packed: number[];
  readonly scalars: number[];
}

/** A = Q R. */
export function qrShortcut(a: Handle): SmallQr | undefined {
  if (!triangularizes(a)) return undefined;
  const { nrows: m, ncols: n } = a;
  const k = Math.min(m, n);
  const q = zeros(a.type, m, k);
  for (let j = k - 1; j >= 0; j--) {
    numbersOf(q)[j + j * m] = 1;
    reflect(m, j, numbersOf(q), j, k);
  }
  return { q, r: upperPart(m, n), packed: snapshot(work, m * n), scalars: snapshot(tau, k) };
}

const rightSide = new Float64Array(LARGEST_QR_SIZE);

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
export function lstsqShortcut(a: Handle, b: Handle): { x: Handle; norms: Handle } | undefined {
  const { nrows: m, ncols: n } = a;
  const k = b.ncols;
  if (m < n || !isDouble(b) || b.nrows !== m || b.size > LARGEST_QR_SIZE) return undefined;
  if (!triangularizes(a) || conditionBound(m, n) < LEAST_PIVOT) return undefined;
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
  return { x, norms };
}
