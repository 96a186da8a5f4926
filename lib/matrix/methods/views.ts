/** Windows on a matrix. */
import type { Field } from "../../core/dtype.js";
import type { Handle } from "../../core/handle.js";
import { argumentError } from "../../core/options.js";
import {
  colOf,
  diagonalOf,
  rowOf,
  splitCols,
  splitRows,
  submatrixOf,
  subviewOf,
  upsideDown,
} from "../../core/windows.js";
import { FIXED, MatrixView, MatrixViewMut } from "../classes.js";
import { type AnyView, defineMethods, handleOf } from "../define.js";
import { checkUnchanged } from "../ownership.js";

/** Any matrix or view of dtype T, for generic code that only reads. */
export type SubViewable<T extends Field = "float64"> = MatrixView<T>;

/** Any owned matrix or writable view of dtype T, for generic code that writes. */
export type SubViewableMut<T extends Field = "float64"> = MatrixViewMut<T>;

type Corners<View> = [topLeft: View, topRight: View, bottomLeft: View, bottomRight: View];

declare module "../classes.js" {
  interface MatrixView<T extends Field, R extends number, C extends number> {
    /** The whole matrix, as a view. */
    view(): MatrixView<T, R, C>;
    /** Rows r0 to r1 of columns c0 to c1, both ends included, as a view. */
    subview(r0: number, r1: number, c0: number, c1: number): MatrixView<T>;
    /** The nrows×ncols block whose first element is (i, j), as a view. */
    submatrix(i: number, j: number, nrows: number, ncols: number): MatrixView<T>;
    /** Row i, as a view. */
    row(i: number): MatrixView<T, 1, C>;
    /** Rows r0 to r1, both included, as a view. */
    rows(r0: number, r1: number): MatrixView<T, number, C>;
    /** Column j, as a view. */
    col(j: number): MatrixView<T, R, 1>;
    /** Columns c0 to c1, both included, as a view. */
    cols(c0: number, c1: number): MatrixView<T, R, number>;
    /** The column of the elements (i, i + k), with k = 0 by default, as a view. */
    diagonal(k?: number): MatrixView<T, number, 1>;
    /** The transpose, as a view. */
    t(): MatrixView<T, C, R>;
    /** The rows in reverse order, as a view. */
    reverseRows(): MatrixView<T, R, C>;
    /** The columns in reverse order, as a view. */
    reverseCols(): MatrixView<T, R, C>;
    /** The four corners, of which the last begins at (i, j), each as a view. */
    splitAt(i: number, j: number): Corners<MatrixView<T>>;
    /** The rows before row i and the rest, each as a view. */
    splitAtRow(i: number): [top: MatrixView<T, number, C>, bottom: MatrixView<T, number, C>];
    /** The columns before column j and the rest, each as a view. */
    splitAtCol(j: number): [left: MatrixView<T, R, number>, right: MatrixView<T, R, number>];
    /** Blocks of n rows, of which the last may have fewer, each as a view. */
    rowChunks(n: number): IterableIterator<MatrixView<T, number, C>>;
    /** Blocks of n columns, of which the last may have fewer, each as a view. */
    colChunks(n: number): IterableIterator<MatrixView<T, R, number>>;
    /** Each row, as a view. */
    iterRows(): IterableIterator<MatrixView<T, 1, C>>;
    /** Each column, as a view. */
    iterCols(): IterableIterator<MatrixView<T, R, 1>>;
    /** The complex conjugate, as a view. */
    conj(): MatrixView<T, R, C>;
    /** The conjugate transpose, as a view. */
    h(): MatrixView<T, C, R>;
  }
  interface MatrixViewMut<T extends Field, R extends number, C extends number> {
    /** The whole matrix, as a writable view. */
    viewMut(): MatrixViewMut<T, R, C>;
    /** Rows r0 to r1 of columns c0 to c1, both ends included, as a writable view. */
    subviewMut(r0: number, r1: number, c0: number, c1: number): MatrixViewMut<T>;
    /** The nrows×ncols block whose first element is (i, j), as a writable view. */
    submatrixMut(i: number, j: number, nrows: number, ncols: number): MatrixViewMut<T>;
    /** Row i, as a writable view. */
    rowMut(i: number): MatrixViewMut<T, 1, C>;
    /** Rows r0 to r1, both included, as a writable view. */
    rowsMut(r0: number, r1: number): MatrixViewMut<T, number, C>;
    /** Column j, as a writable view. */
    colMut(j: number): MatrixViewMut<T, R, 1>;
    /** Columns c0 to c1, both included, as a writable view. */
    colsMut(c0: number, c1: number): MatrixViewMut<T, R, number>;
    /** The column of the elements (i, i + k), with k = 0 by default, as a writable view. */
    diagonalMut(k?: number): MatrixViewMut<T, number, 1>;
    /** The transpose, as a writable view. */
    tMut(): MatrixViewMut<T, C, R>;
    /** The rows in reverse order, as a writable view. */
    reverseRowsMut(): MatrixViewMut<T, R, C>;
    /** The columns in reverse order, as a writable view. */
    reverseColsMut(): MatrixViewMut<T, R, C>;
    /** The four corners, of which the last begins at (i, j), each as a writable view. */
    splitAtMut(i: number, j: number): Corners<MatrixViewMut<T>>;
    /** The rows before row i and the rest, each as a writable view. */
    splitAtRowMut(
      i: number,
    ): [top: MatrixViewMut<T, number, C>, bottom: MatrixViewMut<T, number, C>];
    /** The columns before column j and the rest, each as a writable view. */
    splitAtColMut(
      j: number,
    ): [left: MatrixViewMut<T, R, number>, right: MatrixViewMut<T, R, number>];
    /** Blocks of n rows, of which the last may have fewer, each as a writable view. */
    rowChunksMut(n: number): IterableIterator<MatrixViewMut<T, number, C>>;
    /** Blocks of n columns, of which the last may have fewer, each as a writable view. */
    colChunksMut(n: number): IterableIterator<MatrixViewMut<T, R, number>>;
    /** Each row, as a writable view. */
    iterRowsMut(): IterableIterator<MatrixViewMut<T, 1, C>>;
    /** Each column, as a writable view. */
    iterColsMut(): IterableIterator<MatrixViewMut<T, R, 1>>;
  }
}

