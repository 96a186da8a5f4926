/** The order of the elements in each line. */
import { keysOf } from "../../core/calls.js";
import { type Dimension, dimensionOf } from "../../core/dimension.js";
import type { Field, Ordered } from "../../core/dtype.js";
import type { Handle } from "../../core/handle.js";
import { argumentError } from "../../core/options.js";
import { linesOf } from "../../ops/arrays/lines.js";
import { ranked, resultFor } from "../../ops/arrays/ranking.js";
import { checkOrdered } from "../../ops/order.js";
import { type Matrix, MatrixView } from "../classes.js";
import { defineMethods } from "../define.js";
import { type AnyView, dynamicResult, handleOf, resultLike } from "../handles.js";
import { checkIndexable, isSet } from "./lines.js";

/** Options of `argsort`, and of `sort` and its flavours. */
export interface SortOptions {
  /** Puts the greatest first. NaN is last either way. */
  descending?: boolean;
}

/** Options of `topK`. */
export interface TopKOptions {
  /** Takes the least elements rather than the greatest. */
  smallest?: boolean;
}

/** The result of `topK`. */
export interface TopK<
  T extends Field = "float64",
  R extends number = number,
  C extends number = number,
> {
  /** The chosen elements, best first. */
  readonly values: Matrix<T, R, C>;
  /** Where each is in its line. */
  readonly indices: Matrix<"int32", R, C>;
}

/** What `topK` of an R×C matrix gives, for each `Dimension`. */
interface Top<T extends Field, R extends number, C extends number> {
  all: TopK<T, number, 1>;
  rows: TopK<T, R, number>;
  cols: TopK<T, number, C>;
}

declare module "../classes.js" {
  interface MatrixView<T extends Field, R extends number, C extends number> {
    /**
     * The indices that sort each row, each column or (by default) the whole in column-major order.
     * It is stable, takes -0 for equal to 0, and puts NaN last.
     */
    argsort(
      this: Operand<Ordered>,
      dimension?: Dimension,
      options?: SortOptions,
    ): Matrix<"int32", R, C>;
    /**
     * The k greatest elements of each row, each column or (by default) the whole, in the order of
     * {@link argsort}. It selects them, and sorts little else.
     */
    topK<D extends Dimension = "all">(
      this: Operand<Ordered>,
      k: number,
      dimension?: D,
      options?: TopKOptions,
    ): Top<T, R, C>[D];
  }
}

/** The keys of {@link SortOptions}. */
export const SORT_OPTIONS = keysOf<SortOptions>({ descending: true });

/** A caller's lines, as columns that have an order and that int32 can index. */
export function rankableLines(operation: string, source: AnyView, dimension: Dimension): Handle {
  const a = handleOf(operation, source);
  checkOrdered(operation, a);
  checkIndexable(operation, { all: a.size, rows: a.ncols, cols: a.nrows }[dimension]);
  return linesOf(a, dimension);
}

defineMethods(MatrixView, {
  argsort: {
    options: SORT_OPTIONS,
    body(along: unknown, options: unknown) {
      const dimension = dimensionOf("argsort", along);
      const isDescending = isSet("argsort", options, "descending");
      const lines = rankableLines("argsort", this, dimension);
      const indices = ranked(lines, lines.nrows, dimension, { isDescending });
      return resultLike(this, indices.relaid(this.nrows, this.ncols, 1, this.nrows, 0));
    },
  },
  topK: {
    options: keysOf<TopKOptions>({ smallest: true }),
    body(k: number, along: unknown, options: unknown) {
      const dimension = dimensionOf("topK", along);
      const isDescending = !isSet("topK", options, "smallest");
      const lines = rankableLines("topK", this, dimension);
      if (!Number.isInteger(k) || k < 0 || k > lines.nrows) {
        throw argumentError("topK", "k", `an integer from 0 to ${lines.nrows}`, k);
      }
      const values = resultFor(lines.type, lines, k + 0, dimension);
      const indices = ranked(lines, k + 0, dimension, { isDescending }, values);
      return { values: dynamicResult(values), indices: dynamicResult(indices) };
    },
  },
});
