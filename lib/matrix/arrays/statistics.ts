/** Quantiles, norms and running totals of each line, and correlations. */
import { type Dimension, dimensionOf } from "../../core/dimension.js";
import { type Field, type Ordered, type RealOf, realTypeOf } from "../../core/dtype.js";
import { argumentError } from "../../core/options.js";
import { unorderedLinesOf } from "../../ops/arrays/lines.js";
import { accumulated, differences } from "../../ops/arrays/running.js";
import {
  columnLogSumExps,
  columnNorms,
  columnQuantiles,
  correlation,
} from "../../ops/arrays/statistics.js";
import { checkOrdered } from "../../ops/order.js";
import { MatrixView } from "../classes.js";
import { defineMethods } from "../define.js";
import type { FloatOf } from "../floated.js";
import { type AnyView, dynamicResult, handleOf, resultLike } from "../handles.js";
import {
  isSet,
  perLine,
  type Reduced,
  SKIP_OPTIONS,
  type SkipOptions,
  statisticTypeOf,
} from "./lines.js";

declare module "../classes.js" {
  interface MatrixView<T extends Field, R extends number, C extends number> {
    /** The middle element, or the mean of the middle two: {@link quantile} at one half. */
    median<D extends Dimension = "all">(
      this: Operand<Ordered>,
      dimension?: D,
      options?: SkipOptions,
    ): Reduced<FloatOf<T>, R, C>[D];
    /**
     * The value at place q (n − 1) among n sorted elements, for q from 0 to 1, interpolated linearly.
     * It is found by selection. NaN wins, and no elements give NaN.
     */
    quantile<D extends Dimension = "all">(
      this: Operand<Ordered>,
      q: number,
      dimension?: D,
      options?: SkipOptions,
    ): Reduced<FloatOf<T>, R, C>[D];
    /**
     * The vector p-norm, with no spurious overflow or underflow. p is 2 by default. 0 counts the
     * elements that are not zero, and Infinity gives the greatest magnitude.
     */
    norms<D extends Dimension = "all">(
      dimension?: D,
      p?: number,
    ): Reduced<RealOf<FloatOf<T>>, R, C>[D];
    /** ln Σ eˣ, without overflow; -Infinity of no elements. */
    logSumExp<D extends Dimension = "all">(
      this: Operand<Ordered>,
      dimension?: D,
    ): Reduced<FloatOf<T>, R, C>[D];
    /**
     * Pearson's correlation of each pair of columns, with a row for each observation, at any scale.
     * NaN for a column that is constant.
     */
    correlation(): Matrix<FloatOf<T>, C, C>;
    /** The running sums along each row, each column or (by default) column-major order. */
    cumsum(dimension?: Dimension): Matrix<T, R, C>;
    /** The running products along each row, each column or (by default) column-major order. */
    cumprod(dimension?: Dimension): Matrix<T, R, C>;
    /**
     * Each element less the one before it, so that each row or column is shorter by one. By default
     * it goes in column-major order, and gives a column, or of a row a row.
     */
    diff(dimension?: Dimension): Matrix<T>;
  }
}

function quantile(
  operation: string,
  source: AnyView,
  q: unknown,
  along: unknown,
  options: unknown,
): unknown {
  if (typeof q !== "number" || !(q >= 0 && q <= 1)) {
    throw argumentError(operation, "q", "a number from 0 to 1", q);
  }
  const dimension = dimensionOf(operation, along);
  const skipsNaN = isSet(operation, options, "skipNaN");
  const a = handleOf(operation, source);
  checkOrdered(operation, a);
  const quantiles = columnQuantiles(unorderedLinesOf(a, dimension), q, skipsNaN);
  return perLine(source, quantiles, statisticTypeOf(a), dimension);
}

defineMethods(MatrixView, {
  median: {
    options: SKIP_OPTIONS,
    body(dimension: unknown, options: unknown) {
      return quantile("median", this, 0.5, dimension, options);
    },
  },
  quantile: {
    options: SKIP_OPTIONS,
    body(q: unknown, dimension: unknown, options: unknown) {
      return quantile("quantile", this, q, dimension, options);
    },
  },
  norms: {
    count: 2,
    body(along: unknown, p: unknown = 2) {
      const dimension = dimensionOf("norms", along);
      if (typeof p !== "number" || !(p >= 0)) {
        throw argumentError("norms", "p", "a number from 0 to Infinity", p);
      }
      const a = handleOf("norms", this);
      const norms = columnNorms(unorderedLinesOf(a, dimension), p);
      return perLine(this, norms, realTypeOf(statisticTypeOf(a)), dimension);
    },
  },
  logSumExp(along: unknown) {
    const dimension = dimensionOf("logSumExp", along);
    const a = handleOf("logSumExp", this);
    checkOrdered("logSumExp", a);
    const totals = columnLogSumExps(unorderedLinesOf(a, dimension));
    return perLine(this, totals, statisticTypeOf(a), dimension);
  },
  correlation() {
    return resultLike(this, correlation(handleOf("correlation", this)));
  },
  cumsum(along: unknown) {
    const dimension = dimensionOf("cumsum", along);
    return resultLike(this, accumulated(handleOf("cumsum", this), dimension, false));
  },
  cumprod(along: unknown) {
    const dimension = dimensionOf("cumprod", along);
    return resultLike(this, accumulated(handleOf("cumprod", this), dimension, true));
  },
  diff(along: unknown) {
    const dimension = dimensionOf("diff", along);
    return dynamicResult(differences(handleOf("diff", this), dimension));
  },
});
