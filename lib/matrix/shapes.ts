/** Arithmetic on the sizes in a matrix's type. Whatever is not known there is `number`. */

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
