/** Applies one operation to a few elements, without the addon. */
import type { Complex } from "../../core/complex.js";
import { type ElementType, type Scalar, TYPES } from "../../core/dtype.js";
import { readElement, writeElement } from "../../core/elements.js";
import { Handle, numbersOf } from "../../core/handle.js";
import { cellOf, isRealFloat } from "../scalars.js";
import type { Operation } from "./operations.js";
import { arithmeticOf, combinePacked, isArithmetic, mapPacked } from "./packed.js";

/** A handle or a scalar; undefined for an operand that the operation does not take. */
export type Known = Handle | Scalar | undefined;

/** A scalar goes into a cell, which also rounds it to the dtype. */
function asHandle(value: Known, type: ElementType, position: 0 | 1 | 2): Handle {
  return value instanceof Handle ? value : cellOf(type, position, value);
}

function down(handle: Handle): number {
  return handle.nrows === 1 ? 0 : handle.rowStride;
}

function across(handle: Handle): number {
  return handle.ncols === 1 ? 0 : handle.colStride;
}

function arithmetic(code: number, out: Handle, a: Handle, b: Handle): void {
  const { nrows, ncols, rowStride } = out;
  const results = numbersOf(out);
  const xs = numbersOf(a);
  const ys = numbersOf(b);
  const xStep = down(a);
  const yStep = down(b);
  for (let j = 0; j < ncols; j++) {
    let at = out.offset + j * out.colStride;
    let xAt = a.offset + j * across(a);
    let yAt = b.offset + j * across(b);
    for (let i = 0; i < nrows; i++, at += rowStride, xAt += xStep, yAt += yStep) {
      results[at] = arithmeticOf(code, xs[xAt], ys[yAt]);
    }
  }
}

function realAt(handle: Handle, i: number, j: number): number {
  return numbersOf(handle)[handle.offset + i * down(handle) + j * across(handle)];
}

function mapReals(operation: Operation, out: Handle, a: Handle, b: Handle, c: Handle): void {
  const compute = out.type === TYPES.float32 ? operation.single : operation.real;
  const results = numbersOf(out);
  for (let j = 0; j < out.ncols; j++) {
    for (let i = 0; i < out.nrows; i++) {
      results[out.indexOf(i, j)] = compute(realAt(a, i, j), realAt(b, i, j), realAt(c, i, j));
    }
  }
}

function elementAt(handle: Handle, type: ElementType, i: number, j: number): Scalar {
  const element = readElement(handle, handle.nrows === 1 ? 0 : i, handle.ncols === 1 ? 0 : j);
  return handle.type === type ? element : ({ re: element, im: 0 } as Complex);
}

function mapOthers(operation: Operation, out: Handle, a: Handle, b: Handle): void {
  const { type } = out;
  const integer = type.bytes > 4 ? operation.wide : operation.narrow;
  const compute = (type.isComplex ? operation.complex : integer) as (
    x: Scalar,
    y: Scalar,
  ) => Scalar;
  for (let j = 0; j < out.ncols; j++) {
    for (let i = 0; i < out.nrows; i++) {
      writeElement(out, i, j, compute(elementAt(a, type, i, j), elementAt(b, type, i, j)));
    }
  }
}

function applyStrided(operation: Operation, out: Handle, a: Known, b: Known, c: Known): void {
  const { type } = out;
  const first = asHandle(a, type, 0);
  const second = asHandle(b, type, 1);
  if (!isRealFloat(type)) mapOthers(operation, out, first, second);
  else if (isArithmetic(operation)) arithmetic(operation.code, out, first, second);
  else mapReals(operation, out, first, second, asHandle(c, type, 2));
}

/** An operand that is repeated has fewer elements than the result, so it never passes. */
function isPackedLike(out: Handle, value: Known): value is Handle {
  return typeof value === "object" && (value as Handle).packedSize === out.packedSize;
}

/** Writes `operation(a, b, c)` to `out`, which overlaps an operand only as the same window. */
export function applySmall(
  operation: Operation,
  out: Handle,
  a: Known,
  b?: Known,
  c?: Known,
): void {
  if (out.packedSize > 0 && isPackedLike(out, a)) {
    if (b === undefined) return mapPacked(operation, out, a);
    if (isArithmetic(operation) && (typeof b === "number" || isPackedLike(out, b))) {
      return combinePacked(operation.code, out, a, b);
    }
  }
  applyStrided(operation, out, a, b, c);
}
