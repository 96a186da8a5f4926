/**
 * The square float64 products of geometry, written out. Each reads all its operands before it
 * writes, so they may overlap.
 */
import { TYPES } from "../../core/dtype.js";
import { Handle } from "../../core/handle.js";
import { pooledArray } from "../../native/pool.js";

const { float64 } = TYPES;

// prettier-ignore
function multiply2x2(a: Float64Array, b: Float64Array, c: Float64Array): void {
  const a00 = a[0], a10 = a[1];
  const a01 = a[2], a11 = a[3];
  const b00 = b[0], b10 = b[1];
  const b01 = b[2], b11 = b[3];
  c[0] = a00 * b00 + a01 * b10;
  c[1] = a10 * b00 + a11 * b10;
  c[2] = a00 * b01 + a01 * b11;
  c[3] = a10 * b01 + a11 * b11;
}

// prettier-ignore
function multiply3x3(a: Float64Array, b: Float64Array, c: Float64Array): void {
  const a00 = a[0], a10 = a[1], a20 = a[2];
  const a01 = a[3], a11 = a[4], a21 = a[5];
  const a02 = a[6], a12 = a[7], a22 = a[8];
  const b00 = b[0], b10 = b[1], b20 = b[2];
  const b01 = b[3], b11 = b[4], b21 = b[5];
  const b02 = b[6], b12 = b[7], b22 = b[8];
  c[0] = a00 * b00 + a01 * b10 + a02 * b20;
  c[1] = a10 * b00 + a11 * b10 + a12 * b20;
  c[2] = a20 * b00 + a21 * b10 + a22 * b20;
  c[3] = a00 * b01 + a01 * b11 + a02 * b21;
  c[4] = a10 * b01 + a11 * b11 + a12 * b21;
  c[5] = a20 * b01 + a21 * b11 + a22 * b21;
  c[6] = a00 * b02 + a01 * b12 + a02 * b22;
  c[7] = a10 * b02 + a11 * b12 + a12 * b22;
  c[8] = a20 * b02 + a21 * b12 + a22 * b22;
}

// prettier-ignore
function multiply4x4(a: Float64Array, b: Float64Array, c: Float64Array): void {
  const a00 = a[0], a10 = a[1], a20 = a[2], a30 = a[3];
  const a01 = a[4], a11 = a[5], a21 = a[6], a31 = a[7];
  const a02 = a[8], a12 = a[9], a22 = a[10], a32 = a[11];
  const a03 = a[12], a13 = a[13], a23 = a[14], a33 = a[15];
  const b00 = b[0], b10 = b[1], b20 = b[2], b30 = b[3];
  const b01 = b[4], b11 = b[5], b21 = b[6], b31 = b[7];
  const b02 = b[8], b12 = b[9], b22 = b[10], b32 = b[11];
  const b03 = b[12], b13 = b[13], b23 = b[14], b33 = b[15];
  c[0] = a00 * b00 + a01 * b10 + a02 * b20 + a03 * b30;
  c[1] = a10 * b00 + a11 * b10 + a12 * b20 + a13 * b30;
  c[2] = a20 * b00 + a21 * b10 + a22 * b20 + a23 * b30;
  c[3] = a30 * b00 + a31 * b10 + a32 * b20 + a33 * b30;
  c[4] = a00 * b01 + a01 * b11 + a02 * b21 + a03 * b31;
  c[5] = a10 * b01 + a11 * b11 + a12 * b21 + a13 * b31;
  c[6] = a20 * b01 + a21 * b11 + a22 * b21 + a23 * b31;
  c[7] = a30 * b01 + a31 * b11 + a32 * b21 + a33 * b31;
  c[8] = a00 * b02 + a01 * b12 + a02 * b22 + a03 * b32;
  c[9] = a10 * b02 + a11 * b12 + a12 * b22 + a13 * b32;
  c[10] = a20 * b02 + a21 * b12 + a22 * b22 + a23 * b32;
  c[11] = a30 * b02 + a31 * b12 + a32 * b22 + a33 * b32;
  c[12] = a00 * b03 + a01 * b13 + a02 * b23 + a03 * b33;
  c[13] = a10 * b03 + a11 * b13 + a12 * b23 + a13 * b33;
  c[14] = a20 * b03 + a21 * b13 + a22 * b23 + a23 * b33;
  c[15] = a30 * b03 + a31 * b13 + a32 * b23 + a33 * b33;
}

/** Whether a handle is packed n×n float64, in an array that still holds it. */
function isPacked(a: Handle, n: number): boolean {
  return a.nrows === n && a.packedSize === n * n && a.isAlive;
}

function multiplyPacked(a: Handle, b: Handle, c: Handle): Handle {
  const left = a.data as Float64Array;
  const right = b.data as Float64Array;
  const product = c.data as Float64Array;
  if (a.nrows === 4) multiply4x4(left, right, product);
  else if (a.nrows === 3) multiply3x3(left, right, product);
  else multiply2x2(left, right, product);
  return c;
}

function freshSquare(n: number): Handle {
  return new Handle(pooledArray(float64, n * n), float64, n, n);
}

/** A B in `into`, or else in a new matrix from the pool, if all are packed and of order 2 to 4. */
export function unrolledProduct(a: Handle, b: Handle, into?: Handle): Handle | undefined {
  const n = a.nrows;
  if (n > 4 || n < 2 || !isPacked(a, n) || !isPacked(b, n)) return undefined;
  if (into === undefined) return multiplyPacked(a, b, freshSquare(n));
  return isPacked(into, n) ? multiplyPacked(a, b, into) : undefined;
}
