// Batches of matrices of chosen kinds, and LAPACK's ratios for each member.
import { complex, type DMatrix, type Float, MatrixBatch } from "householder";
import { expect } from "vitest";
import {
  Dense,
  isComplexType,
  orthogonalityRatio,
  residualRatio,
  seeded,
} from "../../support/dense.js";

/** LAPACK's threshold. */
export const THRESHOLD = 30;

export const ORDERS = [...Array.from({ length: 17 }, (_, i) => i + 1), 40];

export const isSingle = (dtype: Float) => dtype === "float32" || dtype === "complex64";

export function randomDense(dtype: Float, m: number, n: number, seed: number) {
  const uniform = seeded(seed);
  const next = () => 2 * uniform() - 1;
  return new Dense(m, n, () => (isComplexType(dtype) ? complex(next(), next()) : next()));
}

/** Element (i, j) times `factor(i, j)`. */
export function weighted(a: Dense, factor: (i: number, j: number) => number) {
  const result = new Dense(a.nrows, a.ncols, factor);
  result.re.forEach((weight, at) => {
    result.re[at] = weight * a.re[at];
    result.im[at] = weight * a.im[at];
  });
  return result;
}

/** H A, for the reflector H of a seed. */
function reflected(a: Dense, dtype: Float, seed: number) {
  const v = randomDense(dtype, a.nrows, 1, seed);
  return a.plus(v.times(v.adjoint().times(a)), -2 / v.adjoint().times(v).re[0]);
}

/** U diag(value(i)) Vᴴ for unitary U and V, which are equal if `isHermitian`. */
export function withValues(
  dtype: Float,
  m,
  n,
  seed,
  value: (i: number) => number,
  isHermitian = false,
) {
  const diagonal = new Dense(n, m, (i, j) => (i === j ? value(i) : 0));
  return reflected(
    reflected(diagonal, dtype, isHermitian ? seed : seed + 1).adjoint(),
    dtype,
    seed,
  );
}

/** A factor that takes a matrix of size 1 near overflow, and whose reciprocal near underflow. */
export const hugeFor = (dtype: Float) => (isSingle(dtype) ? 2 ** 100 : 2 ** 960);

/** Eleven nonsingular matrices, which fill no vector. */
export function nonsingular(dtype: Float, n: number, seed: number) {
  const random = (k) => randomDense(dtype, n, n, seed + k);
  const conditioned = (k, cond) => withValues(dtype, n, n, seed + k, (i) => cond ** (-i / n));
  return [
    ...[0, 1, 2].map(random),
    conditioned(3, 10).scaled(hugeFor(dtype)),
    conditioned(4, 10).scaled(1 / hugeFor(dtype)),
    conditioned(5, isSingle(dtype) ? 1e4 : 1e12),
    weighted(conditioned(6, 10), (i) => 1e-20 ** (i / n)),
    weighted(conditioned(7, 10), (_, j) => 1e20 ** (j / n)),
    new Dense(n, n, (i, j) => (i === (j + 1) % n ? -1 : 0)),
    Dense.identity(n),
    // Partial pivoting doubles its last column at every step.
    new Dense(n, n, (i, j) => (i === j || j === n - 1 ? 1 : i > j ? -0.999 : 0)),
  ];
}

/** Eleven matrices of any rank, with repeated, close and graded values. */
export function awkward(dtype: Float, m: number, n: number, seed: number, isHermitian = false) {
  const random = (k) => {
    const a = randomDense(dtype, m, n, seed + k);
    return isHermitian ? a.plus(a.adjoint()) : a;
  };
  const having = (k, value) => withValues(dtype, m, n, seed + k, value, isHermitian);
  return [
    random(0),
    random(1).scaled(hugeFor(dtype)),
    random(2).scaled(1 / hugeFor(dtype)),
    weighted(random(3), (i, j) => 1e-8 ** (i / m + j / n)),
    having(4, (i) => 1 + i * (isSingle(dtype) ? 1e-6 : 1e-14)),
    having(5, (i) => (i % 2 ? -1 : 1)),
    having(6, (i) => (i === 0 ? 1 : 0)),
    having(7, (i) => 1e-15 ** (i / n)),
    new Dense(m, n),
    new Dense(m, n, () => 1),
    new Dense(m, n, (i, j) => (Math.abs(i - j) === 1 ? 1 : 0)),
  ];
}

export function batchOf(members: Dense[], dtype: Float, order: "col" | "row" = "col") {
  const { nrows, ncols } = members[0];
  const lanes = isComplexType(dtype) ? 2 : 1;
  const size = nrows * ncols;
  const data = new (isSingle(dtype) ? Float32Array : Float64Array)(members.length * size * lanes);
  members.forEach(({ re, im }, index) => {
    for (let at = 0; at < size; at++) {
      const place = order === "col" ? at : (at % nrows) * ncols + Math.floor(at / nrows);
      data[(index * size + place) * lanes] = re[at];
      if (lanes === 2) data[(index * size + place) * 2 + 1] = im[at];
    }
  });
  return MatrixBatch.wrap(data, members.length, nrows, ncols, { dtype, order });
}

/** Each member of the batch, as it is stored. */
export const denseOf = (batch: Iterable<DMatrix>) => Array.from(batch, Dense.of);

export function expectSmall(ratio: number, what: string) {
  if (!(ratio < THRESHOLD)) expect.fail(`${what} has the ratio ${ratio}`);
}

/** `rebuilt` is A to rounding, and each basis is orthonormal. */
export function expectFactors(
  what: string,
  dtype: Float,
  a: Dense,
  rebuilt: Dense,
  ...bases: Dense[]
) {
  expectSmall(residualRatio(a, rebuilt, dtype), what);
  for (const q of bases) expectSmall(orthogonalityRatio(q, dtype), `a basis of ${what}`);
}

/** A with NaN above its diagonal, which must not be read. */
export const lowerOnly = (a: Dense) => weighted(a, (i, j) => (i < j ? NaN : 1));

/** The batches of a result. A column of determinants counts as one of 1×1 members. */
export function partsOf(result): MatrixBatch<Float>[] {
  if (result instanceof MatrixBatch) return [result];
  if (!("data" in result)) return Object.values(result);
  return [MatrixBatch.wrap(result.data, result.nrows, 1, 1, { dtype: result.dtype as Float })];
}

/** The bytes of a result, or of one member's share of it. */
export function bitsOf(result, index?: number) {
  const pieces = partsOf(result).map((part) =>
    index === undefined ? part.data : part.at(index).toColMajor(),
  );
  return Buffer.concat(
    pieces.map((data) => new Uint8Array(data.buffer, data.byteOffset, data.byteLength)),
  );
}
