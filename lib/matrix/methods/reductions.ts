/** Sums, statistics and extrema, of a whole matrix or of each row or column. */
import { keysOf } from "../../core/calls.js";
import { type Dimension, dimensionOf } from "../../core/dimension.js";
import {
  type ElementType,
  type Field,
  type Ordered,
  type RealOf,
  realTypeOf,
  type Scalar,
  TYPES,
} from "../../core/dtype.js";
import { type Handle, numbersOf } from "../../core/handle.js";
import { argumentError, optionsOf } from "../../core/options.js";
import { runSync } from "../../native/task.js";
import { checkOrdered } from "../../ops/order.js";
import { isOfMagnitudes, Reduction } from "../../ops/reduce/kinds.js";
import { columnMeans, mean } from "../../ops/reduce/means.js";
import { extremeOfRun, isShortRun, sumOfRun } from "../../ops/reduce/packed.js";
import { columnSpreads, covariance, type Spread, spreadOf } from "../../ops/reduce/spread.js";
import { columnTotalsNow, lineSumsOfRun, totalNow } from "../../ops/reduce/totals.js";
import { rounded } from "../../ops/scalars.js";
import { convertedNow } from "../../ops/structure/convert.js";
import { type Matrix, MatrixView } from "../classes.js";
import { defineMethods } from "../define.js";
import type { FloatOf } from "../floated.js";
import { type AnyView, handleOf, resultLike } from "../handles.js";

/** What a reduction of an R×C matrix to dtype T gives, for each `Dimension`. */
export interface Reduced<T extends Field, R extends number, C extends number> {
  /** One value for the whole matrix. */
  all: Scalar<T>;
  /** One value for each row. */
  rows: Matrix<T, R, 1>;
  /** One value for each column. */
  cols: Matrix<T, 1, C>;
}

/** Options of `variance`, `std` and `covariance`. */
export interface VarianceOptions {
  /** The divisor is the number of observations less this. 1 by default. */
  ddof?: number;
}

declare module "../classes.js" {
  interface MatrixView<T extends Field, R extends number, C extends number> {
    /** The sum, which is pairwise or better. Integers wrap. */
    sum<D extends Dimension = "all">(dimension?: D): Reduced<T, R, C>[D];
    /** The product of the elements, taken in column-major order. Integers wrap. */
    product<D extends Dimension = "all">(dimension?: D): Reduced<T, R, C>[D];
    /** The arithmetic mean, summed pairwise in double precision or exactly; NaN of no elements. */
    mean<D extends Dimension = "all">(dimension?: D): Reduced<FloatOf<T>, R, C>[D];
    /**
     * The variance, which is real; NaN unless there are more elements than `ddof`. It takes two
     * passes in double precision, is 0 for constant data, and overflows only if its value does.
     */
    variance<D extends Dimension = "all">(
      dimension?: D,
      options?: VarianceOptions,
    ): Reduced<RealOf<FloatOf<T>>, R, C>[D];
    /** The standard deviation: the square root of {@link variance}, even where that overflows. */
    std<D extends Dimension = "all">(
      dimension?: D,
      options?: VarianceOptions,
    ): Reduced<RealOf<FloatOf<T>>, R, C>[D];
    /** The least element. NaN wins, and an empty matrix gives undefined. */
    min<D extends Dimension = "all">(
      this: Operand<Ordered>,
      dimension?: D,
    ): Reduced<T, R, C>[D] | undefined;
    /** The greatest element. NaN wins, and an empty matrix gives undefined. */
    max<D extends Dimension = "all">(
      this: Operand<Ordered>,
      dimension?: D,
    ): Reduced<T, R, C>[D] | undefined;
    /** The least magnitude. NaN wins, and an empty matrix gives undefined. */
    absMin<D extends Dimension = "all">(dimension?: D): Reduced<RealOf<T>, R, C>[D] | undefined;
    /** The greatest magnitude. NaN wins, and an empty matrix gives undefined. */
    absMax<D extends Dimension = "all">(dimension?: D): Reduced<RealOf<T>, R, C>[D] | undefined;
    /**
     * The covariance of each pair of columns, with a row for each observation. The columns are
     * centred as for {@link variance}, and multiplied in double precision as by `matmul`.
     */
    covariance(options?: VarianceOptions): Matrix<FloatOf<T>, C, C>;
  }
}

const VARIANCE_OPTIONS = keysOf<VarianceOptions>({ ddof: true });

