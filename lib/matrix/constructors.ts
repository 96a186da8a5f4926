/** DMatrix and SMatrix: their types, and their classes with the static constructors. */
import { keysOf } from "../core/calls.js";
import type { Field, ScalarInput, TypedArrayOf } from "../core/dtype.js";
import { ShapeError } from "../core/errors.js";
import { Handle } from "../core/handle.js";
import { optionsOf } from "../core/options.js";
import { checkExtent, type DTypeOf, type RawParts, typeOfStorage } from "../core/raw-parts.js";
import { expected, shapeText } from "../core/wording.js";
import { withCapacity } from "./capacity.js";
import { DynamicMatrix, FixedMatrix, type Matrix, type Operand } from "./classes.js";
import { builders, RANDOM_STORAGE_OPTIONS, STORAGE_OPTIONS } from "./construct/builders.js";
import type {
  MathjsMatrixLike,
  MlMatrixLike,
  NdarrayLike,
  TensorLike,
} from "./construct/foreign.js";
import { fromAnything } from "./construct/from.js";
import type {
  JsonOptions,
  MatrixConstructors,
  MatrixJSON,
  StorageOptions,
} from "./construct/signatures.js";
import { defineFunctions, type Definitions } from "./define.js";
import type { ExprInput } from "./elementwise/expr.js";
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
    options: { dtype: T },
  ): DMatrix<T>;
  /** A matrix on the caller's memory, which holds exactly its elements, column by column. */
  wrap<A extends TypedArrayOf>(
    data: A,
    nrows: number,
    ncols: number,
    options?: { dtype?: undefined },
  ): DMatrix<DTypeOf<A>>;
}

/** The static side of SMatrix. */
export interface SMatrixConstructor extends MatrixConstructors<true> {
  /** What every SMatrix inherits. */
  readonly prototype: Matrix<Field>;
  /** Whether a value is an SMatrix. */
  [Symbol.hasInstance](value: unknown): value is Matrix<Field>;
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

function wrap(
  data: TypedArrayOf,
  nrows: unknown,
  ncols: unknown,
  options: unknown,
): DMatrix<Field> {
  const handle = new Handle(
    data,
    typeOfStorage("wrap", data, optionsOf("wrap", options).dtype),
    checkExtent("wrap", "nrows", nrows),
    checkExtent("wrap", "ncols", ncols),
  );
  if (data.length === handle.extent) return new DynamicMatrix(handle, false);
  const wanted = `${handle.extent} entries for a ${shapeText(handle)} ${handle.type.name} matrix`;
  throw new ShapeError(expected("wrap", wanted, `${data.length}`));
}

/** Makes matrices that are sized at run time. */
export const DMatrix = defineFunctions<DMatrixConstructor>(DynamicMatrix, {
  ...constructorsOf((handle) => new DynamicMatrix(handle, false)),
  from: {
    options: STORAGE_OPTIONS,
    body: (x, options) => new DynamicMatrix(fromAnything(x, options), false),
  },
  withCapacity: { options: STORAGE_OPTIONS, body: withCapacity },
  wrap: { options: keysOf<{ dtype?: Field }>({ dtype: true }), body: wrap },
});

/** Makes matrices whose shape is in their type. */
export const SMatrix = defineFunctions<SMatrixConstructor>(
  FixedMatrix,
  constructorsOf((handle) => new FixedMatrix(handle, true)),
);
