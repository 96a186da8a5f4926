/** Brings stored elements to the dtype that a reader was asked for. */
import type { Complex } from "../core/complex.js";
import { isWide, readElement, writeElement } from "../core/elements.js";
import { type Handle, numbersOf } from "../core/handle.js";
import { uninitialized } from "../native/memory.js";
import { CONVERTED_AT_ONCE } from "../tuning/files.js";
import { piecesOf, place } from "./pieces.js";
import type { Reading } from "./reading.js";
import { type Job, pause } from "./stream/job.js";
import { exactText, realFor } from "./text/numbers.js";

/** Copies a packed column to one of another dtype. Unlike `astype`, it never truncates or wraps. */
export function convert(reading: Reading, from: Handle, to: Handle): void {
  const { type } = to;
  if (type.isFloat && !isWide(from.type) && type.lanes === from.type.lanes) {
    return numbersOf(to).set(numbersOf(from).subarray(0, from.extent));
  }
  for (let i = 0; i < from.nrows; i++) {
    const element = readElement(from, i, 0);
    const { re, im } = from.type.isComplex
      ? (element as Complex)
      : { re: element as number, im: 0 };
    const value = im === 0 ? realFor(type, Number(re), () => exactText(re)) : undefined;
    if (value === undefined) {
      const got = im === 0 ? String(re) : `the complex number (${re}, ${im})`;
      throw reading.malformed(`a value that ${type.name} can hold`, got);
    }
    writeElement(to, i, 0, type.isComplex ? { re: value as number, im: 0 } : value);
  }
}

/** The matrix in the dtype that the caller asked for, if any. */
export function* converted(reading: Reading, matrix: Handle): Job<Handle> {
  const { type = matrix.type } = reading;
  if (type === matrix.type) return matrix;
  const result = uninitialized(type, matrix.nrows, matrix.ncols);
  let done = 0;
  for (const piece of piecesOf(matrix, CONVERTED_AT_ONCE)) {
    const part = uninitialized(type, piece.nrows, 1);
    convert(reading, piece, part);
    place(part, result, done);
    done += piece.nrows;
    yield* pause();
  }
  return result;
}
