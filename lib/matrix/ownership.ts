/** Moves storage between matrices, and notices when a caller's code has taken it away. */
import { checkAlive } from "../core/checks.js";
import type { Field } from "../core/dtype.js";
import { MovedError } from "../core/errors.js";
import type { Handle } from "../core/handle.js";
import { dispose } from "../native/memory.js";
import { DISPOSED, HANDLE, type Matrix, MOVED } from "./classes.js";
import { type AnyView, handleOf, resultLike } from "./handles.js";

/**
 * A matrix of the same class that owns the storage of `source`, whose every later use throws
 * MovedError. Call it last, once nothing can be refused.
 */
export function moveOut(operation: string, source: Matrix<Field>): Matrix<Field> {
  const result = resultLike(source, handleOf(operation, source));
  source[HANDLE] = MOVED;
  return result;
}

/** Gives back the storage that a matrix has, if it still has any. */
export function disposeMatrix(matrix: Matrix<Field>): void {
  const handle = matrix[HANDLE];
  if (handle === MOVED) return;
  dispose(handle);
  matrix[HANDLE] = DISPOSED;
}

/** Whether a value is a matrix that has been disposed. */
export function isDisposed(value: unknown): boolean {
  return (value as AnyView | undefined)?.[HANDLE] === DISPOSED;
}

/** The key of a method that lists the matrices which an object keeps out of sight, for `scope`. */
export const HELD = Symbol("held");

/** Throws unless the matrix still has `handle`. Call it after running a caller's code. */
export function checkUnchanged(operation: string, matrix: AnyView, handle: Handle): void {
  checkAlive(operation, matrix[HANDLE]);
  if (matrix[HANDLE] !== handle) {
    throw new MovedError(`${operation}: the matrix was resized while it was in use`);
  }
}
