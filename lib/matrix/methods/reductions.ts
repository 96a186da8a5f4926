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
} from "../../core/dtype.js";
import { type Handle, numbersOf } from "../../core/handle.js";
import { argumentError, optionsOf } from "../../core/options.js";
import { runSync } from "../../native/task.js";
import { linesOf, unorderedLinesOf } from "../../ops/arrays/lines.js";
import { columnExtremesWithoutNaN, columnsWithoutNaN } from "../../ops/arrays/statistics.js";
import { checkOrdered } from "../../ops/order.js";
import { isOfMagnitudes, Reduction } from "../../ops/reduce/kinds.js";
import { columnMeans, mean } from "../../ops/reduce/means.js";
import { extremeOfRun, isShortRun, sumOfRun } from "../../ops/reduce/packed.js";
import { columnSpreads, covariance, type Spread, spreadOf } from "../../ops/reduce/spread.js";
import { columnTotalsNow, lineSumsOfRun, totalNow } from "../../ops/reduce/totals.js";
import { rounded } from "../../ops/scalars.js";
import {
  isSet,
  perLine,
  type Reduced,
  SKIP_OPTIONS,
  type SkipOptions,
  statisticTypeOf,
} from "../arrays/lines.js";
import { MatrixView } from "../classes.js";
import { defineMethods } from "../define.js";
import type { FloatOf } from "../floated.js";
import { type AnyView, handleOf, resultLike } from "../handles.js";

/** Options of `variance`, `std` and `covariance`. */
export interface VarianceOptions {
  /** The divisor is the number of observations less this. 1 by default. */
  ddof?: number;
}

