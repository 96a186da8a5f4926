/** Reads MATLAB's MAT-files of versions 5 to 7. */
import { complexTypeOf, type ElementType, TYPES } from "../../core/dtype.js";
import type { Handle } from "../../core/handle.js";
import { laneView } from "../../ops/structure/convert.js";
import type { Elements } from "../binary/elements.js";
import { converted } from "../convert.js";
import type { Reading } from "../reading.js";
import { byColumns, densify, indicesIn } from "../sparse.js";
import { inflated } from "../stream/inflate.js";
import type { Job } from "../stream/job.js";
import type { Source } from "../stream/source.js";
import { textOf } from "../text/encoding.js";
import { matrixSizes, type Variable, type Variables } from "../variables.js";
import * as codes from "./codes.js";
import { Parts, storedAs } from "./parts.js";

/** What comes before the numbers of an array. */
interface Head {
  name: string;
  arrayClass: number;
  isLogical: boolean;
  isComplex: boolean;
  sizes: number[];
}

function* readHead(parts: Parts): Job<Head> {
  const [flags] = yield* parts.words();
  const arrayClass = flags & 0xff;
  const sizes = arrayClass === codes.OPAQUE_CLASS ? [] : yield* parts.words();
  const name = textOf(yield* parts.label());
  const [isLogical, isComplex] = [flags & codes.IS_LOGICAL, flags & codes.IS_COMPLEX].map(Boolean);
  return { name, arrayClass, isLogical, isComplex, sizes };
}

/** The dtype that holds an array. Its numbers may be stored in a narrower one. */
function typeOf({ reading }: Parts, { arrayClass, isLogical, isComplex }: Head): ElementType {
  const real =
    arrayClass === codes.SPARSE_CLASS ? TYPES.float64 : storedAs("arrayClass", arrayClass)?.type;
  if (real === undefined) {
    const got = codes.OTHER_CLASSES[arrayClass] ?? `an array of the unknown class ${arrayClass}`;
    throw reading.malformed("a matrix of numbers", got);
  }
  if (!isComplex) return reading.type ?? (isLogical ? TYPES.int8 : real);
  if (reading.type?.isFloat) return complexTypeOf(reading.type);
  return real.isFloat ? complexTypeOf(real) : TYPES.complex128;
}

/** Fills `target` from its real parts, and from the imaginary ones that follow them. */
function* fill(parts: Parts, head: Head, reals: Elements, target: Handle): Job<Handle> {
  yield* reals.fill(head.isComplex ? laneView(target, 0) : target);
  if (head.isComplex) {
    const imaginaries = yield* parts.numbers();
    if (imaginaries.count !== reals.count) throw parts.damaged("parts of unequal length");
    yield* imaginaries.fill(laneView(target, 1));
  }
  return yield* converted(parts.reading, target);
}

function* readDense(
  parts: Parts,
  head: Head,
  type: ElementType,
  [nrows, ncols]: number[],
): Job<Handle> {
  const reals = yield* parts.numbers();
  if (reals.count !== nrows * ncols)
    throw parts.damaged(`${reals.count} numbers for ${nrows}×${ncols}`);
  return yield* fill(parts, head, reals, yield* reals.allocate(type, nrows, ncols));
}

function* readSparse(parts: Parts, head: Head, type: ElementType, shape: number[]): Job<Handle> {
  const { reading } = parts;
  const rows = indicesIn(yield* (yield* parts.numbers()).column(TYPES.float64));
  const starts = indicesIn(yield* (yield* parts.numbers()).column(TYPES.float64));
  const reals = yield* parts.numbers(head.isLogical ? Math.max(1, starts.at(-1) ?? 0) : undefined);
  const values = yield* fill(
    parts,
    head,
    reals,
    yield* reals.allocate(type, reals.count, 1, reading.workRoom),
  );
  return yield* densify(reading, shape, values, byColumns(reading, shape[1], starts, rows));
}

function variableOf(unnamed: Parts, head: Head): Variable {
  const parts = new Parts(unnamed.reading.within(head.name), unnamed.source, unnamed.isBigEndian);
  function* read(type: ElementType, shape: number[]): Job<Handle> {
    parts.reading.checkFits(parts.reading.type ?? type, shape[0], shape[1]);
    const isSparse = head.arrayClass === codes.SPARSE_CLASS;
    const matrix = yield* (isSparse ? readSparse : readDense)(parts, head, type, shape);
    // Only padding is left. Reaching the end makes compressed data compare their checksum.
    if ((yield* parts.source.discard(8)) < 8) return matrix;
    throw parts.damaged("data after the last number");
  }
  return {
    name: head.name,
    isRemark: head.arrayClass === codes.CHAR_CLASS,
    open: () => read(typeOf(parts, head), matrixSizes(parts.reading, head.sizes)),
  };
}

/** The variables of a file whose header has been recognised. */
export function* matVariables(reading: Reading, source: Source): Job<Variables> {
  const header = yield* source.take(codes.HEADER_BYTES);
  const file = new Parts(reading, source, header.toString("latin1", 126) === "MI");
  if (header.length < codes.HEADER_BYTES) throw file.damaged("a truncated header");
  let end = source.position;

  return function* next(): Job<Variable | undefined> {
    for (;;) {
      yield* source.discard(end - source.position);
      if (source.position < end) throw reading.malformed("a whole MAT-file", "a truncated one");
      if ((yield* source.peek(1)).length === 0) return undefined;
      let tag = yield* file.tag();
      end = source.position + tag.bytes;
      const stored = source.part(tag.bytes);
      const isCompressed = tag.type === codes.COMPRESSED;
      const parts = new Parts(
        reading,
        isCompressed ? inflated(reading, stored, "zlib") : stored,
        file.isBigEndian,
      );
      if (isCompressed) tag = yield* parts.tag();
      if (tag.type !== codes.MATRIX)
        throw file.damaged(`an element of type ${tag.type} for a variable`);
      const head = yield* readHead(parts);
      // MATLAB keeps the insides of objects in an array without a name.
      if (head.name !== "") return variableOf(parts, head);
      reading.holdOnHeap(1024);
    }
  };
}
