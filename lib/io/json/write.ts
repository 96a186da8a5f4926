/** Writes the JSON form of a matrix, in pieces. */
import { TYPES } from "../../core/dtype.js";
import type { Handle } from "../../core/handle.js";
import { spelled } from "../text/spelling.js";

function spellReal(value: number | bigint): string {
  if (Object.is(value, -0)) return '"-0"';
  return Number.isFinite(value) ? String(value) : `"${value}"`;
}

/** The text that `JSON.stringify` gives, and a line end. */
export function* writeJson(matrix: Handle): Generator<string> {
  const { type, nrows, ncols } = matrix;
  let before = "";
  yield '{"data":[';
  for (const texts of spelled(matrix, (re, im) => `[${re},${im}]`, spellReal)) {
    yield before + texts.join(",");
    before = ",";
  }
  const dtype = type === TYPES.float64 ? "" : `,"dtype":"${type.name}"`;
  yield `],"nrows":${nrows},"ncols":${ncols}${dtype}}\n`;
}
