/** The stored form of a StreamingQr. Every version that was ever written must stay readable. */
import type { Field } from "../../core/dtype.js";
import type { Handle } from "../../core/handle.js";
import { describe, shapeText } from "../../core/wording.js";
import { RowStream } from "../../linalg/least-squares/streaming.js";
import { runSync } from "../../native/task.js";
import { packedNow } from "../../ops/copy.js";
import { allClose, isAllFinite } from "../../ops/structure/compare.js";
import { keepTriangleNow } from "../../ops/structure/fill.js";
import type { MatrixJSON } from "../construct/signatures.js";
import { malformed, parsedJson, readJson, toJson } from "../json.js";

/**
 * What `JSON.stringify` writes for a StreamingQr: at most ncols + 1 equations with the solutions
 * and residual norms of all its rows. Readers ignore other keys.
 */
export interface StreamingQrJSON<T extends Field = Field> {
  /** The version of this form. */
  version: 1;
  /** The number of rows that have been pushed. */
  nrows: number;
  /** Upper trapezoidal, with min(nrows, ncols + 1) rows. */
  a: MatrixJSON<T>;
  /** The right sides of those equations, if the rows came with any. */
  b?: MatrixJSON<T>;
  /** `a` and `b` are stored times 2 to these powers, which are 0 unless the rows are extreme. */
  exponents: [number, number];
}

/** Well beyond the span of float64, and the root of any count of rows. */
const LARGEST_EXPONENT = 4096;

/** The body of `toJSON`. */
export function streamToJson(stream: RowStream): StreamingQrJSON {
  const { a, b, count } = runSync(stream.summary("toJSON"));
  return {
    version: 1,
    nrows: count,
    a: toJson(a.matrix),
    ...(stream.nrhs === undefined ? {} : { b: toJson(b.matrix) }),
    exponents: [a.exponent, b.exponent],
  };
}

function matrixOf(key: string, json: unknown): Handle {
  if (typeof json !== "object" || json === null) {
    throw malformed(`"${key}" to be a matrix`, describe(json));
  }
  const matrix = readJson(json, undefined);
  if (!matrix.type.isFloat) throw malformed(`"${key}" to have a floating dtype`, matrix.type.name);
  if (!isAllFinite(matrix)) throw malformed(`"${key}" to be finite`, "NaN or Infinity in it");
  return matrix;
}

function exponentsOf(json: unknown): number[] {
  const pair: unknown[] = Array.isArray(json) && json.length === 2 ? [...json] : [undefined];
  const isValid = (item: unknown): item is number =>
    Number.isInteger(item) && Math.abs(item as number) <= LARGEST_EXPONENT;
  if (pair.every(isValid)) return pair;
  throw malformed(`"exponents" to be two integers within ±${LARGEST_EXPONENT}`, describe(json));
}

function checkTriangle(a: Handle, count: number): void {
  const height = Math.min(count, a.ncols + 1);
  if (a.nrows !== height) throw malformed(`"a" to have ${height} rows`, shapeText(a));
  const upper = packedNow(a);
  keepTriangleNow(upper, "U");
  if (!allClose(a, upper)) throw malformed('"a" to be upper trapezoidal', "one that is not");
}

/** The body of `fromJSON`. */
export function streamFromJson(json: unknown): RowStream {
  const stored = parsedJson(json) as StreamingQrJSON;
  const { version, nrows: count, b: rightSide } = stored;
  if (version !== 1) throw malformed('a StreamingQr of "version" 1', describe(version));
  if (!Number.isSafeInteger(count) || count < 0) {
    throw malformed('"nrows" to be a non-negative integer', describe(count));
  }
  const exponents = exponentsOf(stored.exponents);
  const a = matrixOf("a", stored.a);
  checkTriangle(a, count);
  const b = rightSide === undefined ? a.block(0, 0, a.nrows, 0) : matrixOf("b", rightSide);
  if (b.type !== a.type || b.nrows !== a.nrows) {
    throw malformed(
      `"b" to have ${a.nrows} rows of ${a.type.name}`,
      `${b.nrows} of ${b.type.name}`,
    );
  }
  const [left, right] = [a, b].map((matrix, i) => ({ matrix, exponent: exponents[i] }));
  return RowStream.of({ a: left, b: right, count }, rightSide && b.ncols);
}
