/** Reads the matrices of other libraries, which are known by their shape alone. */
import { type ElementType, TYPES } from "../../core/dtype.js";
import { DTypeError, ShapeError } from "../../core/errors.js";
import { listOf } from "../../core/lists.js";
import { argumentError } from "../../core/options.js";
import { checkExtent, checkWithin, type Layout, plainTypeOf } from "../../core/raw-parts.js";
import { describe, expected } from "../../core/wording.js";

/** A matrix of ml-matrix. */
export interface MlMatrixLike {
  readonly rows: number;
  readonly columns: number;
  get(row: number, column: number): number;
}

/** A dense or sparse matrix of mathjs. */
export interface MathjsMatrixLike {
  size(): readonly number[];
  toArray(): unknown;
}

/** An ndarray: element (i, j) is `data[offset + i * stride[0] + j * stride[1]]`. */
export interface NdarrayLike<Data = unknown> {
  readonly data: Data;
  readonly shape: readonly number[];
  readonly stride: readonly number[];
  readonly offset?: number;
}

/** An ONNX tensor, whose data are listed row by row. */
export interface TensorLike<Data = unknown> {
  readonly data: Data;
  readonly dims: readonly number[];
}

/** Elements that have yet to be checked. */
export interface Elements {
  readonly nrows: number;
  readonly ncols: number;
  readonly at: (i: number, j: number) => unknown;
  /** The dtype that holds them, if they come from a typed array. */
  readonly type?: ElementType;
}

type Foreign = Partial<MlMatrixLike & MathjsMatrixLike & NdarrayLike & TensorLike>;

/** A scalar is 1×1, and a vector a column. */
function shapeOf(operation: string, value: unknown): [nrows: number, ncols: number] {
  const sizes = listOf(operation, "the shape", value);
  if (sizes.length > 2) {
    throw new ShapeError(expected(operation, "at most two dimensions", `${sizes.length}`));
  }
  const [nrows = 1, ncols = 1] = Array.from(sizes, (n) => checkExtent(operation, "each size", n));
  return [nrows, ncols];
}

function ofMathjs(operation: string, matrix: MathjsMatrixLike): Elements {
  const sizes = matrix.size();
  const [nrows, ncols] = shapeOf(operation, sizes);
  const rows = listOf(operation, "the rows", matrix.toArray()) as ArrayLike<unknown[] | undefined>;
  return { nrows, ncols, at: sizes.length === 2 ? (i, j) => rows[i]?.[j] : (i) => rows[i] };
}

/** The elements of an ml-matrix or mathjs matrix; undefined for anything else. */
export function foreignMatrix(operation: string, value: unknown): Elements | undefined {
  const x = (value ?? {}) as Foreign;
  if (typeof x.get !== "function") return undefined;
  if (typeof x.rows === "number" && typeof x.columns === "number") {
    const [nrows, ncols] = shapeOf(operation, [x.rows, x.columns]);
    return { nrows, ncols, at: (i, j) => x.get!(i, j) };
  }
  const isMathjs = typeof x.size === "function" && typeof x.toArray === "function";
  return isMathjs ? ofMathjs(operation, x as MathjsMatrixLike) : undefined;
}

/** The elements of a list with a layout. */
export type Strided = Elements & Layout & { readonly data: ArrayLike<unknown> };

function strided(operation: string, data: ArrayLike<unknown>, layout: Layout): Strided {
  checkWithin(operation, layout, data.length);
  const { rowStride, colStride, offset } = layout;
  // No dtype is unsigned, so such arrays take one that holds all their values.
  const wide = typeof data[0] === "bigint" ? TYPES.int128 : TYPES.float64;
  const type = ArrayBuffer.isView(data) ? (plainTypeOf(data) ?? wide) : undefined;
  return { ...layout, data, type, at: (i, j) => data[offset + i * rowStride + j * colStride] };
}

function ofNdarray(operation: string, { data, shape, stride, offset = 0 }: Foreign): Strided {
  const [nrows, ncols] = shapeOf(operation, shape);
  const steps = listOf(operation, "stride", stride);
  if (steps.length !== shape!.length || !Array.from(steps).every(Number.isSafeInteger)) {
    throw argumentError(operation, "stride", "an integer for each dimension", stride);
  }
  const rowStride = nrows > 1 ? (steps[0] as number) : 1;
  const colStride = ncols > 1 ? (steps[1] as number) : 1;
  const start = nrows * ncols === 0 ? 0 : checkExtent(operation, "offset", offset);
  const layout = { nrows, ncols, rowStride, colStride, offset: start };
  return strided(operation, listOf(operation, "data", data), layout);
}

function ofTensor(operation: string, tensor: Foreign & { type?: unknown }): Strided {
  const [nrows, ncols] = shapeOf(operation, tensor.dims);
  const data = listOf(operation, "data", tensor.data);
  // ONNX may give the bits of a short float as an unsigned integer.
  if (/float/.test(`${tensor.type}`) && describe(data).startsWith("Uint")) {
    throw new DTypeError(expected(operation, "a tensor of float32 or wider", `${tensor.type}`));
  }
  if (data.length !== nrows * ncols) {
    const wanted = `${nrows * ncols} elements for a ${nrows}×${ncols} tensor`;
    throw new ShapeError(expected(operation, wanted, `${data.length}`));
  }
  return strided(operation, data, { nrows, ncols, rowStride: ncols, colStride: 1, offset: 0 });
}

/** The elements of an ndarray, a tensor or a flat list; undefined for anything else. */
export function foreignArray(operation: string, value: unknown): Strided | undefined {
  if (ArrayBuffer.isView(value) || Array.isArray(value)) {
    return ofTensor(operation, { data: value, dims: [listOf(operation, "x", value).length] });
  }
  const x = (value ?? {}) as Foreign;
  if (x.dims !== undefined) return ofTensor(operation, x);
  return x.shape !== undefined && x.stride !== undefined ? ofNdarray(operation, x) : undefined;
}
