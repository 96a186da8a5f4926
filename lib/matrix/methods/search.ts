/** Positions of extrema, and reductions by a caller's function. */
import type { Field, Ordered, Scalar } from "../../core/dtype.js";
import { readElement } from "../../core/elements.js";
import { argumentError } from "../../core/options.js";
import { checkOrdered } from "../../ops/order.js";
import { Reduction } from "../../ops/reduce/kinds.js";
import { indexOfExtreme } from "../../ops/reduce/position.js";
import { MatrixView } from "../classes.js";
import { defineMethods } from "../define.js";
import { type AnyView, handleOf } from "../handles.js";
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
    /** The first least element in column-major order, or the first NaN; undefined if empty. */
    argmin(this: Operand<Ordered>): Located<T> | undefined;
    /** The first greatest element in column-major order, or the first NaN; undefined if empty. */
    argmax(this: Operand<Ordered>): Located<T> | undefined;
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
  argmin() {
    return locate("argmin", this, Reduction.Min);
  },
  argmax() {
    return locate("argmax", this, Reduction.Max);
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
