/**
 * The public classes, bare. Each file in methods/ adds the methods of one topic, with their types
 * and docs, by merging declarations into these.
 */
import type { Field } from "../core/dtype.js";
import type { Handle } from "../core/handle.js";

/** The key of a matrix's handle. */
export const HANDLE = Symbol("handle");

/** The key of whether a matrix has its shape in its type, so that its results are SMatrix. */
export const FIXED = Symbol("fixed");

declare const SHAPE: unique symbol;

/**
 * A matrix or view given as an R×C argument. A size that is only known at run time (`number`) fits
 * any other, and two different literal sizes do not.
 */
export interface Operand<
  T extends Field = Field,
  R extends number = number,
  C extends number = number,
> {
  /** The element type. */
  readonly dtype: T;
  /** Exists only in types. Parameters of a method are compared both ways, which gives that rule. */
  [SHAPE](nrows: R, ncols: C): void;
}

/** A read-only window on a matrix, with any strides. It has every method that does not write. */
export class MatrixView<
  out T extends Field = "float64",
  out R extends number = number,
  out C extends number = number,
> {
  /** @internal */
  declare [HANDLE]: Handle;
  /** @internal */
  declare readonly [FIXED]: boolean;

  /** @internal */
  constructor(handle: Handle, fixed: boolean) {
    this[HANDLE] = handle;
    this[FIXED] = fixed;
  }

  /** The element type. */
  get dtype(): T {
    return this[HANDLE].type.name as T;
  }

  /** The number of rows. */
  get nrows(): R {
    return this[HANDLE].nrows as R;
  }

  /** The number of columns. */
  get ncols(): C {
    return this[HANDLE].ncols as C;
  }
}

export interface MatrixView<T extends Field, R extends number, C extends number> {
  /** Exists only in types: see {@link Operand}. */
  [SHAPE](nrows: R, ncols: C): void;
}

/** A window on a matrix whose writes reach that matrix. */
export class MatrixViewMut<
  out T extends Field = "float64",
  out R extends number = number,
  out C extends number = number,
> extends MatrixView<T, R, C> {}

/** A matrix that owns its storage: a DMatrix, or with literal sizes an SMatrix. */
export class Matrix<
  out T extends Field = "float64",
  out R extends number = number,
  out C extends number = number,
> extends MatrixViewMut<T, R, C> {}

/** The run-time class of DMatrix. */
export class DynamicMatrix extends Matrix<Field> {}

/** The run-time class of SMatrix. */
export class FixedMatrix extends Matrix<Field> {}
