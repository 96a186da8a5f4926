/** Reads NumPy's .npz format: a zip archive of .npy files. */
import type { Handle } from "../../core/handle.js";
import { describe } from "../../core/wording.js";
import { WORKBOOK } from "../formats.js";
import { checkNotForeign } from "../identify.js";
import type { Reading } from "../reading.js";
import { type Job, pause } from "../stream/job.js";
import type { Source } from "../stream/source.js";
import { Zip } from "../stream/zip.js";
import { readRecord, readSingle, type Variables } from "../variables.js";
import { matrixShape, readHeader } from "./header.js";
import { readData } from "./read.js";
import { type OpenArray, readSparse, sparseFormatOf } from "./scipy-sparse.js";

/** Folders, and what the Finder adds to an archive. */
const NOT_AN_ARRAY = /\/$|^__MACOSX\/(?:.*\/)?\._/;
/** Parts of Excel's and LibreOffice's files. */
const WORKBOOK_PART = /^(?:xl\/workbook\.(?:xml|bin)|\[Content_Types\]\.xml|content\.xml)$/;

function* openArchive(reading: Reading, source: Source): Job<Zip> {
  yield* checkNotForeign(reading, source);
  const zip = yield* Zip.open(reading, source);
  if (!zip.entries.some(({ name }) => WORKBOOK_PART.test(name))) return zip;
  throw reading.malformed("a file of matrices", WORKBOOK);
}

function arraysOf(reading: Reading, zip: Zip): OpenArray {
  return (name) => {
    const found = zip.entries.find((each) => each.name === `${name}.npy`);
    return found && zip.contents(reading.within(found.name), found.entry);
  };
}

function variablesOf(reading: Reading, zip: Zip): Variables {
  const entries = zip.entries.filter(({ name }) => !NOT_AN_ARRAY.test(name)).reverse();
  const opened = new Set<string>();
  return function* () {
    const next = entries.pop();
    if (next === undefined) return undefined;
    if (entries.length % 1024 === 1023) yield* pause();
    const name = next.name.replace(/\.npy$/, "");
    const member = reading.within(next.name);
    let read: Job<Handle>;
    return {
      name,
      *prepare() {
        if (opened.has(name)) throw reading.malformed("distinct names", `${describe(name)} twice`);
        opened.add(name);
        const source = yield* zip.contents(member, next.entry);
        const header = yield* readHeader(member, source);
        read = readData(member, source, header, matrixShape(member, header));
      },
      open: () => read,
    };
  };
}

/** The matrices of an archive, by name. */
export function* readArchive(reading: Reading, source: Source): Job<Map<string, Handle>> {
  const zip = yield* openArchive(reading, source);
  if (reading.options.names === undefined && (yield* sparseFormatOf(arraysOf(reading, zip)))) {
    throw reading.malformed("arrays", "one sparse matrix of SciPy's; read it with readMatrix");
  }
  return yield* readRecord(reading, variablesOf(reading, zip));
}

/** The one matrix of an archive, or the one that the option `name` chooses. */
export function* readArchivedMatrix(reading: Reading, source: Source): Job<Handle> {
  const zip = yield* openArchive(reading, source);
  const arrays = arraysOf(reading, zip);
  const format = reading.options.name === undefined ? yield* sparseFormatOf(arrays) : undefined;
  if (format) return yield* readSparse(reading, arrays, format);
  return yield* readSingle(reading, variablesOf(reading, zip), "readNpz");
}
