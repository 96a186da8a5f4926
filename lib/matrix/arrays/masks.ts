/** Comparisons, logic, and selection by masks. */
import { checkCall } from "../../core/calls.js";
import { checkSameType, shapeError } from "../../core/checks.js";
import { type Complex, isComplex } from "../../core/complex.js";
import { type Dimension, dimensionOf } from "../../core/dimension.js";
import { type ElementType, type Field, type ScalarInput, TYPES } from "../../core/dtype.js";
import { toScalar } from "../../core/elements.js";
import { DTypeError } from "../../core/errors.js";
import { Handle, numbersOf } from "../../core/handle.js";
import { listOf } from "../../core/lists.js";
import { argumentError } from "../../core/options.js";
import { expected } from "../../core/wording.js";
import { uninitialized } from "../../native/memory.js";
import { linesOf } from "../../ops/arrays/lines.js";
import {
  chooseInto,
  comparedWithZero,
  finiteMask,
  marked,
  nonzeroCounts,
  nonzeroPositions,
  overwriteWhere,
  type Relation,
  type Source,
} from "../../ops/arrays/masks.js";
import { checkOrdered } from "../../ops/order.js";
import { selectedNow } from "../../ops/structure/gather.js";
import { type Matrix, MatrixView, MatrixViewMut, type Operand } from "../classes.js";
import { defineMethods, type Shared } from "../define.js";
import {
  BROADCAST_OPTIONS,
  broadcastOption,
  checkConforms,
  jointLayout,
  type Layout,
} from "../elementwise/operands.js";
import type { Tests } from "../elementwise/operators.js";
import type { BroadcastOptions } from "../elementwise/signatures.js";
import { type AnyView, dynamicResult, handleOf, resultLike } from "../handles.js";
import { checkIndexable, perLine } from "./lines.js";

/** An int8 matrix of 0 and 1. As an argument, any element that is not 0 counts as 1. */
export type Mask<R extends number = number, C extends number = number> = Matrix<"int8", R, C>;

/** What `any` and `all` of an R×C matrix give, for each `Dimension`. */
export interface Tested<R extends number, C extends number> {
  /** The answer for the whole matrix. */
  all: boolean;
  /** The answer for each row. */
  rows: Mask<R, 1>;
  /** The answer for each column. */
  cols: Mask<1, C>;
}

/** What `countNonzero` of an R×C matrix gives, for each `Dimension`. */
export interface Counted<R extends number, C extends number> {
  /** The count for the whole matrix. */
  all: number;
  /** The count for each row. */
  rows: Matrix<"int32", R, 1>;
  /** The count for each column. */
  cols: Matrix<"int32", 1, C>;
}

/** A mark for each of N lines: a row or column mask, or an array. */
type Marks<N extends number> =
  Operand<"int8", N, 1> | Operand<"int8", 1, N> | ArrayLike<boolean | number>;

declare module "../classes.js" {
  interface MatrixView<T extends Field, R extends number, C extends number> extends Tests<T, R, C> {
    /** The mask of the elements that are zero. */
    not(): Mask<R, C>;
    /** The mask of the elements that are NaN, in either part. */
    nanMask(): Mask<R, C>;
    /** The mask of the elements that are neither NaN nor infinite, in either part. */
    finiteMask(): Mask<R, C>;
    /** Whether some element is not zero. NaN is not zero. */
    any<D extends Dimension = "all">(dimension?: D): Tested<R, C>[D];
    /** Whether no element is zero. True of no elements. */
    all<D extends Dimension = "all">(dimension?: D): Tested<R, C>[D];
    /** How many elements are not zero. */
    countNonzero<D extends Dimension = "all">(dimension?: D): Counted<R, C>[D];
    /** The column-major indices of the elements that are not zero, ascending, as a column. */
    nonzero(): Matrix<"int32", number, 1>;
    /** A copy of the rows that a vector marks. */
    filterRows(mask: Marks<R>): Matrix<T, number, C>;
    /** A copy of the columns that a vector marks. */
    filterCols(mask: Marks<C>): Matrix<T, R, number>;
  }
  interface MatrixViewMut<T extends Field, R extends number, C extends number> {
    /** Overwrites the elements that the mask marks with a scalar, or with those of a matrix. */
    setWhere(
      mask: Operand<"int8", R, C>,
      value: ScalarInput<T> | Operand<T, R, C>,
      options?: BroadcastOptions,
    ): this;
    /** The same, with a single row or column of the mask or the values repeated to this shape. */
    setWhere(
      mask: Operand<"int8", R | 1, C | 1>,
      value: ScalarInput<T> | Operand<T, R | 1, C | 1>,
      options: { broadcast: true },
    ): this;
  }
}

