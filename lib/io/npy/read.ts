/** Reads NumPy's .npy format. */
import { DTypeError } from "../../core/errors.js";
import type { Handle } from "../../core/handle.js";
import { expected } from "../../core/wording.js";
import { Members } from "../../linalg/batch/members.js";
import { uninitialized } from "../../native/memory.js";
import { Elements } from "../binary/elements.js";
import { mapPages } from "../pieces.js";
import type { Reading } from "../reading.js";
import { readDirectly } from "../stream/direct.js";
import type { Job } from "../stream/job.js";
import type { Source } from "../stream/source.js";
import { type Header, matrixShape, readHeader } from "./header.js";

/** Reaching the end also makes a compressed stream compare its checksum. */
export function* checkEnd(reading: Reading, source: Source, count: number): Job<void> {
  if ((yield* source.peek(1)).length === 0) return;
  throw reading.malformed(`the end of the file after ${count} elements`, "more data");
}

/** The data after a header, as a matrix that the file gives column by column or row by row. */
export function* readData(
  reading: Reading,
  source: Source,
  header: Header,
  [nrows, ncols] = matrixShape(reading, header),
  isByColumns = header.isFortranOrder,
): Job<Handle> {
  const { stored } = header;
  const type = reading.type ?? stored.type;
  const elements = new Elements(reading, source, header, nrows * ncols);
  const matrix = yield* elements.allocate(type, nrows, ncols);

  const isColumnMajor = isByColumns || nrows === 1 || ncols === 1;
  const isNative = type === stored.type && !stored.widen && !header.isBigEndian;
  const inFileOrder = isColumnMajor ? matrix : matrix.transposed();
  if (isNative && (yield* readDirectly(source, header.length, inFileOrder))) return matrix;

  if (!isColumnMajor) yield* mapPages(matrix);
  yield* elements.fill(inFileOrder);
  yield* checkEnd(reading, source, matrix.size);
  return matrix;
}

/** The matrix of a .npy file. */
export function* readNpy(reading: Reading, source: Source): Job<Handle> {
  return yield* readData(reading, source, yield* readHeader(reading, source));
}

/** The matrices of a 3-D file. Those of a file in C order stay row-major. */
export function* readBatch(reading: Reading, source: Source): Job<Members> {
  const header = yield* readHeader(reading, source);
  const { shape, stored, isFortranOrder } = header;
  if (shape.length !== 3) {
    const advice = shape.length < 3 ? "; read it with readMatrix" : "";
    throw reading.malformed("3 dimensions", `a ${shape.length}-D array${advice}`);
  }
  const type = reading.type ?? stored.type;
  if (!type.isFloat) {
    const got = `${type.name}; pass { dtype: "float64" }`;
    throw new DTypeError(expected(reading.subject(), "a floating dtype", got));
  }
  const [count, nrows, ncols] = shape;
  reading.checkFits(type, nrows, ncols, Infinity);
  const storage = yield* readData(reading, source, header, [nrows * ncols, count], !isFortranOrder);
  return new Members(storage, nrows, ncols, !isFortranOrder);
}

/** The reader of a file's rows, a block at a time; undefined if they do not lie within reach. */
export function rowBlocksOf(
  reading: Reading,
  source: Source,
  header: Header,
): ((most: number) => Job<Handle | undefined>) | undefined {
  const [nrows, ncols] = matrixShape(reading, header);
  const { type = header.stored.type } = reading;
  const isByColumns = header.isFortranOrder && ncols > 1;
  // No data bound the number of rows that have no columns.
  if (ncols === 0 || (isByColumns && source.slice === undefined)) return undefined;
  const elements = new Elements(reading, source, header, nrows * ncols);
  let done = 0;

  function* byRows(count: number): Job<Handle> {
    const block = yield* elements.allocate(type, count, ncols);
    yield* elements.fill(block.transposed());
    return block;
  }
  function* byColumns(count: number): Job<Handle> {
    const { bytes } = header.stored;
    const [length, found] = [elements.count * bytes, source.size! - header.length];
    if (found !== length)
      throw reading.malformed(`${length} bytes of data`, `a file with ${found}`);
    reading.checkFits(type, count, ncols);
    const block = uninitialized(type, count, ncols);
    for (let j = 0; j < ncols; j++) {
      const part = source.slice!(header.length + (j * nrows + done) * bytes, count * bytes);
      yield* new Elements(reading, part, header, count).fill(block.block(0, j, count, 1));
    }
    return block;
  }
  return function* (most) {
    const count = Math.min(most, nrows - done);
    if (count === 0) return undefined;
    const block = yield* (isByColumns ? byColumns : byRows)(count);
    done += count;
    if (done === nrows && !isByColumns) yield* checkEnd(reading, source, elements.count);
    return block;
  };
}
