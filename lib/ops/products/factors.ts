/** What matters of the factors in C ← alpha A B + beta C. */
import type { Complex } from "../../core/complex.js";
import type { Handle } from "../../core/handle.js";

/** A scalar of the matrices' dtype, or a number that it can hold. */
export type Factor = Complex | number | bigint;

/** Whether a factor is the given real number. */
export function isExactly(factor: Factor, value: number): boolean {
  return typeof factor === "object"
    ? factor.re === value && factor.im === 0
    : Number(factor) === value;
}

/** Whether a factor has no imaginary part. */
export function isReal(factor: Factor): boolean {
  return typeof factor !== "object" || factor.im === 0;
}

/** Whether B is the transpose or the adjoint of A, on the same storage. */
export function isGram(a: Handle, b: Handle): boolean {
  return (
    a.data === b.data &&
    a.offset === b.offset &&
    a.nrows === b.ncols &&
    a.rowStride === b.colStride &&
    a.colStride === b.rowStride
  );
}
