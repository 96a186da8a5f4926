/** Writes of whole rows, columns and blocks. */
import { checkIndex, checkSameShape, checkSameType } from "../../core/checks.js";
import type { Field, ScalarInput } from "../../core/dtype.js";
import type { Handle } from "../../core/handle.js";
import { optionsOf } from "../../core/options.js";
import { RANDOM_OPTIONS, randomFor, type RandomOptions } from "../../core/random.js";
import { colOf, rowOf, subviewOf } from "../../core/windows.js";
import { uninitialized } from "../../native/memory.js";
import { runSync } from "../../native/task.js";
import { copyNow } from "../../ops/copy.js";
import { assign, shuffleRows, swapRows } from "../../ops/structure/assign.js";
import { HANDLE, MatrixViewMut, type Operand } from "../classes.js";
import { readValues } from "../construct/values.js";
import { defineMethods } from "../define.js";
import { type AnyView, handleOf } from "../handles.js";
import { checkUnchanged } from "../ownership.js";

/** N elements: an array, or a vector of either orientation. */
type Line<T extends Field, N extends number> =
  ArrayLike<ScalarInput<T>> | Operand<T, 1, N> | Operand<T, N, 1>;

declare module "../classes.js" {
  interface MatrixViewMut<T extends Field, R extends number, C extends number> {
    /** Overwrites every element with that of `source`, which may overlap this matrix. */
    copyFrom(source: Operand<T, R, C>): this;
    /** Overwrites row i with an array, or a vector of either orientation. */
    setRow(i: number, values: Line<T, C>): this;
    /** Overwrites column j with an array, or a vector of either orientation. */
    setCol(j: number, values: Line<T, R>): this;
    /** Overwrites rows r0 to r1 of columns c0 to c1, both ends included. */
    setSubview(r0: number, r1: number, c0: number, c1: number, source: Operand<T>): this;
    /** Exchanges two rows. */
    swapRows(a: number, b: number): this;
    /** Exchanges two columns. */
    swapCols(a: number, b: number): this;
    /** Puts the rows in a random order. */
    shuffleRows(options?: RandomOptions): this;
  }
}

function overwrite(operation: string, to: Handle, source: unknown): void {
  const from = handleOf(operation, source, "the source");
  checkSameType(operation, to, from);
  checkSameShape(operation, to, from);
  assign(from, to);
}

/** Goes through a copy, since a bad value may come last and the values may overlap the line. */
function overwriteLine(operation: string, matrix: AnyView, line: Handle, values: unknown): void {
  const a = matrix[HANDLE];
  const copy = uninitialized(line.type, line.nrows, line.ncols);
  readValues(operation, values, copy);
  checkUnchanged(operation, matrix, a);
  copyNow(copy, line);
}

function swap(operation: string, a: Handle, first: unknown, second: unknown): void {
  const i = checkIndex(operation, "the first index", first, a.nrows);
  swapRows(a, i, checkIndex(operation, "the second index", second, a.nrows));
}

defineMethods(MatrixViewMut, {
  copyFrom(source: unknown) {
    overwrite("copyFrom", handleOf("copyFrom", this), source);
    return this;
  },
  setRow(i: unknown, values: unknown) {
    overwriteLine("setRow", this, rowOf("setRow", handleOf("setRow", this), i), values);
    return this;
  },
  setCol(j: unknown, values: unknown) {
    overwriteLine("setCol", this, colOf("setCol", handleOf("setCol", this), j), values);
    return this;
  },
  setSubview(r0: unknown, r1: unknown, c0: unknown, c1: unknown, source: unknown) {
    const a = handleOf("setSubview", this);
    overwrite("setSubview", subviewOf("setSubview", a, r0, r1, c0, c1), source);
    return this;
  },
  swapRows(first: unknown, second: unknown) {
    swap("swapRows", handleOf("swapRows", this), first, second);
    return this;
  },
  swapCols(first: unknown, second: unknown) {
    swap("swapCols", handleOf("swapCols", this).transposed(), first, second);
    return this;
  },
  shuffleRows: {
    options: RANDOM_OPTIONS,
    body(options: unknown) {
      const random = randomFor("shuffleRows", optionsOf("shuffleRows", options).seed);
      runSync(shuffleRows(handleOf("shuffleRows", this), random));
      return this;
    },
  },
});
