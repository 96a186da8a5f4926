/** The bodies of the constructors. Each checks a caller's arguments and returns a new handle. */
import { keysOf } from "../../core/calls.js";
import { type ElementType, type Field, typeNamed, TYPES } from "../../core/dtype.js";
import { oneOf, toScalar, writeElement } from "../../core/elements.js";
import { ShapeError } from "../../core/errors.js";
import type { Handle } from "../../core/handle.js";
import { checkHeapRoom } from "../../core/lists.js";
import { argumentError, flagOption, optionsOf } from "../../core/options.js";
import { RANDOM_OPTIONS, randomFor } from "../../core/random.js";
import { checkExtent } from "../../core/raw-parts.js";
import { expected } from "../../core/wording.js";
import { type Allocator, uninitialized, zeros } from "../../native/memory.js";
import { fillNow, setDiagonal } from "../../ops/structure/fill.js";
import { fillNormal, fillUniform } from "../../ops/structure/random-fill.js";
import { MatrixView } from "../classes.js";
import { type Elements, foreignMatrix } from "./foreign.js";
import type { StorageOptions } from "./signatures.js";
import { countOf, functionOf, readFunction, readValues, typeOfValues } from "./values.js";

/** The keys of the options that every constructor takes. */
export const STORAGE_OPTIONS = keysOf<StorageOptions<Field>>({ dtype: true, shared: true });

/** Those of the random constructors. */
export const RANDOM_STORAGE_OPTIONS = [...STORAGE_OPTIONS, ...RANDOM_OPTIONS];

/** Storage as a caller's `{ dtype, shared }` asks for it. */
export function allocateFor(
  operation: string,
  nrows: unknown,
  ncols: unknown,
  options: unknown,
  allocate: Allocator = uninitialized,
  fallback: ElementType = TYPES.float64,
): Handle {
  const rows = checkExtent(operation, "nrows", nrows);
  const cols = checkExtent(operation, "ncols", ncols);
  if (options === undefined) return allocate(fallback, rows, cols);
  const { dtype, shared } = optionsOf(operation, options);
  const type = dtype === undefined ? fallback : typeNamed(operation, dtype);
  const isShared = flagOption(operation, "shared", shared, false);
  return isShared ? zeros(type, rows, cols, true) : allocate(type, rows, cols);
}

/** Fills column j of `to`, or its row j, from a caller's `Values`. */
function readLine(operation: string, line: unknown, to: Handle, j: number, isRow: boolean): void {
  const length = isRow ? to.ncols : to.nrows;
  const count = Array.isArray(line) ? line.length : countOf(operation, line);
  if (count !== length && (Array.isArray(line) || to.type.lanes === 1)) {
    const name = isRow ? "row" : "column";
    const got = `${count} in ${name} ${j}: the ${name}s are ragged`;
    throw new ShapeError(expected(operation, `${length} values`, got));
  }
  if (!Array.isArray(line)) {
    return readValues(operation, line, (isRow ? to.transposed() : to).block(0, j, length, 1));
  }
  for (let i = 0; i < length; i++) {
    writeElement(to, isRow ? j : i, isRow ? i : j, toScalar(operation, to.type, line[i]));
  }
}

/** Copies each line as it comes, since a generator may yield one buffer again and again. */
function collectLines(operation: string, lines: unknown, options: unknown): unknown[] {
  if (typeof (lines as Iterable<unknown> | undefined)?.[Symbol.iterator] !== "function") {
    throw argumentError(operation, "the first argument", "an iterable of arrays or vectors", lines);
  }
  const { dtype } = optionsOf(operation, options);
  const copies: unknown[] = [];
  for (const line of lines as Iterable<unknown>) {
    const type = typeOfValues(operation, line);
    const copy = allocateFor(operation, countOf(operation, line), 1, { dtype }, zeros, type);
    readValues(operation, line, copy);
    const count = copies.push(new MatrixView(copy, false));
    if (count % 4096 === 0) checkHeapRoom(operation, count, 256 * count);
  }
  return copies;
}