declare module "../classes.js" {
  interface MatrixView<T extends Field, R extends number, C extends number> {
    /** The sum, which is pairwise or better. Integers wrap. */
    sum<D extends Dimension = "all">(dimension?: D, options?: SkipOptions): Reduced<T, R, C>[D];
    /** The product of the elements, taken in column-major order. Integers wrap. */
    product<D extends Dimension = "all">(dimension?: D): Reduced<T, R, C>[D];
    /** The arithmetic mean, summed pairwise in double precision or exactly; NaN of no elements. */
    mean<D extends Dimension = "all">(
      dimension?: D,
      options?: SkipOptions,
    ): Reduced<FloatOf<T>, R, C>[D];
    /**
     * The variance, which is real; NaN unless there are more elements than `ddof`. It takes two
     * passes in double precision, is 0 for constant data, and overflows only if its value does.
     */
    variance<D extends Dimension = "all">(
      dimension?: D,
      options?: VarianceOptions & SkipOptions,
    ): Reduced<RealOf<FloatOf<T>>, R, C>[D];
    /** The standard deviation: the square root of {@link variance}, even where that overflows. */
    std<D extends Dimension = "all">(
      dimension?: D,
      options?: VarianceOptions & SkipOptions,
    ): Reduced<RealOf<FloatOf<T>>, R, C>[D];
    /** The least element. NaN wins, and an empty matrix gives undefined. */
    min<D extends Dimension = "all">(
      this: Operand<Ordered>,
      dimension?: D,
      options?: SkipOptions,
    ): Reduced<T, R, C>[D] | undefined;
    /** The greatest element. NaN wins, and an empty matrix gives undefined. */
    max<D extends Dimension = "all">(
      this: Operand<Ordered>,
      dimension?: D,
      options?: SkipOptions,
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
const SPREAD_OPTIONS = [...VARIANCE_OPTIONS, ...SKIP_OPTIONS];

const sumOfLine = (line: Handle): Scalar => totalNow(Reduction.Sum, line);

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

/** A reduction of floating elements that leaves NaN out of each line. */
function withoutNaN(
  source: AnyView,
  a: Handle,
  dimension: Dimension,
  type: ElementType,
  reduceLine: (line: Handle) => Scalar,
): unknown {
  const totals = columnsWithoutNaN(unorderedLinesOf(a, dimension), type, reduceLine);
  return perLine(source, totals, type, dimension);
}

function extreme(
  operation: "min" | "max",
  source: AnyView,
  along: unknown,
  options: unknown,
): unknown {
  const skipsNaN = isSet(operation, options, "skipNaN");
  const a = handleOf(operation, source);
  checkOrdered(operation, a);
  const dimension = dimensionOf(operation, along);
  if (!skipsNaN || !a.type.isFloat || a.size === 0) return reduce(source, a, operation, dimension);
  const extremes = columnExtremesWithoutNaN(unorderedLinesOf(a, dimension), operation === "max");
  return perLine(source, extremes, a.type, dimension);
}

function spreadWithoutNaN(
  kind: Spread,
  source: AnyView,
  a: Handle,
  dimension: Dimension,
  ddof: number,
): unknown {
  return withoutNaN(source, a, dimension, realTypeOf(a.type), (line) => spreadOf(kind, line, ddof));
}

function spread(operation: Spread, source: AnyView, along: unknown, options: unknown): unknown {
  const dimension = dimensionOf(operation, along);
  const ddof = ddofOf(operation, options);
  const skipsNaN = isSet(operation, options, "skipNaN");
  const a = handleOf(operation, source);
  if (skipsNaN && a.type.isFloat) return spreadWithoutNaN(operation, source, a, dimension, ddof);
  if (dimension === "all") return rounded(a.type, spreadOf(operation, a, ddof));
  const spreads = columnSpreads(operation, linesOf(a, dimension), ddof);
  return perLine(source, spreads, realTypeOf(statisticTypeOf(a)), dimension);
}

defineMethods(MatrixView, {
  sum: {
    options: SKIP_OPTIONS,
    body(along: unknown, options: unknown) {
      const skipsNaN = options !== undefined && isSet("sum", options, "skipNaN");
      const a = handleOf("sum", this);
      const dimension = dimensionOf("sum", along);
      if (skipsNaN && a.type.isFloat) return withoutNaN(this, a, dimension, a.type, sumOfLine);
      if (!isShortRun(a)) return reduce(this, a, Reduction.Sum, dimension);
      if (dimension === "all") return sumOfRun(numbersOf(a), 0, 1, a.packedSize);
      return resultLike(this, lineSumsOfRun(a, dimension === "rows"));
    },
  },
  product(dimension: unknown) {
    const a = handleOf("product", this);
    return reduce(this, a, Reduction.Product, dimensionOf("product", dimension));
  },
  min: {
    options: SKIP_OPTIONS,
    body(dimension: unknown, options: unknown) {
      const a = handleOf("min", this);
      const isPlain = dimension === undefined && options === undefined && isShortRun(a);
      return isPlain ? extremeOfRun(a, -1) : extreme("min", this, dimension, options);
    },
  },
  max: {
    options: SKIP_OPTIONS,
    body(dimension: unknown, options: unknown) {
      const a = handleOf("max", this);
      const isPlain = dimension === undefined && options === undefined && isShortRun(a);
      return isPlain ? extremeOfRun(a, 1) : extreme("max", this, dimension, options);
    },
  },
  absMin(dimension: unknown) {
    const a = handleOf("absMin", this);
    return reduce(this, a, Reduction.AbsMin, dimensionOf("absMin", dimension));
  },
  absMax(dimension: unknown) {
    const a = handleOf("absMax", this);
    return reduce(this, a, Reduction.AbsMax, dimensionOf("absMax", dimension));
  },
  mean: {
    options: SKIP_OPTIONS,
    body(along: unknown, options: unknown) {
      const dimension = dimensionOf("mean", along);
      const skipsNaN = options !== undefined && isSet("mean", options, "skipNaN");
      const a = handleOf("mean", this);
      if (skipsNaN && a.type.isFloat) return withoutNaN(this, a, dimension, a.type, mean);
      if (dimension === "all") return rounded(a.type, mean(a));
      return perLine(this, columnMeans(linesOf(a, dimension)), statisticTypeOf(a), dimension);
    },
  },
  variance: {
    options: SPREAD_OPTIONS,
    body(dimension: unknown, options: unknown) {
      return spread("variance", this, dimension, options);
    },
  },
  std: {
    options: SPREAD_OPTIONS,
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
