/** Works out the format of a file: from a signature if it has one, and else from its name. */
import { type ReadFormat, WORKBOOK } from "./formats.js";
import { isOctave } from "./octave/read.js";
import type { Reading } from "./reading.js";
import type { Job } from "./stream/job.js";
import type { Source } from "./stream/source.js";
import { decoded } from "./text/encoding.js";

/** A file's format, and its bytes: decoded, if the format is text. */
export interface Identified {
  format: ReadFormat | "octave";
  source: Source;
}

const HEAD_BYTES = 2 ** 12;

/* eslint-disable no-control-regex -- These are the first bytes of binary files. */
const SIGNATURES: [RegExp, ReadFormat][] = [
  [/^\x93NUMPY/, "npy"],
  [/^PK(?:\x03\x04|\x05\x06)/, "npz"],
  [/^.{124}(?:\0\x01IM|\x01\0MI)|^MATLAB 5\.0 MAT-file/s, "mat"],
];

/** Files that people take for ones that we read, and what to do about each. */
const FOREIGN: [RegExp, string][] = [
  [
    /^MATLAB 7\.3|^.{124}(?:\0\x02IM|\x02\0MI)/s,
    "a MAT-file of version 7.3, which is HDF5; save it with -v7",
  ],
  [/^\x89HDF\r\n/, "an HDF5 file; save its matrix as .npy, or as .mat with -v7"],
  [/^Octave-1-[LB]/, "Octave's binary format; save it with -v7 or -text"],
  [/^\xd0\xcf\x11\xe0/, WORKBOOK],
  [/^PK\x03\x04.{26}(?:\[Content_Types\]|_rels\/|docProps\/|xl\/|mimetypeapplication)/s, WORKBOOK],
  [/^PAR1\x15/, "a Parquet file; save it as CSV or .npy"],
  [/^\x80[\x04\x05]\x95/, "a Python pickle, which is never run; save it with numpy.save"],
  [/^(?:BZh\d1AY|\xfd7zXZ|\x28\xb5\x2f\xfd)/, "a bzip2, xz or zstd file; expand it, or use gzip"],
  [/^\s*<(?:!doctype html|html)/i, "a web page; download the raw file"],
  [/^version https:\/\/git-lfs/, "a Git LFS pointer; run git lfs pull"],
];
/** Its first word is a small number, and its fourth is 0 or 1. */
const MAT_VERSION_4 = /^(?:.\0\0\0.{8}[\0\x01]\0\0\0|\0\0[\x03\x04].{9}\0\0\0[\0\x01])/s;
/* eslint-enable no-control-regex */

const BANNER = /^\s*%%?MatrixMarket[ \t]+(?:matrix|vector)\b/i;
const JSON_ROWS = /^\s*\[\s*(?:\[\s*[\d"-]|\{\s*")/;
const JSON_START = /^\s*(?:\{\s*"|\[\s*(?:[[\]{\d"-]|null|true|false|NaN))/;

function textFormat(reading: Reading, head: string, named?: ReadFormat): Identified["format"] {
  // With skipLines the caller has said where a table starts.
  if (!reading.options.skipLines) {
    if (BANNER.test(head)) return "mtx";
    if (isOctave(head)) return "octave";
  }
  if (named === "txt" && JSON_ROWS.test(head)) return "json";
  if (named !== undefined && named !== "mat") return named;
  return JSON_START.test(head) ? "json" : "csv";
}

/** Throws for a file that is known not to be one of ours. */
export function* checkNotForeign(reading: Reading, source: Source): Job<void> {
  const head = (yield* source.peek(256)).toString("latin1");
  const name = reading.file ?? "";
  let foreign = FOREIGN.find(([start]) => start.test(head))?.[1];
  if (head.startsWith("PK") && /\.(?:xls[xmb]|ods|numbers)$/i.test(name)) foreign = WORKBOOK;
  if (/\.mat$/i.test(name) && MAT_VERSION_4.test(head))
    foreign = "a MAT-file of version 4; save it with -v7";
  if (foreign) throw reading.malformed("a file of matrices", foreign, { line: 1, column: 1 });
}

/** The format of a text. `named` is the one that its extension or the caller gives. */
export function* identifyText(
  reading: Reading,
  bytes: Source,
  named?: ReadFormat,
): Job<Identified> {
  const source = yield* decoded(reading, bytes);
  const head = (yield* source.peek(HEAD_BYTES)).toString("latin1");
  return { format: textFormat(reading, head, named), source };
}

/** The format of any file that is not gzipped. */
export function* identify(reading: Reading, source: Source, named?: ReadFormat): Job<Identified> {
  const head = (yield* source.peek(256)).toString("latin1");
  const format = SIGNATURES.find(([start]) => start.test(head))?.[1];
  // A workbook starts as an .npz file does.
  if (format === undefined || format === "npz") yield* checkNotForeign(reading, source);
  if (format) return { format, source };
  if (named === "npy" || named === "npz") return { format: named, source };
  return yield* identifyText(reading, source, named);
}
