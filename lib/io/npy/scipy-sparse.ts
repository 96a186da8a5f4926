/** Reads the archives that scipy.sparse.save_npz writes. */
import { type ElementType, TYPES } from "../../core/dtype.js";
import type { Handle } from "../../core/handle.js";
import { describe } from "../../core/wording.js";
import { Elements } from "../binary/elements.js";
import type { Reading } from "../reading.js";
import { byColumns, densify, indicesIn, type Place } from "../sparse.js";
import type { Job } from "../stream/job.js";
import type { Source } from "../stream/source.js";
import { readHeader } from "./header.js";
import { checkEnd } from "./read.js";

/** Opens the array of this name; undefined if the archive has none. */
export type OpenArray = (name: string) => Job<Source> | undefined;

/** An array of any number of dimensions, in the file's order. */
interface Flat {
  values: Handle;
  shape: number[];
  strides: number[];
}

const product = (sizes: number[]): number => sizes.reduce((all, size) => all * size, 1);

function* readFlat(reading: Reading, open: OpenArray, name: string, type?: ElementType): Job<Flat> {
  const source = yield* open(name) ?? missing(reading, name);
  const member = reading.within(`${name}.npy`);
  const header = yield* readHeader(member, source);
  const { shape, stored, isFortranOrder } = header;
  const values = yield* new Elements(member, source, header, product(shape)).column(
    type ?? stored.type,
  );
  yield* checkEnd(member, source, values.size);
  const strides = shape.map((_, d) =>
    product(isFortranOrder ? shape.slice(0, d) : shape.slice(d + 1)),
  );
  return { values, shape, strides };
}

function missing(reading: Reading, name: string): never {
  throw reading.malformed(`the array "${name}" of a sparse matrix`, "none");
}

/** CSR is BSR with blocks of one element. */
function* inBlocks(blocks: Iterable<Place>, { shape, strides }: Flat): Generator<Place> {
  const [[, height = 1, width = 1], [step, down = 0, across = 0]] = [shape, strides];
  for (const [k, col, row] of blocks) {
    for (let i = 0; i < height; i++) {
      for (let j = 0; j < width; j++) {
        const at = k < shape[0] ? k * step + i * down + j * across : Infinity;
        yield [at, row * height + i, col * width + j];
      }
    }
  }
}

function* onDiagonals(
  offsets: Float64Array,
  data: Flat,
  [nrows, ncols]: number[],
): Generator<Place> {
  for (const [d, offset] of offsets.entries()) {
    const end = Math.min(ncols, nrows + offset, data.shape[1]);
    for (let j = Math.max(0, offset); j < end; j++) {
      yield [d * data.strides[0] + j * data.strides[1], j - offset, j];
    }
  }
}

function* atCoordinates(count: number, rows: Float64Array, cols?: Float64Array): Generator<Place> {
  for (let k = 0; k < Math.max(count, rows.length); k++) yield [k, rows[k], cols ? cols[k] : 0];
}

/** The storage scheme, if the archive is one of SciPy's. */
export function* sparseFormatOf(open: OpenArray): Job<string | undefined> {
  const opening = open("shape") && open("data") && open("format");
  if (!opening) return undefined;
  const text = (yield* (yield* opening).take(1024)).toString("latin1").replaceAll("\0", "");
  return /'[|<>][SU]3'.*\n(csr|csc|bsr|coo|dia)$/s.exec(text)?.[1];
}

/** The dense form of a sparse matrix. A sparse vector is a column. */
export function* readSparse(reading: Reading, open: OpenArray, format: string): Job<Handle> {
  function* indices(name: string): Job<Float64Array> {
    return indicesIn((yield* readFlat(reading, open, name, TYPES.float64)).values);
  }
  const sizes = yield* indices("shape");
  const isSize = (size: number): boolean => Number.isInteger(size) && size >= 0;
  if (sizes.length < 1 || sizes.length > 2 || !sizes.every(isSize)) {
    throw reading.malformed("the shape of a matrix", describe(sizes.slice(0, 8).join(", ")));
  }
  const [nrows, ncols = 1] = sizes;
  reading.checkFits(reading.type ?? TYPES.int8, nrows, ncols);
  const data = yield* readFlat(reading, open, "data", reading.type);
  const dimensions = { bsr: 3, dia: 2 }[format] ?? 1;
  if (data.shape.length !== dimensions) {
    throw reading.malformed(`${dimensions}-D data for ${format}`, `${data.shape.length}-D`);
  }
  if (format === "bsr" && data.shape.includes(0, 1))
    throw reading.malformed("blocks with elements", "empty ones");

  let places: Iterable<Place>;
  if (format === "dia") {
    places = onDiagonals(yield* indices("offsets"), data, [nrows, ncols]);
  } else if (format === "coo") {
    const isVector = sizes.length === 1 && open("coords") !== undefined;
    places = isVector
      ? atCoordinates(data.values.size, yield* indices("coords"))
      : atCoordinates(data.values.size, yield* indices("row"), yield* indices("col"));
  } else {
    const [starts, inner] = [yield* indices("indptr"), yield* indices("indices")];
    places =
      format === "csc" || sizes.length === 1
        ? byColumns(reading, ncols, starts, inner)
        : inBlocks(byColumns(reading, nrows / (data.shape.at(1) ?? 1), starts, inner), data);
  }
  return yield* densify(reading, [nrows, ncols], data.values, places);
}
