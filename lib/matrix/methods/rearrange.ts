/** Copies that select, permute or join rows and columns. */
import { checkSameType, checkSize, shapeError } from "../../core/checks.js";
import { type Field, TYPES } from "../../core/dtype.js";
import { oneOf, writeElement } from "../../core/elements.js";
import { DTypeError } from "../../core/errors.js";
import { type Handle, numbersOf } from "../../core/handle.js";
import { indicesOf } from "../../core/lists.js";
import { Permutation } from "../../core/permutation.js";
import { checkExtent } from "../../core/raw-parts.js";
import { expected } from "../../core/wording.js";
import { uninitialized, zeros } from "../../native/memory.js";
import { copyNow, packedNow } from "../../ops/copy.js";
import { selectedNow, type Selection } from "../../ops/structure/gather.js";
import { FIXED, type Matrix, MatrixView, type Operand } from "../classes.js";
import { allocateFor, STORAGE_OPTIONS } from "../construct/builders.js";
import type { StorageOptions } from "../construct/signatures.js";
import { defineMethods } from "../define.js";
import { type AnyView, dynamicResult, handleOf, resultLike } from "../handles.js";
import { checkUnchanged } from "../ownership.js";
import type { Total } from "../shapes.js";

/** An array of indices, or an int32 row or column. */
type Indices = ArrayLike<number> | Operand<"int32">;

declare module "../classes.js" {
  interface MatrixView<T extends Field, R extends number, C extends number> {
    /** The matrix of the elements (rows[i], cols[j]). An index may repeat. */
    select(rows: Indices, cols: Indices): Matrix<T>;
    /** The matrix of the given rows. An index may repeat. */
    selectRows(rows: Indices): Matrix<T, number, C>;
    /** The matrix of the given columns. An index may repeat. */
    selectCols(cols: Indices): Matrix<T, R, number>;
    /** The matrix whose row i is row `p.indices[i]` of this one. */
    permuteRows(p: Permutation | Indices): Matrix<T, R, C>;
    /** The matrix whose column j is column `p.indices[j]` of this one. */
    permuteCols(p: Permutation | Indices): Matrix<T, R, C>;
    /** r×c copies of this matrix, side by side. */
    tile(r: number, c: number): Matrix<T>;
    /** This matrix with the others on its right. */
    hcat<Own extends number, Others extends Operand<Field>[]>(
      this: { ncols: Own },
      ...others: Others & Operand<T, R>[]
    ): Matrix<T, R, Total<Own, Others, "ncols">>;
    /** This matrix with the others below it. */
    vcat<Own extends number, Others extends Operand<Field>[]>(
      this: { nrows: Own },
      ...others: Others & Operand<T, number, C>[]
    ): Matrix<T, Total<Own, Others, "nrows">, C>;
  }
}

declare module "../../core/permutation.js" {
  interface Permutation {
    /** The matrix P for which `P.matmul(m)` is `m.permuteRows(this)`. */
    toMatrix<T extends Field = "float64">(options?: StorageOptions<T>): Matrix<NoInfer<T>>;
  }
}

type Side = "nrows" | "ncols";

/** Stands for every index of one side, where undefined would hide a missing argument. */
const ALL = Symbol("all");

/** The elements of a caller's vector of indices; anything but a matrix as it is. */
function listed(operation: string, indices: unknown): unknown {
  if (Array.isArray(indices) || !(indices instanceof MatrixView)) return indices;
  const a = handleOf(operation, indices);
  if (a.type !== TYPES.int32) {
    const hint = a.type === TYPES.int8 ? "; a mask goes to filterRows or filterCols" : "";
    throw new DTypeError(expected(operation, "int32 indices", a.type.name + hint));
  }
  if (a.nrows > 1 && a.ncols > 1) throw shapeError(operation, "a row or column of indices", a);
  return numbersOf(packedNow(a));
}

/** Repeats the first `filled` rows down the matrix, doubling them each time. */
function repeatRows(a: Handle, filled: number): void {
  for (; filled < a.nrows; filled *= 2) {
    const count = Math.min(filled, a.nrows - filled);
    copyNow(a.block(0, 0, count, a.ncols), a.block(filled, 0, count, a.ncols));
  }
}

