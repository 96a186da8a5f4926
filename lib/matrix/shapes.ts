/** Arithmetic on the sizes in a matrix's type. Whatever is not known there is `number`. */
import type { Min } from "./min-size.js";

type Digits = {
  "0": [];
  "1": [0];
  "2": [0, 0];
  "3": [0, 0, 0];
  "4": [0, 0, 0, 0];
  "5": [0, 0, 0, 0, 0];
  "6": [0, 0, 0, 0, 0, 0];
  "7": [0, 0, 0, 0, 0, 0, 0];
  "8": [0, 0, 0, 0, 0, 0, 0, 0];
  "9": [0, 0, 0, 0, 0, 0, 0, 0, 0];
};

type Tenfold<A extends 0[]> = [...A, ...A, ...A, ...A, ...A, ...A, ...A, ...A, ...A, ...A];

/** A tuple whose length is the decimal `Text`; an open array beyond three digits. */
type Tally<Text, Sofar extends 0[] = [], Read extends 0[] = []> = Text extends ""
  ? Sofar
  : Read["length"] extends 3
    ? 0[]
    : Text extends `${infer First extends keyof Digits}${infer Rest}`
      ? Tally<Rest, [...Tenfold<Sofar>, ...Digits[First]], [...Read, 0]>
      : 0[];

/** A + B, for literals below 1000. */
export type Sum<A extends number, B extends number> = [Tally<`${A}`>, Tally<`${B}`>] extends [
  infer First extends 0[],
  infer Second extends 0[],
]
  ? Extract<[...First, ...Second]["length"], number>
  : never;

type Repeated<A extends 0[], Count, Sofar extends 0[] = []> = Count extends [0, ...infer Rest]
  ? Repeated<A, Rest, [...Sofar, ...A]>
  : Sofar["length"];

/** The tally of a literal below 100, of which two multiply to a tuple that the compiler can hold. */
type ShortTally<N extends number> = `${N}` extends `${keyof Digits}${keyof Digits | ""}`
  ? Tally<`${N}`>
  : undefined;

/** A B, for literals below 100. */
export type Product<A extends number, B extends number> = [ShortTally<A>, ShortTally<B>] extends [
  infer First extends 0[],
  infer Second extends 0[],
]
  ? Extract<Repeated<First, Second>, number>
  : number;

/** What has a shape in its type. */
export interface Sized {
  /** The number of rows. */
  readonly nrows: number;
  /** The number of columns. */
  readonly ncols: number;
}

/**
 * `Size` if the context wants just that, and else `number`. So `let k = a.kron(b)` may be given a
 * matrix of another shape later, and `const k: SMatrix<T, 4, 4> = a.kron(b)` is checked.
 */
export type Asked<Wanted extends number, Size extends number> = number extends Wanted | Size
  ? number
  : [Size] extends [Wanted]
    ? Wanted
    : number;

/** The length of diagonal K of an R×C matrix, for literals below 1000. */
export type DiagonalLength<R extends number, C extends number, K extends number> = number extends
  R | C | K
  ? number
  : `${K}` extends `-${infer Below}`
    ? Min<Less<R, Below>, C>
    : Min<R, Less<C, `${K}`>>;

type Less<N extends number, Text> = Text extends "0"
  ? N
  : Tally<`${N}`> extends [...Tally<Text>, ...infer Rest]
    ? Rest["length"]
    : number;

/** `Start` plus the rows or columns of each matrix in a tuple. */
export type Total<
  Start extends number,
  Matrices extends readonly unknown[],
  Side extends "nrows" | "ncols",
> = Matrices extends readonly []
  ? Start
  : Matrices extends readonly [Record<Side, infer Size extends number>, ...infer Rest]
    ? Total<Sum<Start, Size>, Rest, Side>
    : number;

/** `Size` if `Known` is a literal, else `number`. */
export type LiteralLike<Known extends number, Size extends number> = number extends Known
  ? number
  : Size;

/** The number of values in an array or a vector. */
export type LengthOf<Values> = Values extends { nrows: infer R extends number; ncols: infer C }
  ? [C] extends [1]
    ? R
    : [R] extends [1]
      ? Extract<C, number>
      : number
  : Values extends { length: infer Length extends number }
    ? Length
    : number;

/** The item of an iterable. */
export type ItemOf<Items> = Items extends Iterable<infer Item> ? Item : never;
