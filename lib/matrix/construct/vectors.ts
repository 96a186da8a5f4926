/** DVector, SRVector and SCVector: constructors for matrices of one row or one column. */
import type { VecType } from "../../core/dimension.js";
import type { Field, Float, ScalarInput } from "../../core/dtype.js";
import type { Handle } from "../../core/handle.js";
import { choiceOption } from "../../core/options.js";
import type { RandomOptions } from "../../core/random.js";
import { dynamicResult, fixedResult, type Matrix } from "../classes.js";
import { type Definitions, methodOf } from "../define.js";
import type { LengthOf } from "../shapes.js";
import { builders, RANDOM_STORAGE_OPTIONS, STORAGE_OPTIONS } from "./builders.js";
import type { Bound, StorageOptions } from "./signatures.js";
import { countOf, type Values } from "./values.js";

/** A DMatrix of one column or one row. */
export type DVector<T extends Field = "float64"> = Matrix<T>;
/** An SMatrix of one row. */
export type SRVector<T extends Field, N extends number> = Matrix<T, 1, N>;
/** An SMatrix of one column. */
export type SCVector<T extends Field, N extends number> = Matrix<T, N, 1>;

/** A fixed row, a fixed column, or a vector that is oriented at run time. */
type Kind = VecType | "dynamic";

type Vector<K extends Kind, T extends Field, N extends number> = {
  row: SRVector<NoInfer<T>, N>;
  col: SCVector<NoInfer<T>, N>;
  dynamic: DVector<NoInfer<T>>;
}[K];

/** The last arguments. Only a DVector takes an orientation, which is "col" by default. */
type Last<K extends Kind, Options> = K extends "dynamic"
  ? [options?: Options] | [orientation: VecType | undefined, options?: Options]
  : [options?: Options];

/** The constructors of DVector, SRVector and SCVector. */
export interface VectorConstructors<K extends Kind> {
  /** A vector of zeros. */
  zeros<T extends Field = "float64", N extends number = number>(
    n: N,
    ...last: Last<K, StorageOptions<T>>
  ): Vector<K, T, N>;
  /** A vector of ones. */
  ones<T extends Field = "float64", N extends number = number>(
    n: N,
    ...last: Last<K, StorageOptions<T>>
  ): Vector<K, T, N>;
  /** A vector whose every element is `value`. */
  fromValue<T extends Field = "float64", N extends number = number>(
    value: ScalarInput<NoInfer<T>>,
    n: N,
    ...last: Last<K, StorageOptions<T>>
  ): Vector<K, T, N>;
  /** A copy of the values. */
  fromSlice<T extends Field = "float64", const List = unknown>(
    values: List & Values<T>,
    ...last: Last<K, StorageOptions<T>>
  ): Vector<K, T, LengthOf<List>>;
  /** Elements uniform on [lo, hi). The two parts of a complex element are drawn separately. */
  fromUniformRandom<T extends Field = "float64", N extends number = number>(
    lo: Bound<T>,
    hi: Bound<T>,
    n: N,
    ...last: Last<K, StorageOptions<T> & RandomOptions>
  ): Vector<K, T, N>;
  /** Normal elements. Each part of a complex element has half of the variance std². */
  fromNormalRandom<T extends Float = "float64", N extends number = number>(
    mean: ScalarInput<NoInfer<T>>,
    std: number,
    n: N,
    ...last: Last<K, StorageOptions<T> & RandomOptions>
  ): Vector<K, T, N>;
}

type Build = (nrows: unknown, ncols: unknown, options: unknown) => Handle;

function vectorConstructors<K extends Kind>(kind: K): VectorConstructors<K> {
  function make(operation: string, n: unknown, last: unknown[], build: Build): Matrix<Field> {
    const isOriented = kind === "dynamic" && (typeof last[0] !== "object" || last[1] !== undefined);
    const orientation = isOriented
      ? choiceOption(operation, "the orientation", last[0], ["col", "row"])
      : kind;
    const options = last[isOriented ? 1 : 0];
    const handle = orientation === "row" ? build(1, n, options) : build(n, 1, options);
    return kind === "dynamic" ? dynamicResult(handle) : fixedResult(handle);
  }
  /** What a constructor takes whose orientation or options come after `leading` arguments. */
  function after(leading: number, options = STORAGE_OPTIONS) {
    return { count: leading + (kind === "dynamic" ? 2 : 1), options, earliest: leading };
  }
  const table: Required<Definitions<VectorConstructors<Kind>, unknown>> = {
    zeros: { ...after(1), body: (n, ...last) => make("zeros", n, last, builders.zeros) },
    ones: { ...after(1), body: (n, ...last) => make("ones", n, last, builders.ones) },
    fromValue: {
      ...after(2),
      body: (value, n, ...last) =>
        make("fromValue", n, last, (r, c, options) => builders.fromValue(value, r, c, options)),
    },
    fromSlice: {
      ...after(1),
      body: (values, ...last) =>
        make("fromSlice", countOf("fromSlice", values), last, (r, c, options) =>
          builders.fromSlice("fromSlice", values, r, c, options),
        ),
    },
    fromUniformRandom: {
      ...after(3, RANDOM_STORAGE_OPTIONS),
      body: (lo, hi, n, ...last) =>
        make("fromUniformRandom", n, last, (r, c, options) =>
          builders.uniform(lo, hi, r, c, options),
        ),
    },
    fromNormalRandom: {
      ...after(3, RANDOM_STORAGE_OPTIONS),
      body: (mean, std, n, ...last) =>
        make("fromNormalRandom", n, last, (r, c, options) =>
          builders.normal(mean, std, r, c, options),
        ),
    },
  };
  const entries = Object.keys(table).map((name) => [name, methodOf(name, table)]);
  return Object.freeze(Object.fromEntries(entries));
}

/** Makes vectors that are sized and oriented at run time. */
export const DVector = vectorConstructors("dynamic");
/** Makes row vectors whose length is in their type. */
export const SRVector = vectorConstructors("row");
/** Makes column vectors whose length is in their type. */
export const SCVector = vectorConstructors("col");