function maskOf(operation: string, value: unknown): Handle {
  const mask = handleOf(operation, value, "the mask");
  if (mask.type === TYPES.int8) return mask;
  const got = `${mask.type.name}; make one with a comparison, such as ne(0)`;
  throw new DTypeError(expected(operation, "an int8 mask", got));
}

/** A caller's matrix or scalar. A complex scalar's getters run here, so read handles after it. */
function sourceOf(operation: string, type: ElementType, value: unknown): Source {
  return value instanceof MatrixView
    ? handleOf(operation, value)
    : toScalar(operation, type, value);
}

/** The same shape in another dtype. */
function retyped({ nrows, ncols }: Layout, type: ElementType): Layout {
  return { type, nrows, ncols };
}

function truthOf(source: Source): Source {
  if (source instanceof Handle) {
    return source.type === TYPES.int8 ? source : comparedWithZero("unequal", source);
  }
  const isZero = isComplex(source) ? source.re === 0 && source.im === 0 : Number(source) === 0;
  return isZero ? 0 : 1;
}

/** The method for a relation, which with `isReversed` holds from the operand to the receiver. */
function test(relation: Relation, isReversed = false): Shared<AnyView> {
  return {
    count: 2,
    options: BROADCAST_OPTIONS,
    bodyFor: (operation) =>
      function (other, options) {
        const broadcast = broadcastOption(operation, options);
        const b = sourceOf(operation, handleOf(operation, this).type, other);
        const a = handleOf(operation, this);
        if (relation === "less" || relation === "atMost") checkOrdered(operation, a);
        const shape = b instanceof Handle ? jointLayout(operation, a, b, broadcast) : a;
        if (relation === "both" || relation === "either") {
          return resultLike(this, marked(relation, TYPES.int8, truthOf(a), truthOf(b), shape));
        }
        const mask = marked(relation, a.type, isReversed ? b : a, isReversed ? a : b, shape);
        return resultLike(this, mask);
      },
  };
}

function quantified(operation: "any" | "all", source: AnyView, along: unknown): unknown {
  const dimension = dimensionOf(operation, along);
  const a = handleOf(operation, source);
  if (dimension === "all") {
    return numbersOf(nonzeroCounts(a, true))[0] >= (operation === "any" ? 1 : a.size);
  }
  const lines = linesOf(a, dimension);
  const counts = nonzeroCounts(lines, false);
  const least = operation === "any" ? 1 : lines.nrows;
  const mask = marked("atMost", counts.type, least, counts, counts);
  return perLine(source, mask, mask.type, dimension);
}

function marksOf(operation: string, value: unknown): Handle {
  if (value instanceof MatrixView) return maskOf(operation, value);
  const list = listOf(operation, "the mask, if no matrix,", value);
  const mask = uninitialized(TYPES.int8, list.length, 1);
  for (let k = 0; k < mask.nrows; k++) {
    const mark = list[k];
    if (typeof mark !== "boolean" && typeof mark !== "number") {
      throw argumentError(operation, "each mark", "a boolean or a number", mark);
    }
    numbersOf(mask)[k] = mark === false || mark === 0 ? 0 : 1;
  }
  return mask;
}

function filtered(operation: string, source: AnyView, marks: unknown, isRows: boolean): AnyView {
  const mask = marksOf(operation, marks);
  const a = handleOf(operation, source);
  const length = isRows ? a.nrows : a.ncols;
  if (mask.size !== length || (mask.nrows !== 1 && mask.ncols !== 1)) {
    throw shapeError(operation, `the mask to be a vector of length ${length}`, mask);
  }
  checkIndexable(operation, length);
  const kept = numbersOf(nonzeroPositions(mask));
  return dynamicResult(isRows ? selectedNow(a, kept, undefined) : selectedNow(a, undefined, kept));
}

defineMethods(MatrixView, {
  lt: test("less"),
  le: test("atMost"),
  gt: test("less", true),
  ge: test("atMost", true),
  eq: test("equal"),
  ne: test("unequal"),
  and: test("both"),
  or: test("either"),
  not() {
    return resultLike(this, comparedWithZero("equal", handleOf("not", this)));
  },
  nanMask() {
    const a = handleOf("nanMask", this);
    return resultLike(this, marked("unequal", a.type, a, a, a));
  },
  finiteMask() {
    return resultLike(this, finiteMask(handleOf("finiteMask", this)));
  },
  any(dimension: unknown) {
    return quantified("any", this, dimension);
  },
  all(dimension: unknown) {
    return quantified("all", this, dimension);
  },
  countNonzero(along: unknown) {
    const dimension = dimensionOf("countNonzero", along);
    const a = handleOf("countNonzero", this);
    if (dimension === "all") return numbersOf(nonzeroCounts(a, true))[0];
    const lines = linesOf(a, dimension);
    checkIndexable("countNonzero", lines.nrows);
    return perLine(this, nonzeroCounts(lines, false), TYPES.int32, dimension);
  },
  nonzero() {
    const a = handleOf("nonzero", this);
    checkIndexable("nonzero", a.size);
    return dynamicResult(nonzeroPositions(a));
  },
  filterRows(mask: unknown) {
    return filtered("filterRows", this, mask, true);
  },
  filterCols(mask: unknown) {
    return filtered("filterCols", this, mask, false);
  },
});

