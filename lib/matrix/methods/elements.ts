/** Single elements. These run in users' inner loops: measure any change with the `get` row. */
import { checkAlive, checkIndex } from "../../core/checks.js";
import type { Field, Scalar, ScalarInput } from "../../core/dtype.js";
import {
  holdsNumbers,
  loadBoxed,
  loadNumber,
  readElement,
  storeBoxed,
  storedLength,
  storeNumber,
  toScalar,
  writeElement,
} from "../../core/elements.js";
import type { Handle } from "../../core/handle.js";
import { HANDLE, layoutOf, MatrixView, MatrixViewMut } from "../classes.js";
import { type AnyView, defineMethods } from "../define.js";

declare module "../classes.js" {
  interface MatrixView<T extends Field, R extends number, C extends number> {
    /** The element in row i and column j. */
    get(i: number, j: number): Scalar<T>;
    /** The element at a column-major position. */
    get(linear: number): Scalar<T>;
    /** `get` without its checks. Outside the matrix the result means nothing. */
    getUnchecked(i: number, j: number): Scalar<T>;
  }
  interface MatrixViewMut<T extends Field, R extends number, C extends number> {
    /** Sets the element in row i and column j. */
    set(i: number, j: number, value: ScalarInput<T>): this;
    /** Sets the element at a column-major position. */
    set(linear: number, value: ScalarInput<T>): this;
    /** `set` without its checks. Outside the matrix it may change any other part of `data`. */
    setUnchecked(i: number, j: number, value: ScalarInput<T>): this;
  }
}

function linearIndex(operation: string, a: Handle, linear: unknown): number {
  const position = checkIndex(operation, "the index", linear, a.size);
  const i = position % a.nrows;
  return a.indexOf(i, (position - i) / a.nrows);
}

/** Where a caller's element is in the storage. */
function locate(operation: string, a: Handle, i: unknown, j: unknown, isLinear: boolean): number {
  if (isLinear) return linearIndex(operation, a, i);
  return a.indexOf(
    checkIndex(operation, "the row", i, a.nrows),
    checkIndex(operation, "the column", j, a.ncols),
  );
}

function getNumber(this: AnyView, i: unknown, j: unknown): number {
  const a = this[HANDLE];
  if (storedLength(a) < a.extent) checkAlive("get", a);
  return loadNumber(a, locate("get", a, i, j, arguments.length === 1));
}

function getBoxed(this: AnyView, i: unknown, j: unknown): Scalar {
  const a = this[HANDLE];
  checkAlive("get", a);
  return loadBoxed(a, locate("get", a, i, j, arguments.length === 1));
}

function getNumberUnchecked(this: AnyView, i: number, j: number): number {
  const a = layoutOf("getUnchecked", this);
  return loadNumber(a, a.indexOf(i, j));
}

function getBoxedUnchecked(this: AnyView, i: number, j: number): Scalar {
  return readElement(layoutOf("getUnchecked", this), i, j);
}

// A function that may return an object must allocate each float that it returns, even inlined.
// Picking the function by dtype lets a caller's loop inline one that returns only numbers.
defineMethods(MatrixView, {
  get get() {
    return holdsNumbers(this[HANDLE].type) ? getNumber : getBoxed;
  },
  get getUnchecked() {
    return holdsNumbers(this[HANDLE].type) ? getNumberUnchecked : getBoxedUnchecked;
  },
});

defineMethods(MatrixViewMut, {
  set(i: unknown, j: unknown, given: unknown) {
    const isLinear = arguments.length === 2;
    const a = this[HANDLE];
    if (holdsNumbers(a.type)) {
      if (storedLength(a) < a.extent) checkAlive("set", a);
      const index = locate("set", a, i, j, isLinear);
      const value = isLinear ? j : given;
      if (typeof value === "number" && a.type.isFloat) storeNumber(a, index, value);
      else storeNumber(a, index, toScalar("set", a.type, value) as number);
    } else {
      checkAlive("set", a);
      const index = locate("set", a, i, j, isLinear);
      storeBoxed(a, index, toScalar("set", a.type, isLinear ? j : given));
    }
    return this;
  },
  setUnchecked(i: number, j: number, value: unknown) {
    const a = layoutOf("setUnchecked", this);
    if (holdsNumbers(a.type)) storeNumber(a, a.indexOf(i, j), value as number);
    else writeElement(a, i, j, toScalar("setUnchecked", a.type, value));
    return this;
  },
});
