/** The types of the methods that combine each element with a scalar, or with one of an operand. */
import type { Field, RealOf, ScalarInput } from "../../core/dtype.js";
import type { Matrix, Operand } from "../classes.js";
import type { FloatOf } from "../floated.js";
import type { Sized } from "../shapes.js";
import type { BroadcastOptions, OfOrdered, OfRealFloat } from "./signatures.js";

/** What each kind of method takes and gives. expr.ts adds the kind "lazy". */
export interface Kinds<T extends Field, R extends number, C extends number> {
  eager: { takes: Operand<T, R, C>; gives: Matrix<T, R, C> };
  mask: { takes: Operand<T, R, C>; gives: Matrix<"int8", R, C> };
}

type Kind = keyof Kinds<Field, number, number>;

/** The dtypes of means and singular values. For a real T each is T, which generic code cannot see. */
type Alike<T extends Field> = T | FloatOf<T> | RealOf<T> | RealOf<FloatOf<T>>;

/** The sizes that can be broadcast with N. */
type Fitting<N extends number> = [N] extends [1] ? number : N | 1;

/** The size that results. */
type Joint<N extends number, M extends number> = [N] extends [1] ? M : N;

/**
 * The further signatures of an operator that gives a new value, for receivers that are `Of`. They
 * have no docs, so an editor shows that of the operator's own first signature.
 */
export interface Further<
  T extends Field,
  R extends number,
  C extends number,
  K extends Kind,
  Of = unknown,
> {
  call<Self extends Of>(
    this: Self,
    b: Kinds<T, R | 1, C | 1>[K]["takes"],
    options: { broadcast: true },
  ): Kinds<T, R, C>[K]["gives"];
  call(
    this: OfRealFloat,
    b: Kinds<Alike<T>, R, C>[K]["takes"],
    options?: BroadcastOptions,
  ): Kinds<T, R, C>[K]["gives"];
  call(
    this: OfRealFloat,
    b: Kinds<Alike<T>, R | 1, C | 1>[K]["takes"],
    options: { broadcast: true },
  ): Kinds<T, R, C>[K]["gives"];
  call<Self extends Of & Sized, B extends Sized>(
    this: Self,
    b: B & Kinds<T, Fitting<Self["nrows"]>, Fitting<Self["ncols"]>>[K]["takes"],
    options: { broadcast: true },
  ): Kinds<T, Joint<Self["nrows"], B["nrows"]>, Joint<Self["ncols"], B["ncols"]>>[K]["gives"];
}

interface Arithmetic<Other, Result> {
  /** Adds b, element by element. It gives a new value, and leaves this one as it is. */
  add<Self>(this: Self, b: Other, options?: BroadcastOptions): Result;
  /** Subtracts b, element by element. It gives a new value, and leaves this one as it is. */
  sub<Self>(this: Self, b: Other, options?: BroadcastOptions): Result;
  /** Multiplies by b, element by element. It gives a new value, and leaves this one as it is. */
  mul<Self>(this: Self, b: Other, options?: BroadcastOptions): Result;
  /** Divides by b, into a new value. Integers truncate, and a zero divisor throws. */
  div<Self>(this: Self, b: Other, options?: BroadcastOptions): Result;
  /** The lesser of each element and b's, as a new value. NaN wins, and -0 is below 0. */
  minimum<Self extends OfOrdered>(this: Self, b: Other, options?: BroadcastOptions): Result;
  /** The greater of each element and b's, as a new value. NaN wins, and -0 is below 0. */
  maximum<Self extends OfOrdered>(this: Self, b: Other, options?: BroadcastOptions): Result;
}

/** The operators that give a matrix or an expression. */
export type Operators<
  T extends Field,
  R extends number,
  C extends number,
  K extends Kind,
> = Arithmetic<ScalarInput<T> | Kinds<T, R, C>[K]["takes"], Kinds<T, R, C>[K]["gives"]> &
  Record<"add" | "sub" | "mul" | "div", Further<T, R, C, K>["call"]> &
  Record<"minimum" | "maximum", Further<T, R, C, K, OfOrdered>["call"]>;

interface Relations<Other, Result> {
  /** The mask of where an element is less than b's. NaN is not. */
  lt<Self extends OfOrdered>(this: Self, b: Other, options?: BroadcastOptions): Result;
  /** The mask of where an element is at most b's. NaN is not. */
  le<Self extends OfOrdered>(this: Self, b: Other, options?: BroadcastOptions): Result;
  /** The mask of where an element is greater than b's. NaN is not. */
  gt<Self extends OfOrdered>(this: Self, b: Other, options?: BroadcastOptions): Result;
  /** The mask of where an element is at least b's. NaN is not. */
  ge<Self extends OfOrdered>(this: Self, b: Other, options?: BroadcastOptions): Result;
  /** The mask of where an element equals b's. NaN equals nothing, and -0 equals 0. */
  eq<Self>(this: Self, b: Other, options?: BroadcastOptions): Result;
  /** The mask of where an element differs from b's. NaN differs from everything. */
  ne<Self>(this: Self, b: Other, options?: BroadcastOptions): Result;
  /** The mask of where neither this nor b is zero. */
  and<Self>(this: Self, b: Other, options?: BroadcastOptions): Result;
  /** The mask of where this or b is not zero. */
  or<Self>(this: Self, b: Other, options?: BroadcastOptions): Result;
}

/** The operators that give a mask. */
export type Tests<T extends Field, R extends number, C extends number> = Relations<
  ScalarInput<T> | Operand<T, R, C>,
  Matrix<"int8", R, C>
> &
  Record<"eq" | "ne" | "and" | "or", Further<T, R, C, "mask">["call"]> &
  Record<"lt" | "le" | "gt" | "ge", Further<T, R, C, "mask", OfOrdered>["call"]>;

/** The operators that work in place. */
export interface Assignments<Other> {
  /** Adds b, element by element. In place: overwrites this matrix, and returns it. */
  addAssign<Self>(this: Self, b: Other, options?: BroadcastOptions): Self;
  /** Subtracts b, element by element. In place: overwrites this matrix, and returns it. */
  subAssign<Self>(this: Self, b: Other, options?: BroadcastOptions): Self;
  /** Multiplies by b, element by element. In place: overwrites this matrix, and returns it. */
  mulAssign<Self>(this: Self, b: Other, options?: BroadcastOptions): Self;
  /** Divides by b, as `div` does. In place: overwrites this matrix, and returns it. */
  divAssign<Self>(this: Self, b: Other, options?: BroadcastOptions): Self;
}

/** Their further signatures. None stretches its receiver. */
export interface FurtherInPlace<T extends Field, R extends number, C extends number> {
  call<Self>(this: Self, b: Operand<T, R | 1, C | 1>, options: { broadcast: true }): Self;
  call<Self extends OfRealFloat>(
    this: Self,
    b: Operand<Alike<T>, R, C>,
    options?: BroadcastOptions,
  ): Self;
  call<Self extends OfRealFloat>(
    this: Self,
    b: Operand<Alike<T>, R | 1, C | 1>,
    options: { broadcast: true },
  ): Self;
}
