/** DMatrix and SMatrix: their types, and their classes with the static constructors. */
import { checkCall, keysOf } from "../core/calls.js";
import type { Field, ScalarInput, TypedArrayOf } from "../core/dtype.js";
import { ShapeError } from "../core/errors.js";
import { Handle } from "../core/handle.js";
import { choiceOption, optionsOf } from "../core/options.js";
import { checkExtent, type DTypeOf, type RawParts, typeOfStorage } from "../core/raw-parts.js";
import { expected, shapeText } from "../core/wording.js";
import { withCapacity } from "./capacity.js";
import {
  DynamicMatrix,
  FixedMatrix,
  fixedResult,
  type Matrix,
  MatrixViewMut,
  type Operand,
} from "./classes.js";
import { builders, RANDOM_STORAGE_OPTIONS, STORAGE_OPTIONS } from "./construct/builders.js";
import type {
  MathjsMatrixLike,
  MlMatrixLike,
  NdarrayLike,
  TensorLike,
} from "./construct/foreign.js";
import { fromAnything } from "./construct/from.js";
import { blockDiag, fromBlocks, linspace, toeplitz, vandermonde } from "./construct/patterns.js";
import type {
  JsonOptions,
  MatrixConstructors,
  MatrixJSON,
  StorageOptions,
} from "./construct/signatures.js";
import { isValues, type Values } from "./construct/values.js";
import { defineFunctions, type Definitions } from "./define.js";
import type { ExprInput } from "./elementwise/expr.js";
import { dynamicResult } from "./handles.js";
import { readJson } from "./json.js";

export type { StorageOptions } from "./construct/signatures.js";

/** A matrix that owns its storage and is sized at run time. */
export type DMatrix<T extends Field = "float64"> = Matrix<T>;

/** A matrix whose shape is in its type. */
export type SMatrix<T extends Field, R extends number, C extends number> = Matrix<T, R, C>;

/** What carries one of our dtypes. */
type OwnSource<T extends Field> =
  | ExprInput<T, number, number>
  | { readonly radices: readonly number[]; readonly matrix: Operand<T> }
  | (RawParts<T> & { dtype: T })
  | MatrixJSON<T>
  | Iterable<Operand<T>>;

/**
 * What `DMatrix.from` copies. A flat list, or an array of one dimension, gives a column. Matrices
 * and typed arrays keep their dtype, whatever the result's type says, or convert as by `astype`.
 */
export type MatrixSource =
  | OwnSource<Field>
  | RawParts
  | Iterable<ArrayLike<ScalarInput<Field>> | Operand>
  | ArrayLike<ScalarInput<Field>>
  | MlMatrixLike
  | MathjsMatrixLike
  | NdarrayLike
  | TensorLike;

