/** The constructors that lay out blocks or follow a pattern. Each returns a new handle. */
import { checkSameType } from "../../core/checks.js";
import { type Complex, imagPart, isComplex, realPart } from "../../core/complex.js";
import { type ElementType, TYPES } from "../../core/dtype.js";
import { oneOf } from "../../core/elements.js";
import { ShapeError } from "../../core/errors.js";
import { type Handle, numbersOf } from "../../core/handle.js";
import { argumentError, optionsOf } from "../../core/options.js";
import { upsideDown } from "../../core/windows.js";
import { expected, shapeText } from "../../core/wording.js";
import { uninitialized, zeros } from "../../native/memory.js";
import { stretched } from "../../ops/arrays/lines.js";
import { accumulateInto } from "../../ops/arrays/running.js";
import { copyNow } from "../../ops/copy.js";
import { convertedNow, laneView } from "../../ops/structure/convert.js";
import { fillNow } from "../../ops/structure/fill.js";
import { MatrixView } from "../classes.js";
import { handleOf } from "../handles.js";
import { allocateFor } from "./builders.js";
import { columnOf, typeOfValues } from "./values.js";

/** The storage options as plain values, so that no getter runs once an operand has been read. */
function storageOf(operation: string, options: unknown): { dtype: unknown; shared: unknown } {
  const { dtype, shared } = optionsOf(operation, options);
  return { dtype, shared };
}

function arrayOf(operation: string, name: string, wanted: string, value: unknown): unknown[] {
  if (!Array.isArray(value)) throw argumentError(operation, name, wanted, value);
  const items: unknown[] = [];
  // A sparse array may be billions long, and ends here at its first hole.
  for (const item of value) {
    if (item === undefined) throw argumentError(operation, name, wanted, item);
    items.push(item);
  }
  return items;
}

/** Writes n evenly spaced values to a float64 column. Both ends are exact. */
function writeSteps(to: Handle, lo: number, hi: number): void {
  const { nrows, rowStride, offset } = to;
  const data = numbersOf(to);
  // The distance between the halves cannot overflow.
  const scale = Number.isFinite(hi - lo) ? 1 : 2;
  const start = lo / scale;
  const step = (hi / scale - start) / (nrows - 1);
  for (let i = 1; i < nrows - 1; i++) data[offset + i * rowStride] = (start + i * step) * scale;
  if (nrows > 1) data[offset + (nrows - 1) * rowStride] = hi;
  if (nrows > 0) data[offset] = lo;
}

function endOf(name: string, value: unknown, type: ElementType): Complex {
  if (typeof value === "number" || (type.isComplex && isComplex(value))) {
    const end = { re: realPart(value), im: imagPart(value) };
    if (Number.isFinite(end.re) && Number.isFinite(end.im)) return end;
  }
  throw argumentError("linspace", name, "a finite number", value);
}

/** The body of `linspace`. */
export function linspace(lo: unknown, hi: unknown, n: unknown, options: unknown): Handle {
  const to = allocateFor("linspace", n, 1, options);
  const [first, last] = [endOf("lo", lo, to.type), endOf("hi", hi, to.type)];
  const wideType = to.type.isComplex ? TYPES.complex128 : TYPES.float64;
  const wide = to.type === wideType ? to : uninitialized(wideType, to.nrows, 1);
  writeSteps(wideType.isComplex ? laneView(wide, 0) : wide, first.re, last.re);
  if (wideType.isComplex) writeSteps(laneView(wide, 1), first.im, last.im);
  if (wide !== to) copyNow(convertedNow(wide, to.type), to);
  return to;
}

function total(blocks: Handle[], side: "nrows" | "ncols"): number {
  return blocks.reduce((sum, block) => sum + block[side], 0);
}

function place(operation: string, block: Handle, to: Handle, top: number, left: number): void {
  checkSameType(operation, to, block);
  copyNow(block, to.block(top, left, block.nrows, block.ncols));
}

