/** The bodies of BandMatrix's constructors. Each checks a caller's arguments and returns a band. */
import { checkFloat, checkSafeInteger, checkSize, checkSquare } from "../../core/checks.js";
import { type ElementType, type Field, typeNamed } from "../../core/dtype.js";
import { ArgumentError, ShapeError } from "../../core/errors.js";
import { listOf } from "../../core/lists.js";
import { argumentError, optionsOf } from "../../core/options.js";
import { checkExtent, isStorageOf } from "../../core/raw-parts.js";
import { describe, expected } from "../../core/wording.js";
import { bandDiagonal, bandOf, offsetsOf, zeroBand } from "../../linalg/band/band.js";
import { zeros } from "../../native/memory.js";
import type { Band } from "../../seam/band.js";
import type { MatrixJSON } from "../construct/signatures.js";
import { countOf, readValues, typeOfValues } from "../construct/values.js";
import { dynamicResult, handleOf } from "../handles.js";
import { malformed, parsedJson, readJson, toJson } from "../json.js";

/** What `JSON.stringify` writes for a BandMatrix: the arguments of `fromDiagonals`. */
export interface BandMatrixJSON<T extends Field = Field> {
  /** Each as a column vector. */
  diagonals: MatrixJSON<T>[];
  /** The offset of each from the main diagonal. */
  offsets: number[];
}

function offsetsFor(operation: string, given: unknown, count: number): number[] {
  const list = listOf(operation, "the offsets", given);
  if (list.length !== count || count === 0) {
    const got = `${count} diagonals and ${list.length} offsets`;
    throw new ShapeError(expected(operation, "one or more diagonals, each with an offset", got));
  }
  const offsets = Array.from({ length: count }, (_, i) =>
    checkSafeInteger(operation, "each offset", list[i]),
  );
  const seen = new Set<number>();
  const repeated = offsets.find((offset) => seen.size === seen.add(offset).size);
  if (repeated === undefined) return offsets;
  throw new ArgumentError(expected(operation, "distinct offsets", `${repeated} twice`));
}

/** A typed array for a complex dtype holds both parts of each element, as in `fromColSlice`. */
function lengthOf(operation: string, diagonal: unknown, type: ElementType): number {
  const count = countOf(operation, diagonal);
  return isStorageOf(type, diagonal) ? Math.ceil(count / type.lanes) : count;
}

/** The body of `fromDiagonals`. */
export function fromDiagonals(
  operation: string,
  diagonals: unknown,
  offsetList: unknown,
  options: unknown,
): Band {
  if (!Array.isArray(diagonals)) {
    throw argumentError(operation, "the diagonals", "an array of arrays or vectors", diagonals);
  }
  const offsets = offsetsFor(operation, offsetList, diagonals.length);
  const { dtype } = optionsOf(operation, options);
  const ofVector = diagonals.map((values) => typeOfValues(operation, values)).find(Boolean);
  const type = dtype === undefined && ofVector ? ofVector : typeNamed(operation, dtype);
  checkFloat(operation, zeros(type, 0, 0));
  const lengths = offsets.map((_, i) => lengthOf(operation, diagonals[i], type));
  const n = checkExtent(operation, "the order", lengths[0] + Math.abs(offsets[0]));
  for (const [i, offset] of offsets.entries()) {
    if (lengths[i] + Math.abs(offset) === n) continue;
    const wanted = `n − |k| elements at each offset k, where the first diagonal makes n ${n}`;
    throw new ShapeError(expected(operation, wanted, `${lengths[i]} at offset ${offset}`));
  }
  const widest = (sign: number): number => offsets.reduce((most, k) => Math.max(most, sign * k), 0);
  const band = zeroBand(type, n, widest(-1), widest(1));
  for (const [i, offset] of offsets.entries()) {
    if (lengths[i] > 0) readValues(operation, diagonals[i], bandDiagonal(band, offset));
  }
  return band;
}

/** The body of `from`. */
export function fromDense(
  operation: string,
  matrix: unknown,
  lower: unknown,
  upper: unknown,
): Band {
  const a = handleOf(operation, matrix, "the matrix");
  checkFloat(operation, a);
  checkSquare(operation, a);
  return bandOf(a, checkSize(operation, "lower", lower), checkSize(operation, "upper", upper));
}

/** The body of `toJSON`. */
export function bandToJson(band: Band): BandMatrixJSON {
  const offsets = offsetsOf(band);
  return { diagonals: offsets.map((offset) => toJson(bandDiagonal(band, offset))), offsets };
}

/** The body of `fromJSON`. */
export function bandFromJson(json: unknown): Band {
  const { diagonals, offsets } = parsedJson(json) as BandMatrixJSON;
  if (!Array.isArray(diagonals)) throw malformed('"diagonals" to be an array', describe(diagonals));
  const vectors = diagonals.map((diagonal) => dynamicResult(readJson(diagonal, undefined)));
  return fromDiagonals("fromJSON", vectors, offsets, undefined);
}