function chunkLength(operation: string, n: unknown): number {
  if (Number.isInteger(n) && (n as number) > 0) return n as number;
  throw argumentError(operation, "n", "a positive integer", n);
}

/** Adds every kind of view to a class, which is also the class of those views. */
function defineViews(View: new (handle: Handle, fixed: boolean) => AnyView, suffix: string): void {
  type Body<Result> = (operation: string, a: Handle, ...args: unknown[]) => Result;

  /** `keepsShape`: the view's shape follows from the type of the matrix alone. */
  function one(name: string, keepsShape: boolean, windowOf: Body<Handle>): void {
    const operation = name + suffix;
    defineMethods(View, {
      [operation](this: AnyView, w: unknown, x: unknown, y: unknown, z: unknown) {
        const handle = windowOf(operation, handleOf(operation, this), w, x, y, z);
        return new View(handle, keepsShape && this[FIXED]);
      },
    });
  }

  function several(name: string, split: Body<Handle[]>): void {
    const operation = name + suffix;
    defineMethods(View, {
      [operation](this: AnyView, i: unknown, j: unknown) {
        const parts = split(operation, handleOf(operation, this), i, j);
        return parts.map((part) => new View(part, false));
      },
    });
  }

  function chunks(name: string, side: "nrows" | "ncols", isSingle: boolean): void {
    const operation = name + suffix;
    function* iterate(matrix: AnyView, a: Handle, step: number): Generator<AnyView> {
      for (let start = 0; start < a[side]; start += step) {
        checkUnchanged(operation, matrix, a);
        const n = Math.min(step, a[side] - start);
        const part =
          side === "nrows" ? a.block(start, 0, n, a.ncols) : a.block(0, start, a.nrows, n);
        yield new View(part, isSingle && matrix[FIXED]);
      }
    }
    defineMethods(View, {
      [operation](this: AnyView, n: unknown) {
        return iterate(this, handleOf(operation, this), isSingle ? 1 : chunkLength(operation, n));
      },
    });
  }

  one("view", true, (_, a) => a);
  one("subview", false, subviewOf);
  one("submatrix", false, submatrixOf);
  one("row", true, rowOf);
  one("rows", false, (operation, a, r0, r1) => subviewOf(operation, a, r0, r1, 0, a.ncols - 1));
  one("col", true, colOf);
  one("cols", false, (operation, a, c0, c1) => subviewOf(operation, a, 0, a.nrows - 1, c0, c1));
  one("diagonal", false, diagonalOf);
  one("t", true, (_, a) => a.transposed());
  one("reverseRows", true, (_, a) => upsideDown(a));
  one("reverseCols", true, (_, a) => upsideDown(a.transposed()).transposed());
  several("splitAt", (operation, a, i, j) =>
    splitRows(operation, a, i).flatMap((half) => splitCols(operation, half, j)),
  );
  several("splitAtRow", splitRows);
  several("splitAtCol", splitCols);
  chunks("rowChunks", "nrows", false);
  chunks("colChunks", "ncols", false);
  chunks("iterRows", "nrows", true);
  chunks("iterCols", "ncols", true);
}

defineViews(MatrixView, "");
defineViews(MatrixViewMut, "Mut");

defineMethods(MatrixView, {
  conj() {
    return new MatrixView(handleOf("conj", this).conjugate(), this[FIXED]);
  },
  h() {
    return new MatrixView(handleOf("h", this).adjoint(), this[FIXED]);
  },
});