/** A matrix of checked elements, or without `isUpright` its transpose. */
export function fromElements(
  operation: string,
  { nrows, ncols, at }: Elements,
  options: unknown,
  isUpright = true,
): Handle {
  const to = allocateFor(operation, isUpright ? nrows : ncols, isUpright ? ncols : nrows, options);
  readFunction(operation, at, isUpright ? to : to.transposed());
  return to;
}

/** The matrix with these rows, or these columns. */
export function fromLines(
  operation: string,
  given: unknown,
  options: unknown,
  isRow: boolean,
): Handle {
  // Such a matrix is iterable, but not by rows.
  const isOwn = Array.isArray(given) || given instanceof MatrixView;
  const foreign = isOwn ? undefined : foreignMatrix(operation, given);
  if (foreign !== undefined) return fromElements(operation, foreign, options, isRow);
  const lines = Array.isArray(given) ? given : collectLines(operation, given, options);
  const count = lines.length;
  const length = count === 0 ? 0 : countOf(operation, lines[0]);
  const type = count === 0 ? undefined : typeOfValues(operation, lines[0]);
  const nrows = isRow ? count : length;
  const to = allocateFor(operation, nrows, isRow ? length : count, options, uninitialized, type);
  for (let j = 0; j < count; j++) readLine(operation, lines[j], to, j, isRow);
  return to;
}

/** The public signatures and their docs are in signatures.ts. */
export const builders = {
  zeros(nrows: unknown, ncols: unknown, options?: unknown): Handle {
    return allocateFor("zeros", nrows, ncols, options, zeros);
  },
  ones(nrows: unknown, ncols: unknown, options?: unknown): Handle {
    const to = allocateFor("ones", nrows, ncols, options);
    fillNow(to, oneOf(to.type));
    return to;
  },
  identity(nrows: unknown, ncols: unknown = nrows, options?: unknown): Handle {
    const to =
      typeof ncols === "object" && options === undefined
        ? allocateFor("identity", nrows, nrows, ncols, zeros)
        : allocateFor("identity", nrows, ncols, options, zeros);
    setDiagonal(to);
    return to;
  },
  fromValue(value: unknown, nrows: unknown, ncols: unknown, options?: unknown): Handle {
    const to = allocateFor("fromValue", nrows, ncols, options);
    fillNow(to, toScalar("fromValue", to.type, value));
    return to;
  },
  fromSlice(
    operation: string,
    values: unknown,
    nrows: unknown,
    ncols: unknown,
    options: unknown,
  ): Handle {
    const type = typeOfValues(operation, values);
    const to = allocateFor(operation, nrows, ncols, options, uninitialized, type);
    readValues(operation, values, operation === "fromRowSlice" ? to.transposed() : to);
    return to;
  },
  fromRows(rows: unknown, options?: unknown): Handle {
    return fromLines("fromRows", rows, options, true);
  },
  fromCols(cols: unknown, options?: unknown): Handle {
    return fromLines("fromCols", cols, options, false);
  },
  fromFn(nrows: unknown, ncols: unknown, element: unknown, options?: unknown): Handle {
    const callback = functionOf("fromFn", element);
    const to = allocateFor("fromFn", nrows, ncols, options);
    readFunction("fromFn", callback, to);
    return to;
  },
  fromDiag(values: unknown, options?: unknown): Handle {
    const n = countOf("fromDiag", values);
    const to = allocateFor("fromDiag", n, n, options, zeros, typeOfValues("fromDiag", values));
    readValues("fromDiag", values, to.diagonal());
    return to;
  },
  uniform(lo: unknown, hi: unknown, nrows: unknown, ncols: unknown, options?: unknown): Handle {
    const random = randomFor("fromUniformRandom", optionsOf("fromUniformRandom", options).seed);
    const to = allocateFor("fromUniformRandom", nrows, ncols, options);
    fillUniform(to, random, lo, hi);
    return to;
  },
  normal(mean: unknown, std: unknown, nrows: unknown, ncols: unknown, options?: unknown): Handle {
    const random = randomFor("fromNormalRandom", optionsOf("fromNormalRandom", options).seed);
    const to = allocateFor("fromNormalRandom", nrows, ncols, options);
    fillNormal(to, random, mean, std);
    return to;
  },
};
