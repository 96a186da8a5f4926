/** Closed forms for a real 2×2 matrix [a b; c d], which take less time than a call to the addon. */
import { complexTypeOf } from "../../../core/dtype.js";
import { type Handle, numbersOf } from "../../../core/handle.js";
import { uninitialized } from "../../../native/memory.js";
import type { Eigensystem, HermitianEigensystem, ScaledSvd } from "../../../seam/spectral.js";

/** Elements from 1 / RANGE to RANGE are far from overflow and underflow, in float32 too. */
const RANGE = 2 ** 50;

function isModerate(value: number): boolean {
  const size = Math.abs(value);
  return size <= RANGE && (size * RANGE >= 1 || size === 0);
}

/** Element (i, j), or NaN if it is not moderate. */
function element(matrix: Handle, i: number, j: number): number {
  const value = numbersOf(matrix)[matrix.indexOf(i, j)];
  return isModerate(value) ? value : NaN;
}

function column(like: Handle, first: number, second: number): Handle {
  const result = uninitialized(like.type, 2, 1);
  numbersOf(result)[0] = first;
  numbersOf(result)[1] = second;
  return result;
}

/** The columns (x, y) and `sign` · (−y, x). Adding 0 turns −0 into 0. */
function orthogonal(like: Handle, x: number, y: number, sign: number): Handle {
  const result = uninitialized(like.type, 2, 2);
  const data = numbersOf(result);
  data[0] = x + 0;
  data[1] = y + 0;
  data[2] = 0 - sign * y;
  data[3] = 0 + sign * x;
  return result;
}

/** The t for which (1, t) is an eigenvector of [a b; b d], with the eigenvalue a + t b. */
function jacobiTangent(a: number, b: number, d: number): number {
  if (b === 0) return 0;
  const half = (a - d) / 2;
  const root = Math.sqrt(half * half + b * b);
  return b / (half < 0 ? half - root : half + root);
}

/** One Jacobi rotation. `vectors` means nothing unless it is wanted. */
export function symeigOfTwo(
  matrix: Handle,
  wantsVectors: boolean,
): HermitianEigensystem | undefined {
  const a = element(matrix, 0, 0);
  const b = element(matrix, 1, 0);
  const d = element(matrix, 1, 1);
  if (Number.isNaN(a + b + d)) return undefined;
  const t = jacobiTangent(a, b, d);
  const first = a + t * b;
  const second = d - t * b;
  const values = column(matrix, Math.min(first, second), Math.max(first, second));
  if (!wantsVectors) return { values, vectors: values };
  const cosine = 1 / Math.sqrt(1 + t * t);
  const vectors =
    first <= second
      ? orthogonal(matrix, cosine, t * cosine, 1)
      : orthogonal(matrix, -t * cosine, cosine, -1);
  return { values, vectors };
}

/** One rotation from the left makes the matrix symmetric, and Jacobi's makes that diagonal. */
export function svdOfTwo(matrix: Handle, wantsVectors: boolean): ScaledSvd | undefined {
  const a = element(matrix, 0, 0);
  const b = element(matrix, 0, 1);
  const c = element(matrix, 1, 0);
  const d = element(matrix, 1, 1);
  const length = Math.sqrt((a + d) * (a + d) + (c - b) * (c - b));
  if (Number.isNaN(length)) return undefined;
  const cos = length === 0 ? 1 : (a + d) / length;
  const sin = length === 0 ? 0 : (c - b) / length;
  const top = cos * a + sin * c;
  const side = cos * b + sin * d;
  const bottom = cos * d - sin * b;
  // The trace is now `length`, so the larger eigenvalue is also the larger in size.
  const t = jacobiTangent(top, side, bottom);
  const isFirst = top + t * side >= bottom - t * side;
  const larger = isFirst ? top + t * side : bottom - t * side;
  if (larger === 0) return undefined;
  // The determinant gives the other without the cancellation that a graded matrix would suffer.
  const diagonal = Math.abs(a) > Math.abs(d) ? (a / larger) * d : (d / larger) * a;
  const smaller = diagonal - (b / larger) * c;
  const s = column(matrix, larger, Math.min(larger, Math.abs(smaller)));
  if (!wantsVectors) return { u: s, s, v: s, exponent: 0 };
  const cosine = 1 / Math.sqrt(1 + t * t);
  const x = isFirst ? cosine : -t * cosine;
  const y = isFirst ? t * cosine : cosine;
  const u = orthogonal(matrix, cos * x - sin * y, sin * x + cos * y, smaller < 0 ? -1 : 1);
  return { u, s, v: orthogonal(matrix, x, y, 1), exponent: 0 };
}

/** Writes the unit vector along (re + i·im, other) as column j, its larger element positive. */
function writeVector(to: Handle, j: number, re: number, im: number, other: number): void {
  const data = numbersOf(to);
  const square = re * re + im * im;
  const length = Math.sqrt(square + other * other);
  const isFirst = square >= other * other;
  const size = isFirst ? Math.sqrt(square) : Math.abs(other);
  const scale = other / (size * length);
  data[4 * j] = isFirst ? size / length : re * scale;
  data[4 * j + 1] = isFirst ? 0 : im * scale + 0;
  data[4 * j + 2] = isFirst ? re * scale + 0 : size / length;
  data[4 * j + 3] = isFirst ? 0 - im * scale : 0;
}

/** The right eigenvectors, where the first eigenvalue is d + re + i·im. */
function vectorsOfTwo(like: Handle, b: number, c: number, re: number, im: number): Handle {
  const vectors = uninitialized(like.type, 2, 2);
  writeVector(vectors, 0, re, im, c);
  if (im === 0) writeVector(vectors, 1, b, 0, -re);
  else writeVector(vectors, 1, re, -im, c);
  return vectors;
}

/** The quadratic formula, in the form that does not cancel. */
export function eigOfTwo(
  matrix: Handle,
  wantsLeft: boolean,
  wantsRight: boolean,
): Eigensystem | undefined {
  const a = element(matrix, 0, 0);
  const b = element(matrix, 0, 1);
  const c = element(matrix, 1, 0);
  const d = element(matrix, 1, 1);
  const half = (a - d) / 2;
  const discriminant = half * half + b * c;
  if (Number.isNaN(discriminant) || discriminant === 0) return undefined;
  const root = Math.sqrt(Math.abs(discriminant));
  const isReal = discriminant > 0;
  const re = !isReal ? half : half < 0 ? half - root : half + root;
  const im = isReal ? 0 : root;

  const values = uninitialized(complexTypeOf(matrix.type), 2, 1);
  const data = numbersOf(values);
  data[0] = isReal ? a + (b * c) / re : (a + d) / 2;
  data[1] = im;
  data[2] = isReal ? d - (b * c) / re : (a + d) / 2;
  data[3] = 0 - im;
  return {
    values,
    left: wantsLeft ? vectorsOfTwo(values, c, b, re, -im) : undefined,
    right: wantsRight ? vectorsOfTwo(values, b, c, re, im) : undefined,
  };
}