function tiled(a: Handle, r: unknown, c: unknown): Handle {
  const nrows = checkExtent("tile", "the tiled size", a.nrows * checkSize("tile", "r", r));
  const ncols = checkExtent("tile", "the tiled size", a.ncols * checkSize("tile", "c", c));
  const to = uninitialized(a.type, nrows, ncols);
  if (to.size === 0) return to;
  copyNow(a, to.block(0, 0, a.nrows, a.ncols));
  repeatRows(to.block(0, 0, nrows, a.ncols), a.nrows);
  // The first columns are one run, which the rest repeat.
  const run = nrows * a.ncols;
  const copies = ncols / a.ncols - 1;
  copyNow(to.relaid(run, copies, 1, 0, 0), to.relaid(run, copies, 1, run, run));
  return to;
}

function select(operation: string, matrix: AnyView, rows: unknown, cols: unknown): AnyView {
  const a = handleOf(operation, matrix);
  const chosenRows =
    rows === ALL ? undefined : indicesOf(operation, listed(operation, rows), a.nrows);
  const chosenCols =
    cols === ALL ? undefined : indicesOf(operation, listed(operation, cols), a.ncols);
  checkUnchanged(operation, matrix, a);
  return dynamicResult(selectedNow(a, chosenRows, chosenCols));
}

function permute(operation: string, matrix: AnyView, side: Side, p: unknown): AnyView {
  const { indices } =
    p instanceof Permutation ? p : Permutation.from(listed(operation, p) as number[]);
  const a = handleOf(operation, matrix);
  if (indices.length !== a[side]) {
    throw shapeError(operation, `${side} to be the permutation's length, ${indices.length}`, a);
  }
  const rows: Selection = side === "nrows" ? indices : undefined;
  return resultLike(matrix, selectedNow(a, rows, rows ? undefined : indices));
}

function join(operation: string, first: AnyView, others: unknown[], isAcross: boolean): AnyView {
  const a = handleOf(operation, first);
  const parts: Handle[] = [a];
  let total = isAcross ? a.ncols : a.nrows;
  let isFixed = first[FIXED];
  for (const other of others) {
    const b = handleOf(operation, other);
    checkSameType(operation, a, b);
    if (isAcross ? a.nrows !== b.nrows : a.ncols !== b.ncols) {
      throw shapeError(operation, `equally many ${isAcross ? "rows" : "columns"}`, a, b);
    }
    parts.push(b);
    total += isAcross ? b.ncols : b.nrows;
    isFixed &&= (other as AnyView)[FIXED];
  }
  checkExtent(operation, "the joined size", total);
  const to = uninitialized(a.type, isAcross ? a.nrows : total, isAcross ? total : a.ncols);
  let start = 0;
  for (const part of parts) {
    copyNow(part, to.block(isAcross ? 0 : start, isAcross ? start : 0, part.nrows, part.ncols));
    start += isAcross ? part.ncols : part.nrows;
  }
  return isFixed ? resultLike(first, to) : dynamicResult(to);
}

defineMethods(MatrixView, {
  select(rows: unknown, cols: unknown) {
    return select("select", this, rows, cols);
  },
  selectRows(rows: unknown) {
    return select("selectRows", this, rows, ALL);
  },
  selectCols(cols: unknown) {
    return select("selectCols", this, ALL, cols);
  },
  permuteRows(p: unknown) {
    return permute("permuteRows", this, "nrows", p);
  },
  permuteCols(p: unknown) {
    return permute("permuteCols", this, "ncols", p);
  },
  tile(r: unknown, c: unknown) {
    return dynamicResult(tiled(handleOf("tile", this), r, c));
  },
  hcat: {
    count: Infinity,
    body(...others: unknown[]) {
      return join("hcat", this, others, true);
    },
  },
  vcat: {
    count: Infinity,
    body(...others: unknown[]) {
      return join("vcat", this, others, false);
    },
  },
});

defineMethods(Permutation, {
  toMatrix: {
    options: STORAGE_OPTIONS,
    body(options: unknown) {
      const to = allocateFor("toMatrix", this.length, this.length, options, zeros);
      const one = oneOf(to.type);
      this.indices.forEach((index, i) => writeElement(to, i, index, one));
      return dynamicResult(to);
    },
  },
});
