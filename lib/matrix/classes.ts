/**
 * The public classes, bare. Each file in methods/ adds the methods of one topic, with their types
 * and docs, by merging declarations into these.
 */
import { checkCall } from "../core/calls.js";
import { checkAlive } from "../core/checks.js";
import { type Field, type TypedArrayOf, TYPES } from "../core/dtype.js";
import { ArgumentError } from "../core/errors.js";
import { Handle } from "../core/handle.js";
import { type DTypeOf, handleOfParts, type PlainParts, type RawParts } from "../core/raw-parts.js";
import { isAsync } from "../native/scope.js";
import { Contents, HANDLE } from "./contents.js";

export { HANDLE };

/** The key of whether a matrix has its shape in its type, so that its results are SMatrix. */
export const FIXED = Symbol("fixed");

/** The handle of a matrix whose storage was moved out. It has no data, so `checkAlive` throws. */
export const MOVED = new Handle(new Float64Array(0), TYPES.float64, 1, 1);

/** The handle of a matrix that was disposed. */
export const DISPOSED = new Handle(new Float64Array(0), TYPES.float64, 1, 1);
DISPOSED.isDisposed = true;

/** The handle, to read the shape or dtype from. Those outlive a detached buffer, but not a move. */
export function layoutOf(operation: string, matrix: { [HANDLE]: Handle }): Handle {
  const handle = matrix[HANDLE];
  if (handle === MOVED || handle.owner.isDisposed) checkAlive(operation, handle);
  return handle;
}

let recorded: MatrixView<Field>[] | undefined;

/** Makes each new matrix and view join `list`, for `scope`. Returns the list to restore. */
export function recordMatrices(list: typeof recorded): typeof recorded {
  const outer = recorded;
  recorded = list;
  return outer;
}

function record(matrix: MatrixView<Field>): void {
  // An Async call may make its result at once, but delivers it after the scope has ended.
  if (!isAsync()) recorded?.push(matrix);
}

function fill<View extends MatrixView<Field>>(matrix: View, handle: Handle, fixed: boolean): View {
  matrix[HANDLE] = handle;
  matrix[FIXED] = fixed;
  matrix.contents = new Contents(matrix);
  if (recorded !== undefined) record(matrix);
  return matrix;
}

function refuseConstruction(): never {
  const remedy = "DMatrix.zeros, DMatrix.fromRows or MatrixView.fromRawParts";
  throw new ArgumentError(`a matrix cannot be made with new; use a function such as ${remedy}`);
}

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
  declare [FIXED]: boolean;
  /** @internal */
  declare contents: Contents;

  /** Not for use outside the library: make matrices with the functions of DMatrix and SMatrix. */
  constructor(handle: Handle, fixed: boolean) {
    if (!(handle instanceof Handle)) refuseConstruction();
    fill(this, handle, fixed);
  }

  /** A read-only view on the caller's memory, with any strides. The bounds are checked. */
  static fromRawParts<T extends Field>(parts: RawParts<T> & { dtype: T }): MatrixView<T>;
  static fromRawParts<A extends TypedArrayOf>(parts: PlainParts<A>): MatrixView<DTypeOf<A>>;
  static fromRawParts(parts: unknown): MatrixView<Field> {
    checkCall("fromRawParts", arguments, 1);
    return new MatrixView(handleOfParts(parts, false), false);
  }

  /** The element type. */
  get dtype(): T {
    return layoutOf("dtype", this).type.name as T;
  }

  /** The number of rows. */
  get nrows(): R {
    return layoutOf("nrows", this).nrows as R;
  }

  /** The number of columns. */
  get ncols(): C {
    return layoutOf("ncols", this).ncols as C;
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
> extends MatrixView<T, R, C> {
  /** A writable view on the caller's memory. No two of its elements may lie at one place. */
  static override fromRawParts<T extends Field>(
    parts: RawParts<T> & { dtype: T },
  ): MatrixViewMut<T>;
  static override fromRawParts<A extends TypedArrayOf>(
    parts: PlainParts<A>,
  ): MatrixViewMut<DTypeOf<A>>;
  static override fromRawParts(parts: unknown): MatrixViewMut<Field> {
    checkCall("fromRawParts", arguments, 1);
    return new MatrixViewMut(handleOfParts(parts, true), false);
  }
}

/** A matrix that owns its storage: a DMatrix, or with literal sizes an SMatrix. */
export class Matrix<
  out T extends Field = "float64",
  out R extends number = number,
  out C extends number = number,
> extends MatrixViewMut<T, R, C> {}

// The names are getters: once `name` is redefined, V8 fails to optimize any code that calls `new`.

/** The run-time class of DMatrix. */
export class DynamicMatrix extends Matrix<Field> {
  // @ts-expect-error The compiler takes this for an assignment to a read-only property.
  static get name(): string {
    return "DMatrix";
  }
}

/** The run-time class of SMatrix. */
export class FixedMatrix extends Matrix<Field> {
  // @ts-expect-error The compiler takes this for an assignment to a read-only property.
  static get name(): string {
    return "SMatrix";
  }
}

// Not through `new`: unless V8 has room to inline it, a derived class's constructor is slow.

/** A DMatrix that owns `handle`. */
export function dynamicResult(handle: Handle): Matrix<Field> {
  return fill(Object.create(DynamicMatrix.prototype), handle, false);
}

/** An SMatrix that owns `handle`. */
export function fixedResult(handle: Handle): Matrix<Field> {
  return fill(Object.create(FixedMatrix.prototype), handle, true);
}
