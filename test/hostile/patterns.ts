// Finite matrices of the kinds that break numerical code.
import { Dense } from "../support/dense.js";
import type { Draw } from "./draw.js";
import { ldexp, Wide } from "./wide.js";

type Pattern = (draw: Draw, m: number, n: number) => Dense;

const integers: Pattern = (draw, m, n) => {
  const limit = draw.pick([1, 1, 2, 9]);
  return new Dense(m, n, () => draw.scalar(() => draw.integer(-limit, limit)));
};

const uniform: Pattern = (draw, m, n) =>
  new Dense(m, n, () => draw.scalar(() => 2 * draw.uniform() - 1));

/** Exactly singular, so that elimination meets pivots of zero and of mere rounding error. */
const lowRank: Pattern = (draw, m, n) => {
  if (draw.chance(0.2)) return new Dense(m, n, (i, j) => (i + 1) * (j + 1));
  const rank = draw.pick([0, 1, 1, 2, 3, Math.max(0, Math.min(m, n, 12) - 1)]);
  return integers(draw, m, rank).times(integers(draw, rank, n));
};

/** Each real and imaginary part is zero, or has one of a few magnitudes. */
const mixed: Pattern = (draw, m, n) => {
  const exponents = [0, ...Array.from({ length: draw.integer(1, 3) }, () => draw.exponent())];
  const density = draw.pick([0.3, 0.6, 1]);
  const isWhole = draw.chance(0.6);
  const digits = () => (isWhole ? draw.integer(-3, 3) / 2 : 4 * draw.uniform() - 2);
  const part = () => (draw.chance(density) ? ldexp(digits(), draw.pick(exponents)) : 0);
  return new Dense(m, n, () => draw.scalar(part));
};

/** Rows and columns whose scales fall or rise steadily, or lie at random. */
const graded: Pattern = (draw, m, n) => {
  const a = draw.pick([uniform, integers, lowRank, dominant])(draw, m, n);
  // Two grades and a dominant diagonal together must stay finite.
  const span = Math.min(draw.exponent() / 2, 500);
  const isSteady = draw.chance(0.6);
  const grades = Array.from({ length: Math.max(m, n) }, (_, i) =>
    Math.round(span * (isSteady ? i / Math.max(m, n) : draw.uniform())),
  );
  const [left, right] = draw.pick([
    [1, 0],
    [0, 1],
    [1, 1],
    [1, -1],
  ]);
  return scaledBy(a, (i, j) => left * grades[i] + right * grades[j]);
};

const dominant: Pattern = (draw, m, n) => {
  const weight = draw.pick([2, m + n]);
  return new Dense(m, n, (i, j) => (i === j ? weight : 1));
};

const companion: Pattern = (draw, m, n) => {
  const coefficients = draw.pick([integers, mixed])(draw, 1, n);
  const a = new Dense(m, n, (i, j) => (i === 0 ? coefficients.get(0, j) : Number(i === j + 1)));
  return m === n && draw.chance(0.5) ? a.adjoint() : a;
};

/** One small block down the diagonal, or everywhere: its faults then meet the large paths. */
const repeated: Pattern = (draw, m, n) => {
  const k = draw.integer(2, 4);
  const block = draw.pick([integers, lowRank, mixed, mixed, companion])(draw, k, k);
  const isTiled = draw.chance(0.25);
  const isSet = (i, j) => isTiled || Math.floor(i / k) === Math.floor(j / k);
  return new Dense(m, n, (i, j) => (isSet(i, j) ? block.get(i % k, j % k) : 0));
};

/** Triangular, Hessenberg, tridiagonal, bidiagonal or diagonal. */
const banded: Pattern = (draw, m, n) => {
  const a = draw.pick([integers, uniform, mixed])(draw, m, n);
  const [below, above] = [draw.pick([0, 1]), draw.pick([0, 1, n])];
  return new Dense(m, n, (i, j) => (i - j <= below && j - i <= above ? a.get(i, j) : 0));
};

export const PATTERNS = { uniform, integers, lowRank, mixed, graded, companion, repeated, banded };

/** Element (i, j) times 2^exponent(i, j). */
export function scaledBy(a: Dense, exponent: (i: number, j: number) => number) {
  return new Dense(a.nrows, a.ncols, (i, j) => {
    const { re, im } = a.get(i, j);
    return { re: ldexp(re, exponent(i, j)), im: ldexp(im, exponent(i, j)) };
  });
}

/** The Hermitian matrix with A's lower triangle. */
export function mirrored(a: Dense) {
  return new Dense(a.nrows, a.nrows, (i, j) => {
    const { re, im } = a.get(Math.max(i, j), Math.min(i, j));
    return { re, im: i === j ? 0 : Math.sign(i - j) * im };
  });
}

/** A multiple of A Aᴴ. */
export function gram(a: Dense) {
  const { dense } = new Wide(a);
  return mirrored(dense.times(dense.adjoint()));
}