/** The static side of DMatrix. */
export interface DMatrixConstructor extends MatrixConstructors<false> {
  /** What every DMatrix inherits. */
  readonly prototype: DMatrix<Field>;
  /** Whether a value is a DMatrix. */
  [Symbol.hasInstance](value: unknown): value is DMatrix<Field>;
  /** A copy of any matrix or list in the given dtype: see {@link MatrixSource}. */
  from<T extends Field>(x: MatrixSource, options: StorageOptions<T> & { dtype: T }): DMatrix<T>;
  /** A copy of a matrix, an expression, a unitary or raw parts, in its own dtype. */
  from<T extends Field>(x: OwnSource<T>, options?: StorageOptions<NoInfer<T>>): DMatrix<T>;
  /** A copy of a typed array, an ndarray or an ONNX tensor, in the dtype of its data. */
  from<A extends TypedArrayOf>(
    x: A | NdarrayLike<A> | TensorLike<A>,
    options?: StorageOptions<never>,
  ): DMatrix<DTypeOf<A>>;
  /** A copy of an array of rows, or of an ml-matrix or mathjs matrix: see {@link MatrixSource}. */
  from(x: MatrixSource, options?: StorageOptions<"float64">): DMatrix;
  /** A 0×0 matrix that can grow to the given shape without a reallocation. */
  withCapacity<T extends Field = "float64">(
    nrows: number,
    ncols: number,
    options?: StorageOptions<T>,
  ): DMatrix<NoInfer<T>>;
  /** A matrix on the caller's memory, which holds exactly its elements, column by column. */
  wrap<T extends Field>(
    data: TypedArrayOf<NoInfer<T>>,
    nrows: number,
    ncols: number,
    options: { dtype: T; order?: "col" },
  ): DMatrix<T>;
  /** A matrix on the caller's memory, which holds exactly its elements, column by column. */
  wrap<A extends TypedArrayOf>(
    data: A,
    nrows: number,
    ncols: number,
    options?: { dtype?: undefined; order?: "col" },
  ): DMatrix<DTypeOf<A>>;
  /** A writable view on the caller's memory, which with `order: "row"` is row by row. */
  wrap<T extends Field>(
    data: TypedArrayOf<NoInfer<T>>,
    nrows: number,
    ncols: number,
    options: { dtype: T; order: "col" | "row" },
  ): MatrixViewMut<T>;
  /** A writable view on the caller's memory, which with `order: "row"` is row by row. */
  wrap<A extends TypedArrayOf>(
    data: A,
    nrows: number,
    ncols: number,
    options: { dtype?: undefined; order: "col" | "row" },
  ): MatrixViewMut<DTypeOf<A>>;
  /** A column of n evenly spaced values, from exactly `lo` to exactly `hi`. Integers truncate. */
  linspace<T extends Field = "float64">(
    lo: Exclude<ScalarInput<NoInfer<T>>, bigint> | number,
    hi: Exclude<ScalarInput<NoInfer<T>>, bigint> | number,
    n: number,
    options?: StorageOptions<T>,
  ): DMatrix<NoInfer<T>>;
  /** Rows of blocks, joined. The blocks of a row have one height, and all rows one total width. */
  fromBlocks<T extends Field = "float64">(
    blocks: readonly (readonly Operand<T>[])[],
    options?: StorageOptions<T>,
  ): DMatrix<NoInfer<T>>;
  /** The matrix with these blocks, of any shapes, along its diagonal and zeros elsewhere. */
  blockDiag<T extends Field = "float64">(
    blocks: readonly Operand<T>[],
    options?: StorageOptions<T>,
  ): DMatrix<NoInfer<T>>;
  /** The square matrix with constant diagonals, this first column and its conjugate as first row. */
  toeplitz<T extends Field = "float64">(
    col: Values<T>,
    options?: StorageOptions<T>,
  ): DMatrix<NoInfer<T>>;
  /** The matrix with constant diagonals and this first column and row. The corner is the column's. */
  toeplitz<T extends Field = "float64">(
    col: Values<T>,
    row: Values<T> | undefined,
    options?: StorageOptions<T>,
  ): DMatrix<NoInfer<T>>;
  /** The square matrix whose column j is x to the power j. */
  vandermonde<T extends Field = "float64">(
    x: Values<T>,
    options?: StorageOptions<T>,
  ): DMatrix<NoInfer<T>>;
  /** The matrix of `ncols` columns whose column j is x to the power j. */
  vandermonde<T extends Field = "float64">(
    x: Values<T>,
    ncols: number | undefined,
    options?: StorageOptions<T>,
  ): DMatrix<NoInfer<T>>;
}

/** The static side of SMatrix. */
export interface SMatrixConstructor extends MatrixConstructors<true> {
  /** What every SMatrix inherits. */
  readonly prototype: Matrix<Field>;
  /** Whether a value is an SMatrix. */
  [Symbol.hasInstance](value: unknown): value is Matrix<Field>;
  /** A matrix on the caller's memory, which holds exactly its elements, column by column. */
  wrap<T extends Field, R extends number, C extends number>(
    data: TypedArrayOf<NoInfer<T>>,
    nrows: R,
    ncols: C,
    options: { dtype: T; order?: "col" },
  ): SMatrix<T, R, C>;
  /** A matrix on the caller's memory, which holds exactly its elements, column by column. */
  wrap<A extends TypedArrayOf, R extends number, C extends number>(
    data: A,
    nrows: R,
    ncols: C,
    options?: { dtype?: undefined; order?: "col" },
  ): SMatrix<DTypeOf<A>, R, C>;
  /** A writable view on the caller's memory, which with `order: "row"` is row by row. */
  wrap<T extends Field, R extends number, C extends number>(
    data: TypedArrayOf<NoInfer<T>>,
    nrows: R,
    ncols: C,
    options: { dtype: T; order: "col" | "row" },
  ): MatrixViewMut<T, R, C>;
  /** A writable view on the caller's memory, which with `order: "row"` is row by row. */
  wrap<A extends TypedArrayOf, R extends number, C extends number>(
    data: A,
    nrows: R,
    ncols: C,
    options: { dtype?: undefined; order: "col" | "row" },
  ): MatrixViewMut<DTypeOf<A>, R, C>;
}

