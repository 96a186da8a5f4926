/** Reads a file a few rows at a time. */
import type { Handle } from "../core/handle.js";
import { dispose } from "../native/memory.js";
import { packedNow } from "../ops/copy.js";
import { readIdentified } from "./dispatch.js";
import { isTable, type ReadFormat } from "./formats.js";
import { identify } from "./identify.js";
import { matrixShape, readHeader } from "./npy/header.js";
import { readData, rowBlocksOf } from "./npy/read.js";
import type { Reading } from "./reading.js";
import { finished, type Job } from "./stream/job.js";
import type { Source } from "./stream/source.js";
import { tablePieces } from "./table/read.js";

/** Gives the next piece, and undefined after the last. */
export type NextPiece = () => Job<Handle | undefined>;

/** How many elements make a piece where the caller does not say. */
const USUAL_ELEMENTS = 2 ** 18;
/** A block of a binary file is worth a read, or in Fortran order a read for each column. */
const BLOCK_ELEMENTS = 2 ** 20;

/** Cuts the blocks that `next` gives into pieces of `rows`. */
function cut(rows: number, next: NextPiece): NextPiece {
  let block: Handle | undefined;
  let done = 0;
  return function* () {
    while (block === undefined || done === block.nrows) {
      if (block) dispose(block);
      [block, done] = [yield* next(), 0];
      if (block === undefined) return undefined;
    }
    const count = Math.min(rows, block.nrows - done);
    done += count;
    return packedNow(block.block(done - count, 0, count, block.ncols));
  };
}

function cutWhole(matrix: Handle, rows: number): NextPiece {
  const blocks = [matrix];
  return cut(rows, () => finished(blocks.pop()));
}

/** The reader of the pieces of a file. One whose rows do not come in order is first read whole. */
export function* piecesOfFile(
  reading: Reading,
  bytes: Source,
  named: ReadFormat | undefined,
  given: number | undefined,
): Job<NextPiece> {
  const rowsFor = (ncols: number): number =>
    given ?? Math.ceil(USUAL_ELEMENTS / Math.max(1, ncols));
  const found = yield* identify(reading, bytes, named);
  const { format, source } = found;
  if (isTable(format)) return yield* tablePieces(reading, source, format, rowsFor);
  if (format !== "npy") {
    const { matrix } = yield* readIdentified(reading, found, named, false);
    return cutWhole(matrix, rowsFor(matrix.ncols));
  }
  const header = yield* readHeader(reading, source);
  const [, ncols] = matrixShape(reading, header);
  const rows = rowsFor(ncols);
  const nextBlock = rowBlocksOf(reading, source, header);
  if (nextBlock === undefined) return cutWhole(yield* readData(reading, source, header), rows);
  const elements = Math.min(
    BLOCK_ELEMENTS,
    reading.maxBytes / (reading.type ?? header.stored.type).bytes,
  );
  const pieces = Math.floor(elements / (rows * Math.max(1, ncols)));
  return pieces > 1 ? cut(rows, () => nextBlock(pieces * rows)) : () => nextBlock(rows);
}
