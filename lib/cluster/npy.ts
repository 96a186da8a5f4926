/** .npy files, of which each process reads or writes its own elements. */
import fs from "node:fs";
import path from "node:path";
import { DTypeError } from "../core/errors.js";
import { expected, shapeText } from "../core/wording.js";
import { Elements } from "../io/binary/elements.js";
import { type Header, matrixShape, readHeader } from "../io/npy/header.js";
import { headerOf } from "../io/npy/write.js";
import { bytesOf } from "../io/pieces.js";
import type { Reading } from "../io/reading.js";
import { asFileError, openFile, replaceFile, withSource } from "../io/stream/file.js";
import { runNow } from "../io/stream/job.js";
import { Source } from "../io/stream/source.js";
import { uninitialized } from "../native/memory.js";
import { world } from "./addon.js";
import { agreeOn, valuesOfAll } from "./collective.js";
import { Part, type Share } from "./part.js";

/** Elements that are neighbours in the file: the number there of the first, and how many. */
type Run = [first: number, count: number];

/** Keeps one read or write well below the 2 GiB that Node allows. */
const LONGEST_RUN = 2 ** 24;

/** A process's elements in the file's order, in which the `inner` index varies fastest. */
function* runsOf(inner: Share, outer: Share): Generator<Run, undefined> {
  let run: Run | undefined;
  for (let j = 0; j < outer.count && inner.count > 0; j++) {
    for (let i = 0; i < inner.count;) {
      const first = inner.globalOf(i) + outer.globalOf(j) * inner.total;
      const count = Math.min(inner.runAt(i), LONGEST_RUN);
      i += count;
      if (run && run[0] + run[1] === first && run[1] + count <= LONGEST_RUN) {
        run[1] += count;
      } else {
        if (run) yield run;
        run = [first, count];
      }
    }
  }
  if (run) yield run;
}

/** The bytes of those runs of a .npy file, one after another. */
function sourceOf(file: Source, { length, stored }: Header, runs: Iterator<Run>): Source {
  let piece = file.slice!(0, 0);
  return new Source(function* (target) {
    const count = yield* piece.read(target);
    if (count > 0) return count;
    const { done, value } = runs.next();
    if (done) return 0;
    piece = file.slice!(length + value[0] * stored.bytes, value[1] * stored.bytes);
    return yield* piece.read(target);
  });
}

/** This process's part of the matrix in `reading.file`. */
export function readPart(reading: Reading, blockSize: number): Part {
  const job = withSource(openFile(reading.operation, reading.file!), function* (source) {
    const header = yield* readHeader(reading, source);
    const { stored, isFortranOrder } = header;
    const [nrows, ncols] = matrixShape(reading, header);
    if (!source.slice) throw reading.malformed("a plain file", "a pipe or device");
    const type = reading.type ?? stored.type;
    if (!type.isFloat) {
      const got = `${type.name}; give a floating dtype as an option`;
      throw new DTypeError(expected(reading.subject(), "a floating dtype", got));
    }
    const [wanted, found] = [nrows * ncols * stored.bytes, source.size! - header.length];
    if (found !== wanted) {
      const got = found < wanted ? `a truncated file with ${found}` : "more data";
      throw reading.malformed(`${wanted} bytes of data`, got);
    }
    agreeOn(`a file of ${shapeText({ nrows, ncols })} ${stored.type.name}`, isFortranOrder);

    const part = Part.of(type, { nrows, ncols, blockSize }, uninitialized);
    const { rows, cols, local } = part;
    if (local.size === 0) return part;
    const runs = isFortranOrder ? runsOf(rows, cols) : runsOf(cols, rows);
    const elements = new Elements(reading, sourceOf(source, header, runs), header, local.size);
    yield* elements.fill(isFortranOrder ? local : local.transposed());
    return part;
  });
  return runNow(job);
}

/** Writes this process's elements into a file that has `start` bytes of header. */
function writeRuns(a: Part, file: string, start: number): void {
  const descriptor = fs.openSync(file, fs.constants.O_WRONLY);
  try {
    let written = 0;
    for (const [first, count] of runsOf(a.rows, a.cols)) {
      const bytes = bytesOf(a.local, written, count);
      const position = start + first * a.type.bytes;
      for (let done = 0; done < bytes.length;) {
        done += fs.writeSync(descriptor, bytes, done, bytes.length - done, position + done);
      }
      written += count;
    }
    fs.fsyncSync(descriptor);
  } finally {
    fs.closeSync(descriptor);
  }
}

/** Process 0 makes a neighbour of the file, and renames it once all have written their parts. */
export function writePart(operation: string, a: Part, file: string): void {
  const header = headerOf(a, operation);
  const fill = (made?: string): void => {
    const neighbour = valuesOfAll(made)[0]!;
    try {
      if (a.local.size > 0) writeRuns(a, neighbour, header.length);
    } catch (error) {
      throw asFileError(operation, "write", file, error);
    }
    agreeOn("with its part written");
  };
  if (world().rank > 0) return fill();
  const job = replaceFile(operation, file, function* (sink, neighbour) {
    yield* sink(header);
    // Not path.resolve: after a link to a folder, only the system knows where ".." leads.
    fill(path.isAbsolute(neighbour) ? neighbour : `${process.cwd()}${path.sep}${neighbour}`);
  });
  runNow(job);
}