/** The handle whose columns are the lines that a dimension names. */
function linesOf(a: Handle, dimension: Dimension): Handle {
  return dimension === "rows" ? a.transposed() : a;
}

/** The matrix of dtype `type` for a row that has a total for each line. */
function perLine(
  source: AnyView,
  totals: Handle,
  type: ElementType,
  dimension: Dimension,
): AnyView {
  const row = totals.type === type ? totals : convertedNow(totals, type);
  return resultLike(source, dimension === "rows" ? row.relaid(row.ncols, 1, 1, row.ncols, 0) : row);
}

function reduce(source: AnyView, a: Handle, kind: Reduction, dimension: Dimension): unknown {
  if (a.size === 0 && kind !== Reduction.Sum && kind !== Reduction.Product) return undefined;
  if (dimension === "all") return rounded(a.type, totalNow(kind, a));
  const type = isOfMagnitudes(kind) ? realTypeOf(a.type) : a.type;
  return perLine(source, columnTotalsNow(kind, linesOf(a, dimension)), type, dimension);
}

function ddofOf(operation: string, options: unknown): number {
  if (options === undefined) return 1;
  const { ddof = 1 } = optionsOf(operation, options);
  if (typeof ddof === "number" && ddof >= 0 && ddof < Infinity) return ddof;
  throw argumentError(operation, "ddof", "a finite non-negative number", ddof);
}

function statisticTypeOf({ type }: Handle): ElementType {
  return type.isFloat ? type : TYPES.float64;
}

function spread(operation: Spread, source: AnyView, along: unknown, options: unknown): unknown {
  const dimension = dimensionOf(operation, along);
  const ddof = ddofOf(operation, options);
  const a = handleOf(operation, source);
  if (dimension === "all") return rounded(a.type, spreadOf(operation, a, ddof));
  const spreads = columnSpreads(operation, linesOf(a, dimension), ddof);
  return perLine(source, spreads, realTypeOf(statisticTypeOf(a)), dimension);
}

defineMethods(MatrixView, {
  sum(along: unknown) {
    const a = handleOf("sum", this);
    const dimension = dimensionOf("sum", along);
    if (!isShortRun(a)) return reduce(this, a, Reduction.Sum, dimension);
    if (dimension === "all") return sumOfRun(numbersOf(a), 0, 1, a.packedSize);
    return resultLike(this, lineSumsOfRun(a, dimension === "rows"));
  },
  product(dimension: unknown) {
    const a = handleOf("product", this);
    return reduce(this, a, Reduction.Product, dimensionOf("product", dimension));
  },
  min(dimension: unknown) {
    const a = handleOf("min", this);
    if (dimension === undefined && isShortRun(a)) return extremeOfRun(a, -1);
    checkOrdered("min", a);
    return reduce(this, a, Reduction.Min, dimensionOf("min", dimension));
  },
  max(dimension: unknown) {
    const a = handleOf("max", this);
    if (dimension === undefined && isShortRun(a)) return extremeOfRun(a, 1);
    checkOrdered("max", a);
    return reduce(this, a, Reduction.Max, dimensionOf("max", dimension));
  },
  absMin(dimension: unknown) {
    const a = handleOf("absMin", this);
    return reduce(this, a, Reduction.AbsMin, dimensionOf("absMin", dimension));
  },
  absMax(dimension: unknown) {
    const a = handleOf("absMax", this);
    return reduce(this, a, Reduction.AbsMax, dimensionOf("absMax", dimension));
  },
  mean(along: unknown) {
    const dimension = dimensionOf("mean", along);
    const a = handleOf("mean", this);
    if (dimension === "all") return rounded(a.type, mean(a));
    return perLine(this, columnMeans(linesOf(a, dimension)), statisticTypeOf(a), dimension);
  },
  variance: {
    options: VARIANCE_OPTIONS,
    body(dimension: unknown, options: unknown) {
      return spread("variance", this, dimension, options);
    },
  },
  std: {
    options: VARIANCE_OPTIONS,
    body(dimension: unknown, options: unknown) {
      return spread("std", this, dimension, options);
    },
  },
  covariance: {
    options: VARIANCE_OPTIONS,
    body(options: unknown) {
      const ddof = ddofOf("covariance", options);
      return resultLike(this, runSync(covariance(handleOf("covariance", this), ddof)));
    },
  },
});
