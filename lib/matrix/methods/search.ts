/** Positions of extrema, and reductions by a caller's function. */
import { type Dimension, dimensionOf } from "../../core/dimension.js";
import type { Field, Ordered, Scalar } from "../../core/dtype.js";
import { readElement } from "../../core/elements.js";
import { argumentError } from "../../core/options.js";
import { ranked } from "../../ops/arrays/ranking.js";
import { checkOrdered } from "../../ops/order.js";
import { Reduction } from "../../ops/reduce/kinds.js";
import { indexOfExtreme } from "../../ops/reduce/position.js";
import type { Reduced } from "../arrays/lines.js";
import { rankableLines } from "../arrays/ranking.js";
import { MatrixView } from "../classes.js";
import { defineMethods } from "../define.js";
import { type AnyView, handleOf, resultLike } from "../handles.js";
import { checkUnchanged } from "../ownership.js";

/** An element and where it is. */
export interface Located<T extends Field = "float64"> {
  /** Its row. */
  row: number;
  /** Its column. */
  col: number;
  /** The element. */
  value: Scalar<T>;
}

declare module "../classes.js" {
  interface MatrixView<T extends Field, R extends number, C extends number> {
    /** Where in each row or column its first least element or first NaN is; -1 if it is empty. */
    argmin<D extends "rows" | "cols">(
      this: Operand<Ordered>,
      dimension: D,
    ): Reduced<"int32", R, C>[D];
    /** The first least element in column-major order, or the first NaN; undefined if empty. */
    argmin(this: Operand<Ordered>, dimension?: "all"): Located<T> | undefined;
    /** Either of the other two, for a dimension that is known only at run time. */
    argmin(this: Operand<Ordered>, dimension: Dimension): Located<T> | Matrix<"int32"> | undefined;
    /** Where in each row or column its first greatest element or first NaN is; -1 if it is empty. */
    argmax<D extends "rows" | "cols">(
      this: Operand<Ordered>,
      dimension: D,
    ): Reduced<"int32", R, C>[D];
    /** The first greatest element in column-major order, or the first NaN; undefined if empty. */
    argmax(this: Operand<Ordered>, dimension?: "all"): Located<T> | undefined;
    /** Either of the other two, for a dimension that is known only at run time. */
    argmax(this: Operand<Ordered>, dimension: Dimension): Located<T> | Matrix<"int32"> | undefined;
    /** The first element with the least key, or with a key of NaN; undefined if empty. */
    minByKey(key: (value: Scalar<T>) => number | bigint): Scalar<T> | undefined;
    /** The first element with the greatest key, or with a key of NaN; undefined if empty. */
    maxByKey(key: (value: Scalar<T>) => number | bigint): Scalar<T> | undefined;
    /** Passes an accumulator through `step` with each element, in column-major order. */
    fold<A>(initial: A, step: (accumulator: A, value: Scalar<T>) => A): A;
    /** {@link fold} with each element's row and column. */
    foldIndexed<A>(
      initial: A,
      step: (accumulator: A, i: number, j: number, value: Scalar<T>) => A,
    ): A;
  }
}

type Callback = (...args: unknown[]) => unknown;

function callbackOf(operation: string, value: unknown): Callback {
  if (typeof value === "function") return value as Callback;
  throw argumentError(operation, "the callback", "a function", value);
}

function locate(operation: string, source: AnyView, kind: Reduction): Located<Field> | undefined {
  const a = handleOf(operation, source);
  checkOrdered(operation, a);
  if (a.size === 0) return undefined;
  const index = indexOfExtreme(kind, a);
  const row = index % a.nrows;
  const col = (index - row) / a.nrows;
  return { row, col, value: readElement(a, row, col) };
}

function locateAlong(operation: string, source: AnyView, kind: Reduction, along: unknown): unknown {
  const dimension = dimensionOf(operation, along);
  if (dimension === "all") return locate(operation, source, kind);
  const order = { isDescending: kind === Reduction.Max, putsNaNFirst: true };
  return resultLike(
    source,
    ranked(rankableLines(operation, source, dimension), 1, dimension, order),
  );
}

/** Visits the elements in column-major order, and stops if `visit` takes their storage away. */
function forEach(
  operation: string,
  source: AnyView,
  visit: (value: Scalar, i: number, j: number) => void,
): void {
  const a = handleOf(operation, source);
  if (a.size === 0) return;
  for (let j = 0; j < a.ncols; j++) {
    for (let i = 0; i < a.nrows; i++) {
      checkUnchanged(operation, source, a);
      visit(readElement(a, i, j), i, j);
    }
  }
}

function extremeByKey(
  operation: string,
  source: AnyView,
  callback: unknown,
  isMax: boolean,
): Scalar | undefined {
  const keyOf = callbackOf(operation, callback);
  let best: Scalar | undefined;
  let bestKey: number | bigint = 0;
  forEach(operation, source, (value) => {
    const key = keyOf(value);
    if (typeof key !== "number" && typeof key !== "bigint") {
      throw argumentError(operation, "each key", "a number or a bigint", key);
    }
    const isNoBetter = Number.isNaN(bestKey) || (isMax ? key <= bestKey : key >= bestKey);
    if (best !== undefined && isNoBetter) return;
    best = value;
    bestKey = key;
  });
  return best;
}

defineMethods(MatrixView, {
  argmin(dimension: unknown) {
    if (dimension === undefined) return locate("argmin", this, Reduction.Min);
    return locateAlong("argmin", this, Reduction.Min, dimension);
  },
  argmax(dimension: unknown) {
    if (dimension === undefined) return locate("argmax", this, Reduction.Max);
    return locateAlong("argmax", this, Reduction.Max, dimension);
  },
  minByKey(key: unknown) {
    return extremeByKey("minByKey", this, key, false);
  },
  maxByKey(key: unknown) {
    return extremeByKey("maxByKey", this, key, true);
  },
  fold(initial: unknown, callback: unknown) {
    const step = callbackOf("fold", callback);
    let accumulator = initial;
    forEach("fold", this, (value) => (accumulator = step(accumulator, value)));
    return accumulator;
  },
  foldIndexed(initial: unknown, callback: unknown) {
    const step = callbackOf("foldIndexed", callback);
    let accumulator = initial;
    forEach("foldIndexed", this, (value, i, j) => (accumulator = step(accumulator, i, j, value)));
    return accumulator;
  },
});
