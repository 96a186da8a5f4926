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

/** The path that a caller gave as a string or a file URL. */
export function pathOf(operation: string, path: unknown): string {
  let file = path;
  try {
    // By its text, since the URL of jsdom is not that of Node.
    if (Object.prototype.toString.call(path) === "[object URL]") file = fileURLToPath(`${path}`);
  } catch {
    // It is refused below, like anything else that is no path.
  }
  if (typeof file === "string" && file !== "" && !file.includes("\0")) return file;
  throw argumentError(operation, "path", "a file's path or a file: URL", path);
}

/** The format of a file, and whether it is to be gzipped. */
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
  const remedy = lower.endsWith(".npz") ? "use readNpz or writeNpz" : "pass { format }";
  throw new ArgumentError(expected(operation, wanted, `${describe(file.slice(-40))}; ${remedy}`));
}

/** Whether a format is rows of delimited text. */
export function isTable(format: PlainFormat): format is TableFormat {
  return format === "csv" || format === "tsv" || format === "txt";
}
