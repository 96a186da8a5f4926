/** The JSON form of a matrix. Files in this form exist, so it may only ever be extended. */
import { type ElementType, type Scalar, TYPES } from "../core/dtype.js";
import { holdsNumbers, isWide, limitOf, readElement, writeElement } from "../core/elements.js";
import { ParseError } from "../core/errors.js";
import type { Handle } from "../core/handle.js";
import { checkHeapRoom } from "../core/lists.js";
import { argumentError, choiceOption, optionsOf } from "../core/options.js";
import { describe, expected } from "../core/wording.js";
import { uninitialized } from "../native/memory.js";
import { copyNow } from "../ops/copy.js";
import { convertedNow } from "../ops/structure/convert.js";
import { allocateFor } from "./construct/builders.js";
import type { JsonScalar, MatrixJSON } from "./construct/signatures.js";

/** The floats that JSON.stringify would lose. serde_json writes null for the first three. */
const NAMED_FLOATS = new Map<unknown, number>([
  ["NaN", NaN],
  ["Infinity", Infinity],
  ["-Infinity", -Infinity],
  ["-0", -0],
  [null, NaN],
]);

function encodeReal(value: number | bigint): JsonScalar {
  if (Object.is(value, -0)) return "-0";
  return Number.isFinite(value) ? (value as number) : String(value);
}

/** What `JSON.stringify` is to write. */
export function toJson(a: Handle): MatrixJSON {
  const { type, nrows, ncols, size } = a;
  checkHeapRoom("toJSON", size, size * (holdsNumbers(type) ? 32 : 128));
  const data: (JsonScalar | JsonScalar[])[] = [];
  for (let j = 0; data.length < size; j++) {
    for (let i = 0; i < nrows; i++) {
      const value = readElement(a, i, j);
      data.push(
        typeof value === "object"
          ? [encodeReal(value.re), encodeReal(value.im)]
          : encodeReal(value),
      );
    }
  }
  return type === TYPES.float64 ? { data, nrows, ncols } : { data, nrows, ncols, dtype: type.name };
}

/** The error for JSON that is not as `wanted` describes. */
export function malformed(wanted: string, got: string): ParseError {
  return new ParseError(expected("fromJSON", wanted, got));
}

function decodeFloat(item: unknown): number | undefined {
  return typeof item === "number" ? item : NAMED_FLOATS.get(item);
}

function decodeInteger(type: ElementType, item: unknown): Scalar | undefined {
  // JSON.parse has already rounded a number beyond 2^53.
  const isExact = typeof item === "string" ? /^-?\d{1,40}$/.test(item) : Number.isSafeInteger(item);
  if (!isExact) return undefined;
  const value = isWide(type) ? BigInt(item as string | number) : Number(item);
  return value >= -limitOf(type) && value < limitOf(type) ? value : undefined;
}

/** Undefined for an item that is no value of the dtype. */
function decode(type: ElementType, item: unknown): Scalar | undefined {
  if (!type.isComplex) return type.isFloat ? decodeFloat(item) : decodeInteger(type, item);
  const parts: unknown[] = Array.isArray(item) ? item : [item, 0];
  const re = decodeFloat(parts[0]);
  const im = decodeFloat(parts[1]);
  return parts.length !== 2 || re === undefined || im === undefined ? undefined : { re, im };
}

function parse(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new ParseError(`fromJSON: ${(error as Error).message}`);
  }
}

/** The value of a caller's JSON, which is text or has been parsed. */
export function parsedJson(json: unknown): unknown {
  if (typeof json !== "string" && (typeof json !== "object" || json === null)) {
    throw argumentError("fromJSON", "json", "a string or an object", json);
  }
  return (typeof json === "string" ? parse(json) : json) ?? {};
}

/** Checks all but the elements. */
function documentOf(json: unknown): MatrixJSON {
  const { data, nrows, ncols, dtype } = parsedJson(json) as MatrixJSON;
  if (!Array.isArray(data)) throw malformed('"data" to be an array', describe(data));
  for (const [key, size] of Object.entries({ nrows, ncols })) {
    if (Number.isSafeInteger(size) && size >= 0) continue;
    throw malformed(`"${key}" to be a non-negative integer`, describe(size));
  }
  if (data.length !== nrows * ncols) {
    throw malformed(`${nrows * ncols} elements for a ${nrows}×${ncols} matrix`, `${data.length}`);
  }
  if (dtype !== undefined && !Object.keys(TYPES).includes(dtype)) {
    throw malformed('"dtype" to name a dtype', describe(dtype));
  }
  return { data, nrows, ncols, dtype };
}

function decodeAll(data: MatrixJSON["data"], to: Handle): void {
  for (let j = 0, next = 0; next < to.size; j++) {
    for (let i = 0; i < to.nrows; i++, next++) {
      const value = decode(to.type, data[next]);
      if (value === undefined) {
        throw malformed(`data[${next}] to be an exact ${to.type.name} value`, describe(data[next]));
      }
      writeElement(to, i, j, value);
    }
  }
}

/** The body of `fromJSON`. */
export function readJson(json: unknown, options: unknown): Handle {
  const order = choiceOption("fromJSON", "order", optionsOf("fromJSON", options).order, [
    "col",
    "row",
  ]);
  const { data, nrows, ncols, dtype } = documentOf(json);
  const named = dtype && TYPES[dtype];
  const result = allocateFor("fromJSON", nrows, ncols, options, uninitialized, named);
  const stored = named && named !== result.type ? uninitialized(named, nrows, ncols) : result;
  decodeAll(data, order === "row" ? stored.transposed() : stored);
  if (stored !== result) copyNow(convertedNow(stored, result.type), result);
  return result;
}
