/**
 * The types and docs of the constructors that DMatrix and SMatrix share. `NoInfer` in a result
 * keeps the type that a caller hopes for from standing in for a missing `dtype`.
 */
import type { Field, Float, RealOf, ScalarInput } from "../../core/dtype.js";
import type { RandomOptions } from "../../core/random.js";
import type { Matrix } from "../classes.js";
import type { ItemOf, LengthOf } from "../shapes.js";
import type { ElementFunction, Values } from "./values.js";

/** What every constructor takes. */
export interface StorageOptions<T extends Field> {
  /** The element type; by default that of the vectors given, or else "float64". */
  dtype?: T;
  /** Stores the matrix on a SharedArrayBuffer. */
  shared?: boolean;
}

/** An element, or a part of one, in JSON. */
export type JsonScalar = number | string | null;

/** The stored form of a matrix. */
export interface MatrixJSON<
  T extends Field = Field,
  R extends number = number,
  C extends number = number,
> {
  /** The elements, column by column. A complex one is `[re, im]`. */
  data: readonly (JsonScalar | readonly JsonScalar[])[];
  /** The number of rows. */
  nrows: R;
  /** The number of columns. */
  ncols: C;
  /** The element type. It is left out for float64. */
  dtype?: T;
}

/** What `fromJSON` takes besides the storage options. */
export interface JsonOptions {
  /** How `data` lists the elements: by column ("col", the default) or by row. */
  order?: "col" | "row";
}

/** An SMatrix if `Fixed`, else a DMatrix. */
type Made<Fixed, T extends Field, R extends number, C extends number> = Fixed extends true
  ? Matrix<NoInfer<T>, R, C>
  : Matrix<NoInfer<T>>;

/** Refuses literal lines of different lengths. */
type Even<Fixed, Lines, Length = LengthOf<ItemOf<Lines>>, Each = Length> = Fixed extends true
  ? [Each extends unknown ? Exclude<Length, Each> : never] extends [never]
    ? unknown
    : "the lines are ragged: all must have one length"
  : unknown;

/** The constructors of DMatrix, and with `Fixed` those of SMatrix. */
export interface MatrixConstructors<Fixed extends boolean> {
  /** A matrix of zeros. */
  zeros<T extends Field = "float64", R extends number = number, C extends number = number>(
    nrows: R,
    ncols: C,
    options?: StorageOptions<T>,
  ): Made<Fixed, T, R, C>;
  /** A matrix of ones. */
  ones<T extends Field = "float64", R extends number = number, C extends number = number>(
    nrows: R,
    ncols: C,
    options?: StorageOptions<T>,
  ): Made<Fixed, T, R, C>;
  /** The n×n identity. */
  identity<T extends Field = "float64", N extends number = number>(
    n: N,
    options?: StorageOptions<T>,
  ): Made<Fixed, T, N, N>;
  /** A matrix with ones on its main diagonal and zeros elsewhere. */
  identity<T extends Field = "float64", R extends number = number, C extends number = number>(
    nrows: R,
    ncols: C,
    options?: StorageOptions<T>,
  ): Made<Fixed, T, R, C>;
  /** A matrix whose every element is `value`. */
  fromValue<T extends Field = "float64", R extends number = number, C extends number = number>(
    value: ScalarInput<NoInfer<T>>,
    nrows: R,
    ncols: C,
    options?: StorageOptions<T>,
  ): Made<Fixed, T, R, C>;
  /** A copy of elements that are listed row by row. */
  fromRowSlice<T extends Field = "float64", R extends number = number, C extends number = number>(
    data: Values<T>,
    nrows: R,
    ncols: C,
    options?: StorageOptions<T>,
  ): Made<Fixed, T, R, C>;
  /** A copy of elements that are listed column by column. */
  fromColSlice<T extends Field = "float64", R extends number = number, C extends number = number>(
    data: Values<T>,
    nrows: R,
    ncols: C,
    options?: StorageOptions<T>,
  ): Made<Fixed, T, R, C>;
  /** The matrix with these rows, each an array or a vector. */
  fromRows<T extends Field = "float64", const Rows = unknown>(
    rows: Rows & Iterable<Values<T>> & Even<Fixed, Rows>,
    options?: StorageOptions<T>,
  ): Made<Fixed, T, LengthOf<Rows>, WidthOf<Rows>>;
  /** The matrix with these columns, each an array or a vector. */
  fromCols<T extends Field = "float64", const Cols = unknown>(
    cols: Cols & Iterable<Values<T>> & Even<Fixed, Cols>,
    options?: StorageOptions<T>,
  ): Made<Fixed, T, WidthOf<Cols>, LengthOf<Cols>>;
  /** The matrix whose element (i, j) is `element(i, j)`, called in column-major order. */
  fromFn<T extends Field = "float64", R extends number = number, C extends number = number>(
    nrows: R,
    ncols: C,
    element: ElementFunction<NoInfer<T>>,
    options?: StorageOptions<T>,
  ): Made<Fixed, T, R, C>;
  /** The square matrix with this diagonal and zeros elsewhere. */
  fromDiag<T extends Field = "float64", const Diagonal = unknown>(
    values: Diagonal & Values<T>,
    options?: StorageOptions<T>,
  ): Made<Fixed, T, LengthOf<Diagonal>, LengthOf<Diagonal>>;
  /**
   * Reads what `JSON.stringify` wrote, as text or parsed. The result has the stored dtype; name one
   * with `dtype` to have it converted, and to be sure of T.
   */
  fromJSON<T extends Field = "float64", R extends number = number, C extends number = number>(
    json: string | MatrixJSON<Field, R, C>,
    options: StorageOptions<T> & JsonOptions & { dtype: T },
  ): Made<Fixed, T, NoInfer<R>, NoInfer<C>>;
  /** Reads what `JSON.stringify` wrote, as text or parsed. The result has the stored dtype. */
  fromJSON<T extends Field = "float64", R extends number = number, C extends number = number>(
    json: string | MatrixJSON<T, R, C>,
    options?: StorageOptions<T> & JsonOptions,
  ): Made<Fixed, T, NoInfer<R>, NoInfer<C>>;
  /** Elements uniform on [lo, hi). The two parts of a complex element are drawn separately. */
  fromUniformRandom<
    T extends Field = "float64",
    R extends number = number,
    C extends number = number,
  >(
    lo: Bound<T>,
    hi: Bound<T>,
    nrows: R,
    ncols: C,
    options?: StorageOptions<T> & RandomOptions,
  ): Made<Fixed, T, R, C>;
  /** Normal elements. Each part of a complex element has half of the variance std². */
  fromNormalRandom<
    T extends Float = "float64",
    R extends number = number,
    C extends number = number,
  >(
    mean: ScalarInput<NoInfer<T>>,
    std: number,
    nrows: R,
    ncols: C,
    options?: StorageOptions<T> & RandomOptions,
  ): Made<Fixed, T, R, C>;
}

/** The length of each line. */
type WidthOf<Lines> = Lines extends readonly [] ? 0 : LengthOf<ItemOf<Lines>>;

/** An end of the range of uniform random elements. */
export type Bound<T extends Field> = ScalarInput<RealOf<NoInfer<T>>>;