/** The body of `fromBlocks`. */
export function fromBlocks(given: unknown, options: unknown): Handle {
  const storage = storageOf("fromBlocks", options);
  const listed = (value: unknown): unknown[] =>
    arrayOf("fromBlocks", "the blocks", "an array of arrays of matrices", value);
  const rows = listed(given)
    .map(listed)
    .map((row) => row.map((block) => handleOf("fromBlocks", block, "each block")));
  const ncols = total(rows[0] ?? [], "ncols");
  rows.forEach((row, index) => {
    if (total(row, "ncols") === ncols && row.every(({ nrows }) => nrows === row[0].nrows)) return;
    const wanted = `each row of blocks to have one height, and ${ncols} columns in all`;
    const got = `ragged blocks in row ${index}: ${row.map(shapeText).join(", ") || "none"}`;
    throw new ShapeError(expected("fromBlocks", wanted, got));
  });
  const leaders = rows.flatMap((row) => row.slice(0, 1));
  const nrows = total(leaders, "nrows");
  const to = allocateFor("fromBlocks", nrows, ncols, storage, uninitialized, leaders[0]?.type);
  let top = 0;
  for (const row of rows) {
    let left = 0;
    for (const block of row) {
      place("fromBlocks", block, to, top, left);
      left += block.ncols;
    }
    top += row[0]?.nrows ?? 0;
  }
  return to;
}

/** The body of `blockDiag`. */
export function blockDiag(given: unknown, options: unknown): Handle {
  const storage = storageOf("blockDiag", options);
  const blocks = arrayOf("blockDiag", "the blocks", "an array of matrices", given).map((block) =>
    handleOf("blockDiag", block, "each block"),
  );
  const [nrows, ncols] = [total(blocks, "nrows"), total(blocks, "ncols")];
  const to = allocateFor("blockDiag", nrows, ncols, storage, zeros, blocks[0]?.type);
  let [top, left] = [0, 0];
  for (const block of blocks) {
    place("blockDiag", block, to, top, left);
    top += block.nrows;
    left += block.ncols;
  }
  return to;
}

/** The dtype that the options name, or else that of the first vector. */
function typeFor(operation: string, dtype: unknown, ...lists: unknown[]): ElementType {
  const vector = lists.find((list) => list instanceof MatrixView);
  return allocateFor(operation, 0, 0, { dtype }, zeros, typeOfValues(operation, vector)).type;
}

/** The body of `toeplitz`. */
export function toeplitz(col: unknown, row: unknown, options: unknown): Handle {
  const storage = storageOf("toeplitz", options);
  const type = typeFor("toeplitz", storage.dtype, col, row);
  const down = columnOf("toeplitz", col, type);
  const across = row === undefined ? down.conjugate() : columnOf("toeplitz", row, type);
  const to = allocateFor("toeplitz", down.nrows, across.nrows, storage, uninitialized, type);
  if (to.size === 0) return to;
  // Each column is a window on the reversed row followed by the column.
  const corner = to.ncols - 1;
  const values = uninitialized(type, corner + to.nrows, 1);
  copyNow(upsideDown(across), values.block(0, 0, to.ncols, 1));
  copyNow(down, values.block(corner, 0, to.nrows, 1));
  copyNow(values.relaid(to.nrows, to.ncols, 1, -1, corner), to);
  return to;
}

/** The body of `vandermonde`, whose options may stand in place of its width. */
export function vandermonde(x: unknown, ncols: unknown, options: unknown): Handle {
  if (typeof ncols === "object" && options === undefined) return vandermonde(x, undefined, ncols);
  const storage = storageOf("vandermonde", options);
  const type = typeFor("vandermonde", storage.dtype, x);
  const points = columnOf("vandermonde", x, type);
  const { nrows } = points;
  const width = ncols === undefined ? nrows : ncols;
  const to = allocateFor("vandermonde", nrows, width, storage, uninitialized, type);
  if (to.size === 0) return to;
  fillNow(to.block(0, 0, nrows, 1), oneOf(type));
  const powers = to.block(0, 1, nrows, to.ncols - 1);
  accumulateInto(stretched(points, nrows, powers.ncols).transposed(), powers.transposed(), true);
  return to;
}
