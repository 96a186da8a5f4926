/** The layout of a matrix, and its elements as arrays. */
import { keysOf } from "../../core/calls.js";
import type { Field, Scalar, TypedArrayOf } from "../../core/dtype.js";
import { holdsNumbers, readElement } from "../../core/elements.js";
import { ArgumentError } from "../../core/errors.js";
import { checkHeapRoom } from "../../core/lists.js";
import { flagOption, optionsOf } from "../../core/options.js";
import type { RawParts } from "../../core/raw-parts.js";
import { colOf } from "../../core/windows.js";
import { expected } from "../../core/wording.js";
import { isColumnMajor } from "../../native/layout.js";
import { exposed } from "../../native/memory.js";
import { packedNow } from "../../ops/copy.js";
import { layoutOf, MatrixView } from "../classes.js";
import { unpooled } from "../contents.js";
import { defineMethods } from "../define.js";
import { handleOf } from "../handles.js";

declare module "../classes.js" {
  interface MatrixView<T extends Field, R extends number, C extends number> {
    /** The number of elements. */
    readonly length: number;
    /** The distance in `data` from an element to the one below it, in elements. */
    readonly rowStride: number;
    /** The distance in `data` from an element to the one on its right, in elements. */
    readonly colStride: number;
    /** Where element (0, 0) is in `data`, in elements. */
    readonly offset: number;
    /** The typed array that holds the elements. That of a view is its parent's. */
    readonly data: TypedArrayOf<T>;
    /** The number of rows and of columns. */
    size(): [R, C];
    /** Whether there are no elements. */
    isEmpty(): boolean;
    /** Whether there are as many rows as columns. */
    isSquare(): boolean;
    /** Column j as a typed array, without a copy. Throws unless it is stored in one piece. */
    colSlice(j: number): TypedArrayOf<T>;
    /**
     * The matrix as plain data, for `fromRawParts` and `postMessage`. It shares the storage, but
     * with `copy`, and for a conjugated view, it has a transferable buffer of its own.
     */
    toRawParts(options?: { copy?: boolean }): Required<RawParts<T>>;
    /** The rows, as arrays. */
    toArray(): Scalar<T>[][];
    /** A copy of the elements, column by column. */
    toColMajor(): TypedArrayOf<T>;
    /** A copy of the elements, row by row. */
    toRowMajor(): TypedArrayOf<T>;
  }
}

defineMethods(MatrixView, {
  get length() {
    return layoutOf("length", this).size;
  },
  get rowStride() {
    return layoutOf("rowStride", this).rowStride;
  },
  get colStride() {
    return layoutOf("colStride", this).colStride;
  },
  get offset() {
    return layoutOf("offset", this).offset;
  },
  get data() {
    return exposed(handleOf("data", this));
  },
  size() {
    const { nrows, ncols } = layoutOf("size", this);
    return [nrows, ncols];
  },
  isEmpty() {
    return layoutOf("isEmpty", this).size === 0;
  },
  isSquare() {
    const { nrows, ncols } = layoutOf("isSquare", this);
    return nrows === ncols;
  },
  colSlice(j: unknown) {
    const column = colOf("colSlice", handleOf("colSlice", this), j);
    const { type, offset, extent, rowStride, conjugated } = column;
    if (isColumnMajor(column)) return exposed(column).subarray(offset * type.lanes, extent);
    const got = conjugated ? "a conjugated view" : `a row stride of ${rowStride}`;
    const remedy = "; copy it with col(j).toColMajor()";
    throw new ArgumentError(expected("colSlice", "a column stored in one piece", got + remedy));
  },
  toRawParts: {
    options: keysOf<{ copy?: boolean }>({ copy: true }),
    body(options: unknown) {
      const copy = flagOption("toRawParts", "copy", optionsOf("toRawParts", options).copy, false);
      const a = handleOf("toRawParts", this);
      const source = copy || a.conjugated ? packedNow(a, unpooled) : a;
      const { nrows, ncols, rowStride, colStride, offset } = source;
      const data = exposed(source);
      return { data, nrows, ncols, rowStride, colStride, offset, dtype: a.type.name };
    },
  },
  toArray() {
    const a = handleOf("toArray", this);
    const { nrows, ncols } = a;
    const bytes = nrows * (64 + ncols * (holdsNumbers(a.type) ? 8 : 80));
    checkHeapRoom("toArray", Math.max(nrows, ncols), bytes);
    const rows = new Array<Scalar[]>(nrows);
    for (let i = 0; i < nrows; i++) {
      const row = (rows[i] = new Array<Scalar>(ncols));
      for (let j = 0; j < ncols; j++) row[j] = readElement(a, i, j);
    }
    return rows;
  },
  toColMajor() {
    return packedNow(handleOf("toColMajor", this), unpooled).data;
  },
  toRowMajor() {
    return packedNow(handleOf("toRowMajor", this).transposed(), unpooled).data;
  },
});
