/**
 * `get` and `set` for each dtype. They run in users' inner loops, so their form follows V8's:
 * - A function is compiled for the kinds of array that it has seen, and one that may return an
 *   object allocates each float that it returns. So the common dtypes have functions of their own.
 * - Loads leave a loop only if nothing inlined into it can throw. So a bad index becomes -1, and
 *   the typed array's own bounds check leads to the general function, which words the error.
 * Measure any change with the benchmark's `get-loop` row.
 */
import { checkSurplus } from "../core/calls.js";
import { checkAlive, checkIndex } from "../core/checks.js";
import { type ElementType, type Scalar, TYPES } from "../core/dtype.js";
import { holdsNumbers, readElement, toScalar, writeElement } from "../core/elements.js";
import type { Handle } from "../core/handle.js";
import { HANDLE } from "./classes.js";
import type { AnyView } from "./handles.js";

/** The element methods of one dtype. A position is linear when one index is given. */
export interface Accessors {
  get(this: AnyView, i: number, j: number): Scalar;
  set(this: AnyView, i: number, j: number, value: number): AnyView;
  getUnchecked: Accessors["get"];
  setUnchecked: Accessors["set"];
}

function rowAt(operation: string, a: Handle, i: number, isLinear: boolean): number {
  checkAlive(operation, a);
  if (!isLinear) return checkIndex(operation, "the row", i, a.nrows);
  return checkIndex(operation, "the index", i, a.size) % a.nrows;
}

function read(a: Handle, i: number, j: number, isLinear: boolean): Scalar {
  const row = rowAt("get", a, i, isLinear);
  const col = isLinear ? (i - row) / a.nrows : checkIndex("get", "the column", j, a.ncols);
  return readElement(a, row, col);
}

function write(a: Handle, i: number, j: number, value: unknown, isLinear: boolean): void {
  const row = rowAt("set", a, i, isLinear);
  const col = isLinear ? (i - row) / a.nrows : checkIndex("set", "the column", j, a.ncols);
  writeElement(a, row, col, toScalar("set", a.type, isLinear ? j : value));
}

/** Where (i, j) is in an array of `length` entries, in 32-bit arithmetic; -1 if in any doubt. */
function quickIndex(a: Handle, length: number, i: number, j: number): number {
  if (typeof i !== "number" || typeof j !== "number" || i >>> 0 !== i || j >>> 0 !== j) return -1;
  if (i >= a.nrows || j >= a.ncols || length < a.extent || a.extent >= 2 ** 30) return -1;
  if (a.owner.isDisposed) return -1;
  return (a.offset + Math.imul(i, a.rowStride) + Math.imul(j, a.colStride)) | 0;
}

/** `quickIndex` for a column-major position. */
function quickLinear(a: Handle, length: number, position: number): number {
  if (typeof position !== "number") return -1;
  if (position < a.nrows) return quickIndex(a, length, position, 0);
  const i = position % a.nrows;
  return quickIndex(a, length, i, (position - i) / a.nrows);
}

function getAny(this: AnyView, i: number, j: number, surplus?: unknown): Scalar {
  if (surplus !== undefined) checkSurplus("get", 2, surplus);
  return read(this[HANDLE], i, j, arguments.length === 1);
}

function setAny(this: AnyView, i: number, j: number, value: unknown, surplus?: unknown): AnyView {
  if (surplus !== undefined) checkSurplus("set", 3, surplus);
  write(this[HANDLE], i, j, value, arguments.length === 2);
  return this;
}

// `j === undefined` comes first because V8 settles it sooner than `arguments.length`. The unary
// plus tells it that the result is a number.

function getFloat64(this: AnyView, i: number, j: number, surplus?: unknown): Scalar {
  if (surplus !== undefined) checkSurplus("get", 2, surplus);
  const a = this[HANDLE];
  const data = a.data as Float64Array;
  const isLinear = j === undefined && arguments.length === 1;
  const index = isLinear ? quickLinear(a, data.length, i) : quickIndex(a, data.length, i, j);
  return data[index] ?? +(read(a, i, j, isLinear) as number);
}

/** For float32, int8, int16 and int32: V8 tells four kinds of array apart cheaply. */
function getNarrow(this: AnyView, i: number, j: number, surplus?: unknown): Scalar {
  if (surplus !== undefined) checkSurplus("get", 2, surplus);
  const a = this[HANDLE];
  const { data } = a;
  const isLinear = j === undefined && arguments.length === 1;
  const index = isLinear ? quickLinear(a, data.length, i) : quickIndex(a, data.length, i, j);
  return data[index] ?? +(read(a, i, j, isLinear) as number);
}

function setFloat(this: AnyView, i: number, j: number, given: number, surplus?: unknown): AnyView {
  if (surplus !== undefined) checkSurplus("set", 3, surplus);
  const a = this[HANDLE];
  const data = a.data as Float64Array;
  const isLinear = given === undefined && arguments.length === 2;
  const index = isLinear ? quickLinear(a, data.length, i) : quickIndex(a, data.length, i, j);
  const value = isLinear ? j : given;
  if (data[index] !== undefined && typeof value === "number") data[index] = value;
  else write(a, i, j, given, isLinear);
  return this;
}

function uncheckedIndex(a: Handle, i: number, j: number): number {
  return a.owner.isDisposed ? -1 : a.offset + i * a.rowStride + j * a.colStride;
}

function getFloatUnchecked(this: AnyView, i: number, j: number, surplus?: unknown): Scalar {
  if (surplus !== undefined) checkSurplus("getUnchecked", 2, surplus);
  const a = this[HANDLE];
  return a.data[uncheckedIndex(a, i, j)] ?? read(a, i, j, false);
}

function setFloatUnchecked(
  this: AnyView,
  i: number,
  j: number,
  value: number,
  surplus?: unknown,
): AnyView {
  if (surplus !== undefined) checkSurplus("setUnchecked", 3, surplus);
  const a = this[HANDLE];
  const index = uncheckedIndex(a, i, j);
  if (a.data[index] !== undefined) (a.data as Float64Array)[index] = value;
  else write(a, i, j, value, false);
  return this;
}

/** The fastest functions for a dtype. Only for real floats does it pay to skip the checks. */
export function accessorsOf(type: ElementType): Accessors {
  if (!holdsNumbers(type))
    return { get: getAny, set: setAny, getUnchecked: getAny, setUnchecked: setAny };
  if (!type.isFloat)
    return { get: getNarrow, set: setAny, getUnchecked: getNarrow, setUnchecked: setAny };
  const get = type === TYPES.float64 ? getFloat64 : getNarrow;
  return { get, set: setFloat, getUnchecked: getFloatUnchecked, setUnchecked: setFloatUnchecked };
}
