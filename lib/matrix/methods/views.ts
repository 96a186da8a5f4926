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
import { defineMethods, type Shared } from "../define.js";
import { type AnyView, handleOf } from "../handles.js";
import { checkUnchanged } from "../ownership.js";
import type { Asked, DiagonalLength, Sized } from "../shapes.js";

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
    submatrix<
      M extends number,
      N extends number,
      P extends number = number,
      Q extends number = number,
    >(
      i: number,
      j: number,
      nrows: M,
      ncols: N,
    ): MatrixView<T, Asked<P, NoInfer<M>>, Asked<Q, NoInfer<N>>>;
    /** Row i, as a view. */
    row(i: number): MatrixView<T, 1, C>;
    /** Rows r0 to r1, both included, as a view. */
    rows(r0: number, r1: number): MatrixView<T, number, C>;
    /** Column j, as a view. */
    col(j: number): MatrixView<T, R, 1>;
    /** Columns c0 to c1, both included, as a view. */
    cols(c0: number, c1: number): MatrixView<T, R, number>;
    /** The column of the elements (i, i + k), with k = 0 by default, as a view. */
    diagonal<A extends Sized, K extends number = 0, P extends number = number>(
      this: A,
      k?: K,
    ): MatrixView<T, Asked<P, DiagonalLength<A["nrows"], A["ncols"], NoInfer<K>>>, 1>;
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
    submatrixMut<
      M extends number,
      N extends number,
      P extends number = number,
      Q extends number = number,
    >(
      i: number,
      j: number,
      nrows: M,
      ncols: N,
    ): MatrixViewMut<T, Asked<P, NoInfer<M>>, Asked<Q, NoInfer<N>>>;
    /** Row i, as a writable view. */
    rowMut(i: number): MatrixViewMut<T, 1, C>;
    /** Rows r0 to r1, both included, as a writable view. */
    rowsMut(r0: number, r1: number): MatrixViewMut<T, number, C>;
    /** Column j, as a writable view. */
    colMut(j: number): MatrixViewMut<T, R, 1>;
    /** Columns c0 to c1, both included, as a writable view. */
    colsMut(c0: number, c1: number): MatrixViewMut<T, R, number>;
    /** The column of the elements (i, i + k), with k = 0 by default, as a writable view. */
    diagonalMut<A extends Sized, K extends number = 0, P extends number = number>(
      this: A,
      k?: K,
    ): MatrixViewMut<T, Asked<P, DiagonalLength<A["nrows"], A["ncols"], NoInfer<K>>>, 1>;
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

/** A method that gives views of either class. */
type ViewMethod = (View: new (handle: Handle, fixed: boolean) => AnyView) => Shared<AnyView>;

type Cut<Result> = (operation: string, a: Handle, ...args: unknown[]) => Result;

/** `keepsShape`: the view's shape follows from the type of the matrix alone. */
function one(count: number, keepsShape: boolean, windowOf: Cut<Handle>): ViewMethod {
  return (View) => ({
    count,
    bodyFor: (operation) =>
      function (w, x, y, z) {
        const handle = windowOf(operation, handleOf(operation, this), w, x, y, z);
        return new View(handle, keepsShape && this[FIXED]);
      },
  });
}

function several(count: number, split: Cut<Handle[]>): ViewMethod {
  return (View) => ({
    count,
    bodyFor: (operation) =>
      function (i, j) {
        const parts = split(operation, handleOf(operation, this), i, j);
        return parts.map((part) => new View(part, false));
      },
  });
}

function chunks(side: "nrows" | "ncols", isSingle: boolean): ViewMethod {
  return (View) => ({
    count: isSingle ? 0 : 1,
    bodyFor(operation) {
      function* iterate(matrix: AnyView, a: Handle, step: number): Generator<AnyView> {
        for (let start = 0; start < a[side]; start += step) {
          checkUnchanged(operation, matrix, a);
          const n = Math.min(step, a[side] - start);
          const part =
            side === "nrows" ? a.block(start, 0, n, a.ncols) : a.block(0, start, a.nrows, n);
          yield new View(part, isSingle && matrix[FIXED]);
        }
      }
      return function (n) {
        return iterate(this, handleOf(operation, this), isSingle ? 1 : chunkLength(operation, n));
      };
    },
  });
}

const view = one(0, true, (_, a) => a);
const subview = one(4, false, subviewOf);
const submatrix = one(4, false, submatrixOf);
const row = one(1, true, rowOf);
const rows = one(2, false, (operation, a, r0, r1) =>
  subviewOf(operation, a, r0, r1, 0, a.ncols - 1),
);
const col = one(1, true, colOf);
const cols = one(2, false, (operation, a, c0, c1) =>
  subviewOf(operation, a, 0, a.nrows - 1, c0, c1),
);
const diagonal = one(1, false, diagonalOf);
const t = one(0, true, (_, a) => a.transposed());
const reverseRows = one(0, true, (_, a) => upsideDown(a));
const reverseCols = one(0, true, (_, a) => upsideDown(a.transposed()).transposed());
const splitAt = several(2, (operation, a, i, j) =>
  splitRows(operation, a, i).flatMap((half) => splitCols(operation, half, j)),
);
const splitAtRow = several(1, splitRows);
const splitAtCol = several(1, splitCols);
const rowChunks = chunks("nrows", false);
const colChunks = chunks("ncols", false);
const iterRows = chunks("nrows", true);
const iterCols = chunks("ncols", true);

defineMethods(MatrixViewMut, {
  viewMut: view(MatrixViewMut),
  subviewMut: subview(MatrixViewMut),
  submatrixMut: submatrix(MatrixViewMut),
  rowMut: row(MatrixViewMut),
  rowsMut: rows(MatrixViewMut),
  colMut: col(MatrixViewMut),
  colsMut: cols(MatrixViewMut),
  diagonalMut: diagonal(MatrixViewMut),
  tMut: t(MatrixViewMut),
  reverseRowsMut: reverseRows(MatrixViewMut),
  reverseColsMut: reverseCols(MatrixViewMut),
  splitAtMut: splitAt(MatrixViewMut),
  splitAtRowMut: splitAtRow(MatrixViewMut),
  splitAtColMut: splitAtCol(MatrixViewMut),
  rowChunksMut: rowChunks(MatrixViewMut),
  colChunksMut: colChunks(MatrixViewMut),
  iterRowsMut: iterRows(MatrixViewMut),
  iterColsMut: iterCols(MatrixViewMut),
});

defineMethods(MatrixView, {
  view: view(MatrixView),
  subview: subview(MatrixView),
  submatrix: submatrix(MatrixView),
  row: row(MatrixView),
  rows: rows(MatrixView),
  col: col(MatrixView),
  cols: cols(MatrixView),
  diagonal: diagonal(MatrixView),
  t: t(MatrixView),
  reverseRows: reverseRows(MatrixView),
  reverseCols: reverseCols(MatrixView),
  splitAt: splitAt(MatrixView),
  splitAtRow: splitAtRow(MatrixView),
  splitAtCol: splitAtCol(MatrixView),
  rowChunks: rowChunks(MatrixView),
  colChunks: colChunks(MatrixView),
  iterRows: iterRows(MatrixView),
  iterCols: iterCols(MatrixView),
  conj() {
    return new MatrixView(handleOf("conj", this).conjugate(), this[FIXED]);
  },
  h() {
    return new MatrixView(handleOf("h", this).adjoint(), this[FIXED]);
  },
});
