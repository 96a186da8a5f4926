/** Reads the arrays, vectors and callbacks in which callers give elements. */
import { checkAlive, checkSameType } from "../../core/checks.js";
import type { ElementType, Field, ScalarInput } from "../../core/dtype.js";
import { toScalar, writeElement } from "../../core/elements.js";
import { ShapeError } from "../../core/errors.js";
import { Handle } from "../../core/handle.js";
import { listOf } from "../../core/lists.js";
import { argumentError } from "../../core/options.js";
import { isStorageOf } from "../../core/raw-parts.js";
import { expected, shapeText } from "../../core/wording.js";
import { uninitialized } from "../../native/memory.js";
import { copyNow } from "../../ops/copy.js";
import { MatrixView, type Operand } from "../classes.js";
import { handleOf } from "../handles.js";

/** A list of elements: an array, a typed array, or a row or column vector. */
export type Values<T extends Field> = ArrayLike<ScalarInput<NoInfer<T>>> | Operand<T>;

/** A matrix of N rows and K columns, or an array that stands for one column. */
export type Columns<T extends Field, N extends number, K extends number> =
  Operand<T, N, K> | ArrayLike<ScalarInput<T>>;

/** Gives the element in row i and column j. */
export type ElementFunction<T extends Field> = (i: number, j: number) => ScalarInput<T>;

/** A caller's row or column vector, as a column. */
function vectorOf(operation: string, value: unknown): Handle {
  const handle = handleOf(operation, value);
  if (handle.ncols === 1) return handle;
  if (handle.nrows === 1) return handle.transposed();
  throw new ShapeError(expected(operation, "a row or column vector", shapeText(handle)));
}

/** The number of elements in a caller's `Values`. */
export function countOf(operation: string, values: unknown): number {
  if (!Array.isArray(values) && values instanceof MatrixView) {
    return vectorOf(operation, values).nrows;
  }
  return listOf(operation, "the values", values).length;
}

/** The type of a caller's `Values`, if they are a vector. */
export function typeOfValues(operation: string, values: unknown): ElementType | undefined {
  if (Array.isArray(values) || !(values instanceof MatrixView)) return undefined;
  return handleOf(operation, values).type;
}

/** Throws unless a caller gave as many values as are wanted. */
export function checkCount(operation: string, wanted: number, count: number): void {
  if (count !== wanted) throw new ShapeError(expected(operation, `${wanted} values`, `${count}`));
}

/** The caller's vector, or typed array in the layout of `toColMajor`, in the shape of `to`. */
function storedValues(operation: string, values: unknown, to: Handle): Handle | undefined {
  const { type, nrows, ncols, size } = to;
  if (values instanceof MatrixView) {
    const vector = vectorOf(operation, values);
    checkSameType(operation, to, vector);
    checkCount(operation, size, vector.nrows);
    return vector.relaid(nrows, ncols, vector.rowStride, nrows * vector.rowStride, vector.offset);
  }
  const isStored = isStorageOf(type, values) && values.length === size * type.lanes;
  return isStored ? new Handle(values, type, nrows, ncols) : undefined;
}

/** Fills `to`, which no caller can see yet, column by column from a caller's `Values`. */
export function readValues(operation: string, values: unknown, to: Handle): void {
  const stored = Array.isArray(values) ? undefined : storedValues(operation, values, to);
  if (stored !== undefined) return copyNow(stored, to);
  const list = listOf(operation, "the values", values);
  const { type, nrows, size } = to;
  checkCount(operation, size, list.length);
  for (let j = 0, next = 0; next < size; j++) {
    for (let i = 0; i < nrows; i++) writeElement(to, i, j, toScalar(operation, type, list[next++]));
  }
}

/** A private column of a caller's `Values`. */
export function columnOf(operation: string, values: unknown, type: ElementType): Handle {
  const column = uninitialized(type, countOf(operation, values), 1);
  readValues(operation, values, column);
  return column;
}

/** Whether a value is a typed array, or an array that is not one of rows. */
export function isList(value: unknown): boolean {
  return Array.isArray(value) ? !Array.isArray(value[0]) : ArrayBuffer.isView(value);
}

/** Whether a value is of a kind that `Values` may be. */
export function isValues(value: unknown): boolean {
  return value instanceof MatrixView || isList(value);
}

/** The handle of a caller's matrix, or a column of an array's values in the dtype of `like`. */
export function operandOf(operation: string, value: unknown, like: Handle, name?: string): Handle {
  if (value instanceof MatrixView || !isList(value)) return handleOf(operation, value, name);
  const column = columnOf(operation, value, like.type);
  // The getters of the array's elements have run.
  checkAlive(operation, like);
  return column;
}

/** A caller's callback. */
export function functionOf(operation: string, value: unknown): (...args: unknown[]) => unknown {
  if (typeof value === "function") return value as (...args: unknown[]) => unknown;
  throw argumentError(operation, "the callback", "a function", value);
}

/** Fills `to`, which no caller can see yet, with `element(top + i, left + j)`. */
export function readFunction(
  operation: string,
  element: (i: number, j: number) => unknown,
  to: Handle,
  top = 0,
  left = 0,
): void {
  const { type, nrows, ncols } = to;
  for (let j = 0; j < ncols && nrows > 0; j++) {
    for (let i = 0; i < nrows; i++) {
      writeElement(to, i, j, toScalar(operation, type, element(top + i, left + j)));
    }
  }
}
