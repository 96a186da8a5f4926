/** Brings every side's answer to one form, and compares them. */
import { DMatrix, type Field, type MatrixView } from "householder";
import type { Answer } from "./row.js";

function numbersOf(real: MatrixView<Field>): Float64Array {
  return real.astype("float64").toColMajor();
}

/** The real parts in column-major order, and after them any imaginary ones. */
export function flatten(answer: Answer): Float64Array {
  if (typeof answer === "number") return Float64Array.of(answer);
  const matrix = Array.isArray(answer) ? fromLists(answer) : answer;
  if (!matrix.dtype.startsWith("complex")) return numbersOf(matrix);
  const flat = new Float64Array(2 * matrix.nrows * matrix.ncols);
  flat.set(numbersOf(matrix.real()));
  flat.set(numbersOf(matrix.imag()), flat.length / 2);
  return flat;
}

/** A rival's lists may hold complex numbers of its own. */
function fromLists(rows: (number | { re: number; im: number })[][]): MatrixView<Field> {
  const element = (i: number, j: number): { re: number; im: number } => {
    const value = rows[i][j];
    return typeof value === "object" ? value : { re: Number(value), im: 0 };
  };
  return DMatrix.fromFn(rows.length, rows[0].length, element, { dtype: "complex128" });
}
