/** DMatrix and SMatrix: their types, and their classes with the static constructors. */
import type { Field, TypedArrayOf } from "../core/dtype.js";
import { ShapeError } from "../core/errors.js";
import { Handle } from "../core/handle.js";
import { optionsOf } from "../core/options.js";
import { checkExtent, type DTypeOf, typeOfStorage } from "../core/raw-parts.js";
import { expected, shapeText } from "../core/wording.js";
import { DynamicMatrix, FixedMatrix, type Matrix } from "./classes.js";
import { builders } from "./construct/builders.js";
import type { MatrixConstructors, StorageOptions } from "./construct/signatures.js";
import { withCapacity } from "./capacity.js";
import { readJson } from "./json.js";
import { defineMethods } from "./define.js";

export type { StorageOptions } from "./construct/signatures.js";

/** A matrix that owns its storage and is sized at run time. */
export type DMatrix<T extends Field = "float64"> = Matrix<T>;

/** A matrix whose shape is in its type. */
export type SMatrix<T extends Field, R extends number, C extends number> = Matrix<T, R, C>;

/** The static side of DMatrix. */
export interface DMatrixConstructor extends MatrixConstructors<false> {
  /** What every DMatrix inherits. */
  readonly prototype: DMatrix<Field>;
  /** Whether a value is a DMatrix. */
  [Symbol.hasInstance](value: unknown): value is DMatrix<Field>;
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

type Bodies = Record<keyof MatrixConstructors<boolean>, (...args: unknown[]) => Matrix<Field>>;

function constructorsOf(own: (handle: Handle) => Matrix<Field>): Bodies {
  return {
    zeros: (r, c, options) => own(builders.zeros(r, c, options)),
    ones: (r, c, options) => own(builders.ones(r, c, options)),
    identity: (r, c, options) => own(builders.identity(r, c, options)),
    fromValue: (value, r, c, options) => own(builders.fromValue(value, r, c, options)),
    fromRowSlice: (data, r, c, options) =>
      own(builders.fromSlice("fromRowSlice", data, r, c, options)),
    fromColSlice: (data, r, c, options) =>
      own(builders.fromSlice("fromColSlice", data, r, c, options)),
    fromRows: (rows, options) => own(builders.fromRows(rows, options)),
    fromCols: (cols, options) => own(builders.fromCols(cols, options)),
    fromFn: (r, c, element, options) => own(builders.fromFn(r, c, element, options)),
    fromDiag: (values, options) => own(builders.fromDiag(values, options)),
    fromJSON: (json, options) => own(readJson(json, options)),
    fromUniformRandom: (lo, hi, r, c, options) => own(builders.uniform(lo, hi, r, c, options)),
    fromNormalRandom: (mean, std, r, c, options) => own(builders.normal(mean, std, r, c, options)),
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

/** Adds static functions to a class, and gives it the type that declares them. */
function withStatics<Statics>(target: object, statics: object): Statics {
  defineMethods({ prototype: target }, statics);
  return target as Statics;
}

/** Makes matrices that are sized at run time. */
export const DMatrix = withStatics<DMatrixConstructor>(DynamicMatrix, {
  ...constructorsOf((handle) => new DynamicMatrix(handle, false)),
  withCapacity,
  wrap,
});

/** Makes matrices whose shape is in their type. */
export const SMatrix = withStatics<SMatrixConstructor>(
  FixedMatrix,
  constructorsOf((handle) => new FixedMatrix(handle, true)),
);
