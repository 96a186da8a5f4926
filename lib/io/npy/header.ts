/** The header of a .npy file. It is Python source, which is matched here and never evaluated. */
import { describe } from "../../core/wording.js";
import type { Reading } from "../reading.js";
import type { Job } from "../stream/job.js";
import type { Source } from "../stream/source.js";
import { STORED_TYPES, type StoredType } from "../binary/stored-types.js";

const MAGIC = "\x93NUMPY";
const LONGEST_HEADER = 2 ** 16;
/** NumPy pads its header so that the data can be mapped into memory. */
const ALIGNMENT = 64;

const REFUSED_KINDS: Record<string, string> = {
  O: "an object array, which is never unpickled",
  V: "a structured array",
  S: "a string array",
  U: "a string array",
  M: "a datetime array",
  m: "a timedelta array",
  f: "a long double array",
  c: "a complex long double array",
};

const KEY = /["'](descr|fortran_order|shape)["']/.source;
const VALUE = /('[^']*'|"[^"]*"|True|False|\([^()]*\))/.source;
const ENTRY = new RegExp(String.raw`\s*${KEY}\s*:\s*${VALUE}\s*(?:,|$)`, "gy");

/** What a .npy file declares. */
export interface Header {
  stored: StoredType;
  isBigEndian: boolean;
  isFortranOrder: boolean;
  shape: number[];
  /** The bytes before the data. */
  length: number;
}

function entriesOf(reading: Reading, text: string): Record<string, string> {
  if (/["']descr["']\s*:\s*\[/.test(text)) throw reading.malformed("numbers", REFUSED_KINDS.V);
  const body = text.startsWith("{") && text.endsWith("}") ? text.slice(1, -1).trim() : "";
  const matches = [...body.matchAll(ENTRY)];
  const entries = Object.fromEntries(matches.map(([, key, value]) => [key, value]));
  const isWhole = matches.map(([whole]) => whole).join("") === body;
  const hasAll = matches.length === 3 && Object.keys(entries).length === 3;
  if (isWhole && hasAll && /^(True|False)$/.test(entries.fortran_order)) return entries;
  throw reading.malformed("a header with descr, fortran_order and shape", describe(text));
}

function shapeOf(reading: Reading, tuple: string): number[] {
  const parts = tuple
    .slice(1, -1)
    .split(",")
    .map((part) => part.trim());
  if (parts.at(-1) === "") parts.pop();
  // Python 2 ended a long integer with L.
  if (!tuple.startsWith("(") || !parts.every((part) => /^\d{1,30}L?$/.test(part))) {
    throw reading.malformed("the shape to be non-negative integers", describe(tuple));
  }
  return parts.map((part) => parseInt(part, 10));
}

/** The rows and columns of an array: 0-D is 1×1, and 1-D a column. */
export function matrixShape(reading: Reading, { shape }: Header): [number, number] {
  if (shape.length <= 2) return [shape.at(0) ?? 1, shape.at(1) ?? 1];
  const got = `a ${shape.length}-D array of shape (${shape.slice(0, 8).join(", ")})`;
  const advice = shape.length === 3 ? "; readMatrixBatch reads such a .npy file" : "";
  throw reading.malformed("at most 2 dimensions", got + advice);
}

function storedTypeOf(reading: Reading, descr: string): StoredType {
  const code = descr.slice(1, -1).replace(/^[<>=|]/, "");
  if (Object.hasOwn(STORED_TYPES, code)) return STORED_TYPES[code];
  const isNamed = /^(?:[OVSUMm]|f1[26]$|c24$|c32$)/.test(code);
  const kind = isNamed ? REFUSED_KINDS[code[0]] : "an unknown dtype";
  throw reading.malformed("numbers", `${kind} (descr ${describe(descr.slice(1, -1))})`);
}

/** Reads up to the first byte of the data. */
export function* readHeader(reading: Reading, source: Source): Job<Header> {
  const head = yield* source.peek(12);
  const start = head.toString("latin1", 0, MAGIC.length);
  if (!MAGIC.startsWith(start)) {
    const got = start.startsWith("PK") ? "a zip archive; read it with readNpz" : describe(start);
    throw reading.malformed("the signature of a .npy file", got);
  }
  if (head.length < 12) throw reading.malformed("a .npy header", "a truncated file");
  const [major, minor] = head.subarray(MAGIC.length);
  if (major < 1 || major > 3 || minor !== 0) {
    throw reading.malformed("version 1.0, 2.0 or 3.0", `version ${major}.${minor}`);
  }
  const textStart = major === 1 ? 10 : 12;
  const length = textStart + head.readUIntLE(8, textStart - 8);
  const bytes = yield* source.peek(Math.min(length, LONGEST_HEADER));
  if (bytes.length < Math.min(length, LONGEST_HEADER)) {
    throw reading.malformed(`a header of ${length} bytes`, "a truncated file");
  }
  const entries = entriesOf(reading, bytes.toString("latin1", textStart).trim());
  if (length > LONGEST_HEADER) throw reading.tooLarge(`the header takes ${length} bytes`);
  source.skip(length);

  const stored = storedTypeOf(reading, entries.descr);
  const shape = shapeOf(reading, entries.shape);
  const isFortranOrder = entries.fortran_order === "True";
  return { stored, isBigEndian: entries.descr[1] === ">", isFortranOrder, shape, length };
}

/** The version 1.0 header of a little-endian matrix in Fortran order. */
export function formatHeader(code: string, nrows: number, ncols: number): Buffer {
  const descr = (code === "i1" ? "|" : "<") + code;
  const text = `{'descr': '${descr}', 'fortran_order': True, 'shape': (${nrows}, ${ncols}), }`;
  const start = `${MAGIC}\x01\x00..${text}`;
  const length = Math.ceil((start.length + 1) / ALIGNMENT) * ALIGNMENT;
  const header = Buffer.from(`${start.padEnd(length - 1)}\n`, "latin1");
  header.writeUInt16LE(length - 10, 8);
  return header;
}