function constructorsOf(
  own: (handle: Handle) => Matrix<Field>,
): Required<Definitions<MatrixConstructors<boolean>, unknown>> {
  const options = STORAGE_OPTIONS;
  return {
    zeros: { options, body: (r, c, given) => own(builders.zeros(r, c, given)) },
    ones: { options, body: (r, c, given) => own(builders.ones(r, c, given)) },
    identity: { options, earliest: 1, body: (r, c, given) => own(builders.identity(r, c, given)) },
    fromValue: {
      options,
      body: (value, r, c, given) => own(builders.fromValue(value, r, c, given)),
    },
    fromRowSlice: {
      options,
      body: (data, r, c, given) => own(builders.fromSlice("fromRowSlice", data, r, c, given)),
    },
    fromColSlice: {
      options,
      body: (data, r, c, given) => own(builders.fromSlice("fromColSlice", data, r, c, given)),
    },
    fromRows: { options, body: (rows, given) => own(builders.fromRows(rows, given)) },
    fromCols: { options, body: (cols, given) => own(builders.fromCols(cols, given)) },
    fromFn: { options, body: (r, c, element, given) => own(builders.fromFn(r, c, element, given)) },
    fromDiag: { options, body: (values, given) => own(builders.fromDiag(values, given)) },
    fromJSON: {
      options: [...options, ...keysOf<JsonOptions>({ order: true })],
      body: (json, given) => own(readJson(json, given)),
    },
    fromUniformRandom: {
      options: RANDOM_STORAGE_OPTIONS,
      body: (lo, hi, r, c, given) => own(builders.uniform(lo, hi, r, c, given)),
    },
    fromNormalRandom: {
      options: RANDOM_STORAGE_OPTIONS,
      body: (mean, std, r, c, given) => own(builders.normal(mean, std, r, c, given)),
    },
  };
}

const WRAP_OPTIONS = keysOf<{ dtype?: Field; order?: string }>({ dtype: true, order: true });
const ORDERS = ["col", "row"] as const;

/** An owned matrix is column-major, so memory in the other order gives a view. */
function wrap(
  isFixed: boolean,
  given: unknown,
  r: unknown,
  c: unknown,
  options: unknown,
): MatrixViewMut<Field> {
  const { dtype, order } = optionsOf("wrap", options);
  const isRowMajor = choiceOption("wrap", "order", order, ORDERS) === "row";
  const data = given as TypedArrayOf;
  const type = typeOfStorage("wrap", data, dtype);
  const nrows = checkExtent("wrap", "nrows", r);
  const ncols = checkExtent("wrap", "ncols", c);
  const handle = new Handle(
    data,
    type,
    nrows,
    ncols,
    isRowMajor ? ncols : 1,
    isRowMajor ? 1 : nrows,
  );
  if (data.length !== handle.extent) {
    const wanted = `${handle.extent} entries for a ${shapeText(handle)} ${type.name} matrix`;
    throw new ShapeError(expected("wrap", wanted, `${data.length}`));
  }
  if (isRowMajor) return new MatrixViewMut(handle, isFixed);
  return isFixed ? fixedResult(handle) : dynamicResult(handle);
}

/** Makes matrices that are sized at run time. */
export const DMatrix = defineFunctions<DMatrixConstructor>(DynamicMatrix, {
  ...constructorsOf(dynamicResult),
  from: {
    options: STORAGE_OPTIONS,
    body: (x, options) => dynamicResult(fromAnything(x, options)),
  },
  withCapacity: { options: STORAGE_OPTIONS, body: withCapacity },
  wrap: { options: WRAP_OPTIONS, body: (data, r, c, options) => wrap(false, data, r, c, options) },
  linspace: {
    options: STORAGE_OPTIONS,
    body: (lo, hi, n, options) => dynamicResult(linspace(lo, hi, n, options)),
  },
  fromBlocks: {
    options: STORAGE_OPTIONS,
    body: (blocks, options) => dynamicResult(fromBlocks(blocks, options)),
  },
  blockDiag: {
    options: STORAGE_OPTIONS,
    body: (blocks, options) => dynamicResult(blockDiag(blocks, options)),
  },
  toeplitz: {
    selfChecking: function (col: unknown, second: unknown, third: unknown) {
      const isEarly = third === undefined && second !== undefined && !isValues(second);
      checkCall("toeplitz", arguments, 3, STORAGE_OPTIONS, isEarly ? 1 : 2);
      return dynamicResult(toeplitz(col, isEarly ? undefined : second, isEarly ? second : third));
    },
  },
  vandermonde: {
    options: STORAGE_OPTIONS,
    earliest: 1,
    body: (x, ncols, options) => dynamicResult(vandermonde(x, ncols, options)),
  },
});

/** Makes matrices whose shape is in their type. */
export const SMatrix = defineFunctions<SMatrixConstructor>(FixedMatrix, {
  ...constructorsOf(fixedResult),
  wrap: { options: WRAP_OPTIONS, body: (data, r, c, options) => wrap(true, data, r, c, options) },
});
