/** Copies that select, permute or join rows and columns. */
import { checkSameType, shapeError } from "../../core/checks.js";
import type { Field } from "../../core/dtype.js";
import { oneOf, writeElement } from "../../core/elements.js";
import type { Handle } from "../../core/handle.js";
import { indicesOf } from "../../core/lists.js";
import { Permutation } from "../../core/permutation.js";
import { checkExtent } from "../../core/raw-parts.js";
import { uninitialized, zeros } from "../../native/memory.js";
import { copyNow } from "../../ops/copy.js";
import { selectedNow, type Selection } from "../../ops/structure/gather.js";
import { FIXED, type Matrix, MatrixView } from "../classes.js";
import { allocateFor, STORAGE_OPTIONS } from "../construct/builders.js";
import type { StorageOptions } from "../construct/signatures.js";
import { defineMethods } from "../define.js";
import { type AnyView, dynamicResult, handleOf, resultLike } from "../handles.js";
import { checkUnchanged } from "../ownership.js";
import type { Total } from "../shapes.js";

declare module "../classes.js" {
  interface MatrixView<T extends Field, R extends number, C extends number> {
    /** The matrix of the elements (rows[i], cols[j]). An index may repeat. */
    select(rows: ArrayLike<number>, cols: ArrayLike<number>): Matrix<T>;
    /** The matrix of the given rows. An index may repeat. */
    selectRows(rows: ArrayLike<number>): Matrix<T, number, C>;
    /** The matrix of the given columns. An index may repeat. */
    selectCols(cols: ArrayLike<number>): Matrix<T, R, number>;
    /** The matrix whose row i is row `p.indices[i]` of this one. */
    permuteRows(p: Permutation | ArrayLike<number>): Matrix<T, R, C>;
    /** The matrix whose column j is column `p.indices[j]` of this one. */
    permuteCols(p: Permutation | ArrayLike<number>): Matrix<T, R, C>;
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

function select(operation: string, matrix: AnyView, rows: unknown, cols: unknown): AnyView {
  const a = handleOf(operation, matrix);
  const chosenRows = rows === ALL ? undefined : indicesOf(operation, rows, a.nrows);
  const chosenCols = cols === ALL ? undefined : indicesOf(operation, cols, a.ncols);
  checkUnchanged(operation, matrix, a);
  return dynamicResult(selectedNow(a, chosenRows, chosenCols));
}

function permute(operation: string, matrix: AnyView, side: Side, p: unknown): AnyView {
  const { indices } = p instanceof Permutation ? p : Permutation.from(p as number[]);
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
