/** The argument checks that operations share. Each throws the typed error for its kind. */
import { types } from "node:util";
import {
  ArgumentError,
  DTypeError,
  IndexError,
  LimitError,
  MovedError,
  ShapeError,
} from "./errors.js";
import type { Handle } from "./handle.js";
import { describe, expected, shapeText } from "./wording.js";

/** Throws if the handle's buffer no longer holds it. */
export function checkAlive(operation: string, handle: Handle): void {
  if (!handle.isAlive) throw movedError(operation, handle);
}

function movedError(operation: string, { owner }: Handle): MovedError {
  const fate = owner.isDisposed ? "disposed" : "moved, or its buffer detached or shrunk";
  return new MovedError(`${operation}: the matrix was ${fate}`);
}

/** For `{ copy: false }`: any other buffer could be taken away while another thread reads it. */
export function checkShared(operation: string, { data }: Handle): void {
  if (types.isSharedArrayBuffer(data.buffer)) return;
  const wanted = "operands made with { shared: true } under { copy: false }";
  throw new ArgumentError(expected(operation, wanted, "one on an ordinary ArrayBuffer"));
}

/** A dimension: an integer from 0. */
export function checkSize(operation: string, name: string, value: unknown): number {
  if (Number.isInteger(value) && (value as number) >= 0) return (value as number) + 0;
  const wanted = `${name} to be a non-negative integer`;
  throw new ArgumentError(expected(operation, wanted, describe(value)));
}

/** An integer that a number holds exactly, as it does its neighbours. */
export function checkSafeInteger(operation: string, name: string, value: unknown): number {
  if (Number.isSafeInteger(value)) return value as number;
  const limit = Number.isInteger(value) ? " of magnitude at most 2^53 − 1" : "";
  throw new ArgumentError(expected(operation, `${name} to be an integer${limit}`, describe(value)));
}

/** An index below `length`. */
export function checkIndex(
  operation: string,
  name: string,
  value: unknown,
  length: number,
): number {
  if (Number.isInteger(value) && (value as number) >= 0 && (value as number) < length) {
    return value as number;
  }
  const wanted = `${name} to be an integer in [0, ${length})`;
  throw new IndexError(expected(operation, wanted, describe(value)));
}

/** Throws if a dimension is beyond the 32-bit integers of BLAS and LAPACK. */
export function checkLapackSize(operation: string, a: Handle): void {
  if ((a.nrows < 2 ** 31 && a.ncols < 2 ** 31) || a.size === 0) return;
  throw new LimitError(expected(operation, "fewer than 2³¹ rows and columns", shapeText(a)));
}

/** Throws unless the dtype is floating. */
export function checkFloat(operation: string, { type }: Handle): void {
  if (type.isFloat) return;
  const got = `${type.name}; convert it with astype`;
  throw new DTypeError(expected(operation, "a floating dtype", got));
}

/** Throws unless the dtypes agree. */
export function checkSameType(operation: string, a: Handle, b: Handle): void {
  if (a.type === b.type) return;
  const got = `${a.type.name} and ${b.type.name}; convert one with astype`;
  throw new DTypeError(expected(operation, "operands of one dtype", got));
}

/** Throws unless the shapes agree. */
export function checkSameShape(operation: string, a: Handle, b: Handle): void {
  if (a.nrows !== b.nrows || a.ncols !== b.ncols) throw shapeError(operation, "equal shapes", a, b);
}

/** Throws unless the matrix is square. `instead` names what serves other shapes. */
export function checkSquare(operation: string, a: Handle, instead?: string): void {
  if (a.nrows === a.ncols) return;
  const got = shapeText(a) + (instead ? `; use ${instead} for other shapes` : "");
  throw new ShapeError(expected(operation, "a square matrix", got));
}

/** The error for operands whose shapes are not as `wanted` describes. */
export function shapeError(operation: string, wanted: string, ...operands: Handle[]): ShapeError {
  return new ShapeError(expected(operation, wanted, operands.map(shapeText).join(" and ")));
}
