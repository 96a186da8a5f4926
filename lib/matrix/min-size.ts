/** The smaller of two sizes in a matrix's type, found by comparing their digits. */

type Order = "less" | "same" | "greater";

type CompareDigits<A extends string, B extends string> = A extends B
  ? "same"
  : "0123456789" extends `${string}${A}${string}${B}${string}`
    ? "less"
    : "greater";

/** The shorter number is less. Between two as long, the first digits that differ decide. */
type Compare<A, B, Sofar extends Order = "same"> = A extends `${infer DigitA}${infer RestA}`
  ? B extends `${infer DigitB}${infer RestB}`
    ? Compare<RestA, RestB, Sofar extends "same" ? CompareDigits<DigitA, DigitB> : Sofar>
    : "greater"
  : B extends ""
    ? Sofar
    : "less";

/** min(A, B) for two literals, and `number` otherwise. */
export type Min<A extends number, B extends number> = number extends A | B
  ? number
  : Compare<`${A}`, `${B}`> extends "greater"
    ? B
    : A;

/** A count K of values or vectors, which is in the type only if the matrix's sizes are. */
export type PartSize<Sizes extends number, K extends number> = number extends Sizes ? number : K;
