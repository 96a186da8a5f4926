/** Hands a file to the reader of its format. */
import { ArgumentError } from "../core/errors.js";
import type { Handle } from "../core/handle.js";
import { expected } from "../core/wording.js";
import { isTable, type ReadFormat } from "./formats.js";
import { chosenColumns } from "./grid.js";
import { type Identified, identify } from "./identify.js";
import { readJson } from "./json/read.js";
import { matVariables } from "./mat/read.js";
import { readMatrixMarket } from "./matrix-market/read.js";
import { readArchivedMatrix } from "./npy/read-archive.js";
import { readNpy } from "./npy/read.js";
import { octaveVariables } from "./octave/read.js";
import type { NamedHandle, Reading } from "./reading.js";
import type { Job } from "./stream/job.js";
import type { Source } from "./stream/source.js";
import { tableOptions } from "./table/options.js";
import { readDelimited } from "./table/read.js";
import { readRecord, readSingle } from "./variables.js";

function* readUnnamed(reading: Reading, { format, source }: Identified): Job<Handle> {
  if (format === "npy") return yield* readNpy(reading, source);
  if (format === "npz") return yield* readArchivedMatrix(reading, source);
  if (format === "mtx") return yield* readMatrixMarket(reading, source);
  const variables =
    format === "mat" ? yield* matVariables(reading, source) : octaveVariables(reading, source);
  return yield* readSingle(reading, variables, "readMat");
}

/** A caller who takes a file for a table gets the columns asked for, whatever it turns out to be. */
function asTable(reading: Reading, matrix: Handle): Handle {
  const { columns } = tableOptions(reading);
  if (columns === undefined) return matrix;
  if (columns.every((j): j is number => typeof j === "number" && j < matrix.ncols)) {
    return chosenColumns(reading, matrix, columns);
  }
  const wanted = `columns to be indices below ${matrix.ncols}`;
  throw new ArgumentError(expected(reading.subject(), wanted, columns.join(", ")));
}

/** The one matrix of a file, with its names and text if they are wanted. */
export function* readIdentified(
  reading: Reading,
  found: Identified,
  named: ReadFormat | undefined,
  keepsText: boolean,
): Job<NamedHandle> {
  const { format, source } = found;
  if (isTable(format)) return yield* readDelimited(reading, source, format, keepsText);
  if (format === "json") return yield* readJson(reading, source, keepsText);
  const matrix = yield* readUnnamed(reading, found);
  return { matrix: isTable(named) ? asTable(reading, matrix) : matrix };
}

/** Likewise, for a file whose format is yet to be worked out. */
export function* readOne(
  reading: Reading,
  source: Source,
  named: ReadFormat | undefined,
  keepsText: boolean,
): Job<NamedHandle> {
  return yield* readIdentified(reading, yield* identify(reading, source, named), named, keepsText);
}

/** The matrices of a file of MATLAB's or Octave's, by name. */
export function* readWorkspace(reading: Reading, bytes: Source): Job<Map<string, Handle>> {
  const { format, source } = yield* identify(reading, bytes);
  if (format === "mat") return yield* readRecord(reading, yield* matVariables(reading, source));
  if (format === "octave") return yield* readRecord(reading, octaveVariables(reading, source));
  const other = format === "npz" ? "readNpz" : "readMatrix";
  const got =
    (yield* source.peek(1)).length === 0 ? "an empty file" : `another kind of file; try ${other}`;
  throw reading.malformed("a MAT-file of version 5 to 7, or Octave's text format", got);
}
