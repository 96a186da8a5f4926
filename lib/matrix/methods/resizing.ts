/** Growing and shrinking a DMatrix. A call reads all that it is given before it changes anything. */
import type { Field } from "../../core/dtype.js";
import { zeroOf } from "../../core/elements.js";
import { ShapeError } from "../../core/errors.js";
import type { Handle } from "../../core/handle.js";
import { checkExtent } from "../../core/raw-parts.js";
import { expected } from "../../core/wording.js";
import { uninitialized } from "../../native/memory.js";
import { copyNow } from "../../ops/copy.js";
import { fillNow } from "../../ops/structure/fill.js";
import { occupy, reallocated, roomOf } from "../capacity.js";
import { FIXED, layoutOf, Matrix } from "../classes.js";
import {
  countOf,
  type ElementFunction,
  functionOf,
  readFunction,
  readValues,
  type Values,
} from "../construct/values.js";
import { defineMethods } from "../define.js";
import { handleOf } from "../handles.js";
import { checkUnchanged } from "../ownership.js";

/** Fits only a matrix with no literal size in its type. */
type Resizable<Rows, Cols> = { nrows: Rows; ncols: Cols } & ([number, number] extends [Rows, Cols]
  ? unknown
  : { "is a DMatrix; convert it with toDMatrix": true });

declare module "../classes.js" {
  interface Matrix<T extends Field, R extends number, C extends number> {
    /** The number of rows that fit without a reallocation. */
    readonly rowCapacity: number;
    /** The number of columns that fit without a reallocation. */
    readonly colCapacity: number;
    /** Makes room for a total of `nrows` rows and `ncols` columns. It never shrinks the room. */
    reserve<Rows, Cols>(this: Resizable<Rows, Cols>, nrows: number, ncols: number): this;
    /** Changes the shape. Elements keep their places, and new ones are `element(i, j)` or zero. */
    resize<Rows, Cols>(
      this: Resizable<Rows, Cols>,
      nrows: number,
      ncols: number,
      element?: ElementFunction<T>,
    ): this;
    /** Appends a row, in amortised constant time per element. A 0×0 matrix takes any length. */
    pushRow<Rows, Cols>(this: Resizable<Rows, Cols>, values: Values<T>): this;
    /** Appends a column, in amortised constant time per element. A 0×0 matrix takes any length. */
    pushCol<Rows, Cols>(this: Resizable<Rows, Cols>, values: Values<T>): this;
  }
}

type Owner = Matrix<Field>;

function resizableHandle(operation: string, matrix: Owner): Handle {
  const a = handleOf(operation, matrix);
  if (!matrix[FIXED]) return a;
  const got = "an SMatrix, whose shape is fixed; convert it with toDMatrix";
  throw new ShapeError(expected(operation, "a DMatrix", got));
}

/** Storage of at least the given shape that holds the elements of `a`: the present one if it can. */
function roomFor(matrix: Owner, a: Handle, nrows: number, ncols: number): Handle {
  const room = roomOf(matrix);
  if (nrows <= room.nrows && ncols <= room.ncols) return room;
  return reallocated(a, Math.max(nrows, room.nrows), Math.max(ncols, room.ncols));
}

/** The capacity to ask for when `needed` lines must fit. Odd, as even strides crowd the cache. */
function grown(capacity: number, needed: number): number {
  return needed <= capacity ? needed : Math.min(2 * needed + 1, Number.MAX_SAFE_INTEGER);
}

function push(operation: string, matrix: Owner, values: unknown, isRow: boolean): Owner {
  const a = resizableHandle(operation, matrix);
  const isBlank = a.nrows === 0 && a.ncols === 0;
  const length = isBlank ? countOf(operation, values) : isRow ? a.ncols : a.nrows;
  const count = checkExtent(operation, "the new size", (isRow ? a.nrows : a.ncols) + 1);
  const line = uninitialized(a.type, isRow ? 1 : length, isRow ? length : 1);
  readValues(operation, values, line);
  checkUnchanged(operation, matrix, a);
  const { nrows, ncols } = roomOf(matrix);
  if (isRow) {
    const room = roomFor(matrix, a, grown(nrows, count), length);
    copyNow(line, room.block(a.nrows, 0, 1, length));
    occupy(matrix, room, count, length);
  } else {
    const room = roomFor(matrix, a, length, grown(ncols, count));
    copyNow(line, room.block(0, a.ncols, length, 1));
    occupy(matrix, room, length, count);
  }
  return matrix;
}

/** The top, left, height and width of the two blocks that a resize adds. */
function addedBlocks(a: Handle, nrows: number, ncols: number): [number, number, number, number][] {
  const [keptRows, keptCols] = [Math.min(nrows, a.nrows), Math.min(ncols, a.ncols)];
  return [
    [keptRows, 0, nrows - keptRows, keptCols],
    [0, keptCols, nrows, ncols - keptCols],
  ];
}

defineMethods(Matrix, {
  get rowCapacity() {
    layoutOf("rowCapacity", this);
    return roomOf(this).nrows;
  },
  get colCapacity() {
    layoutOf("colCapacity", this);
    return roomOf(this).ncols;
  },
  reserve(nrows: unknown, ncols: unknown) {
    const a = resizableHandle("reserve", this);
    const rows = checkExtent("reserve", "nrows", nrows);
    const room = roomFor(this, a, rows, checkExtent("reserve", "ncols", ncols));
    if (room !== roomOf(this)) occupy(this, room, a.nrows, a.ncols);
    return this;
  },
  resize(nrows: unknown, ncols: unknown, element: unknown) {
    const a = resizableHandle("resize", this);
    const rows = checkExtent("resize", "nrows", nrows);
    const cols = checkExtent("resize", "ncols", ncols);
    const callback = element === undefined ? undefined : functionOf("resize", element);
    const blocks = addedBlocks(a, rows, cols);
    const contents = blocks.map(([top, left, height, width]) => {
      if (callback === undefined) return undefined;
      const content = uninitialized(a.type, height, width);
      readFunction("resize", callback, content, top, left);
      return content;
    });
    checkUnchanged("resize", this, a);

    const present = roomOf(this);
    const fits = rows <= present.nrows && cols <= present.ncols;
    const room = fits ? present : reallocated(a, rows, cols);
    blocks.forEach((block, k) => {
      if (contents[k] !== undefined) copyNow(contents[k], room.block(...block));
      else if (fits) fillNow(room.block(...block), zeroOf(a.type));
    });
    occupy(this, room, rows, cols);
    return this;
  },
  pushRow(values: unknown) {
    return push("pushRow", this, values, true);
  },
  pushCol(values: unknown) {
    return push("pushCol", this, values, false);
  },
});