defineMethods(MatrixViewMut, {
  setWhere: {
    options: BROADCAST_OPTIONS,
    body(marks: unknown, value: unknown, options: unknown) {
      const broadcast = broadcastOption("setWhere", options);
      const source = sourceOf("setWhere", handleOf("setWhere", this).type, value);
      const a = handleOf("setWhere", this);
      const mask = maskOf("setWhere", marks);
      checkConforms("setWhere", a, retyped(mask, a.type), broadcast);
      if (source instanceof Handle) checkConforms("setWhere", a, source, broadcast);
      overwriteWhere(a, mask, source);
      return this;
    },
  },
});

/** That of a matrix among the choices, or else the widest for their kind of scalar. */
function typeOfChoices(choices: unknown[]): ElementType {
  const matrices = choices.filter((choice) => choice instanceof MatrixView);
  const [a, b = a] = matrices.map((matrix) => handleOf("where", matrix));
  if (a !== undefined) {
    checkSameType("where", a, b);
    return a.type;
  }
  if (choices.some((choice) => typeof choice === "bigint")) return TYPES.int64;
  return choices.some((choice) => isComplex(choice)) ? TYPES.complex128 : TYPES.float64;
}

/** A float64 matrix that has `a` where the mask is not zero, and `b` elsewhere. */
export function where<R extends number, C extends number>(
  mask: Operand<"int8", R, C>,
  a: number,
  b: number,
  options?: BroadcastOptions,
): Matrix<"float64", R, C>;
/** An int64 matrix that has `a` where the mask is not zero, and `b` elsewhere. */
export function where<R extends number, C extends number>(
  mask: Operand<"int8", R, C>,
  a: bigint | number,
  b: bigint | number,
  options?: BroadcastOptions,
): Matrix<"int64", R, C>;
/** A complex128 matrix that has `a` where the mask is not zero, and `b` elsewhere. */
export function where<R extends number, C extends number>(
  mask: Operand<"int8", R, C>,
  a: Complex | number,
  b: Complex | number,
  options?: BroadcastOptions,
): Matrix<"complex128", R, C>;
/** The elements of `a` where the mask is not zero, and of `b` elsewhere. One may be a scalar. */
export function where<T extends Field, R extends number, C extends number>(
  mask: Operand<"int8", R, C>,
  a: Operand<T, NoInfer<R>, NoInfer<C>>,
  b: NoInfer<Operand<T, R, C> | ScalarInput<T>>,
  options?: { broadcast?: false },
): Matrix<T, R, C>;
/** The scalar `a` where the mask is not zero, and the elements of `b` elsewhere. */
export function where<T extends Field, R extends number, C extends number>(
  mask: Operand<"int8", R, C>,
  a: NoInfer<ScalarInput<T>>,
  b: Operand<T, NoInfer<R>, NoInfer<C>>,
  options?: { broadcast?: false },
): Matrix<T, R, C>;
/** The same, with a single row or column of any of the three repeated to the shape of the others. */
export function where<T extends Field>(
  mask: Operand<"int8">,
  a: Operand<T> | NoInfer<ScalarInput<T>>,
  b: Operand<T> | NoInfer<ScalarInput<T>>,
  options: BroadcastOptions,
): Matrix<T>;
export function where(marks: unknown, a: unknown, b: unknown, options?: unknown): unknown {
  checkCall("where", arguments, 4, BROADCAST_OPTIONS);
  const broadcast = broadcastOption("where", options);
  const type = typeOfChoices([a, b]);
  // All getters have run once the scalars are copied.
  const copies = [a, b].map((x) => (x instanceof MatrixView ? x : toScalar("where", type, x)));
  const [ifMarked, otherwise] = copies.map((copy) => sourceOf("where", type, copy));
  const mask = maskOf("where", marks);
  let layout = retyped(mask, type);
  for (const source of [ifMarked, otherwise]) {
    if (source instanceof Handle) layout = jointLayout("where", layout, source, broadcast);
  }
  const out = uninitialized(type, layout.nrows, layout.ncols);
  return resultLike(marks as AnyView, chooseInto(mask, ifMarked, otherwise, out));
}
