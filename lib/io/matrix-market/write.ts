/** Writes the Matrix Market exchange format. */
import type { Handle } from "../../core/handle.js";
import { spelled } from "../text/spelling.js";

/** The text of a general array, in pieces. */
export function* writeMatrixMarket(matrix: Handle): Generator<string> {
  const { type, nrows, ncols } = matrix;
  const field = type.isComplex ? "complex" : type.isFloat ? "real" : "integer";
  yield `%%MatrixMarket matrix array ${field} general\n${nrows} ${ncols}\n`;
  for (const texts of spelled(matrix, (re, im) => `${re} ${im}`)) yield `${texts.join("\n")}\n`;
}
