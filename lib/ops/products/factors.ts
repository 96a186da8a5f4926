/** The alpha and beta of C ← alpha A B + beta C. */
import type { Complex } from "../../core/complex.js";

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
