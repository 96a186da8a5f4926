/** Which format a file has, from its name or the caller's word. */
import { fileURLToPath } from "node:url";
import { ArgumentError } from "../core/errors.js";
import { argumentError, choiceOption } from "../core/options.js";
import { describe, expected } from "../core/wording.js";
import type { TableFormat } from "./table/options.js";

const FORMATS = ["mtx", "npy", "csv", "tsv", "txt", "json"] as const;
const NAMES = [...FORMATS, ...FORMATS.map((format) => `${format}.gz` as const)];

type PlainFormat = (typeof FORMATS)[number];

/** A format, named by its extension. */
export type Format = PlainFormat | `${PlainFormat}.gz`;

/** What a reader may find in a file. */
export type ReadFormat = PlainFormat | "mat" | "npz";

/** A spreadsheet's own file, and what to do with it. */
export const WORKBOOK = "an Excel or OpenDocument workbook; save its sheet as CSV";

const READ_NAMES = [...NAMES, "mat", "npz"] as const;

/** What the asynchronous readers read: a path, a `file:` URL, a Blob or a stream of bytes. */
export type Input = string | URL | Blob | AsyncIterable<Uint8Array>;

/** The path that a caller gave as a string or a file URL. */
export function pathOf(operation: string, path: unknown): string {
  let file = path;
  try {
    // By its text, since the URL of jsdom is not that of Node.
    if (Object.prototype.toString.call(path) === "[object URL]") file = fileURLToPath(`${path}`);
  } catch {
    // It is refused below, like anything else that is no path.
  }
  const text = Object.prototype.toString.call(file) === "[object URL]" ? String(file) : file;
  if (typeof text === "string" && /^[a-z][a-z\d+.-]+:\/\//i.test(text)) {
    const remedy = /^file:/i.test(text)
      ? "pass new URL(text) for a file: URL"
      : "nothing is fetched or sent, so download it first, or give readMatrix (await fetch(url)).body";
    // What stands before an @ may be a password.
    const got = `the URL ${describe(text.replace(/\/\/[^/]*@/, "//"))}; ${remedy}`;
    throw new ArgumentError(expected(operation, "a file's path", got));
  }
  if (typeof file === "string" && file !== "" && !file.includes("\0")) return file;
  throw argumentError(operation, "path", "a file's path or a file: URL", path);
}

/** The format that the caller or the extension gives a file that is to be read, if either does. */
export function namedFormat(
  operation: string,
  file: string | undefined,
  option: unknown,
): ReadFormat | undefined {
  const name =
    option === undefined
      ? READ_NAMES.find((candidate) => file?.toLowerCase().endsWith(`.${candidate}`))
      : choiceOption(operation, "format", option, READ_NAMES);
  return name?.replace(".gz", "") as ReadFormat | undefined;
}

/** The format of a file that is to be written, and whether it is to be gzipped. */
export function formatOf(
  operation: string,
  file: string,
  option: unknown,
): { format: PlainFormat; isGzipped: boolean } {
  const lower = file.toLowerCase();
  const name =
    option === undefined
      ? NAMES.find((candidate) => lower.endsWith(`.${candidate}`))
      : choiceOption(operation, "format", option, NAMES);
  if (name !== undefined) {
    const isGzipped = name.endsWith(".gz") || lower.endsWith(".gz");
    return { format: name.replace(".gz", "") as PlainFormat, isGzipped };
  }
  const wanted = `a name that ends in ${FORMATS.map((format) => `.${format}`).join(", ")}`;
  const other = { ".npz": "use writeNpz", ".mat": "use writeMat" }[lower.slice(-4)];
  const remedy = /\.(?:xls[xmb]?|ods)$/.test(lower)
    ? "no workbook is written, but spreadsheets open a .csv file"
    : (other ?? 'pass a format, such as { format: "csv" }');
  throw new ArgumentError(expected(operation, wanted, `${describe(file.slice(-40))}; ${remedy}`));
}

/** Whether a format is rows of delimited text. */
export function isTable(format: string | undefined): format is TableFormat {
  return format === "csv" || format === "tsv" || format === "txt";
}
