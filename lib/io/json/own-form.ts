/** Reads the form that `JSON.stringify` gives a matrix. */
import { type ElementType, type Field, TYPES } from "../../core/dtype.js";
import { readElement, writeElement } from "../../core/elements.js";
import type { Handle } from "../../core/handle.js";
import { choiceOption } from "../../core/options.js";
import { shapeText } from "../../core/wording.js";
import { uninitialized } from "../../native/memory.js";
import { CONVERTED_AT_ONCE } from "../../tuning/files.js";
import { convert } from "../convert.js";
import { mapPages, place } from "../pieces.js";
import type { NamedHandle, Reading } from "../reading.js";
import { type Job, pause } from "../stream/job.js";
import { Cells } from "../text/cells.js";
import { integerFor, parseReal } from "../text/numbers.js";
import type { Form, JsonWalker } from "./tokens.js";

const OBJECT = 'an array of rows or of records, or an object with "data", "nrows" and "ncols"';
const KEYS = ["data", "nrows", "ncols", "dtype"];
/** Data wait as float64, so those of a narrow dtype are allowed this much beyond maxBytes. */
const WAITING_ROOM = 2 ** 28;

/** Gathers the keys of the object. The dtype may come last, so the data wait in a general form. */
export class OwnForm implements Form {
  readonly values: Cells;
  /** Integers that a double cannot hold, and the number of each among the values. */
  readonly wide: Cells;
  readonly widePlaces: Cells;
  readonly seen = new Set<string>();
  readonly shape = { nrows: 0, ncols: 0 };
  type: ElementType | undefined;
  private readonly order: "col" | "row";
  private current = "";
  private pair: number[] = [];

  constructor(
    private readonly reading: Reading,
    private readonly walker: JsonWalker,
  ) {
    this.order = choiceOption(reading.operation, "order", reading.options.order, ["col", "row"]);
    const limit = reading.maxBytes + Math.min(7 * reading.maxBytes, WAITING_ROOM);
    this.values = new Cells(reading, TYPES.float64, limit);
    this.wide = new Cells(reading, TYPES.int128, 2 * limit);
    this.widePlaces = new Cells(reading, TYPES.float64, limit);
  }

  get valuesFound(): number {
    return this.values.length;
  }

  key(name: string, depth: number): void {
    if (depth > 1) return;
    this.current = KEYS.includes(name) ? name : "";
    if (this.seen.has(this.current)) throw this.walker.malformed("each key once");
    if (this.current !== "") this.seen.add(name);
  }

  open(bracket: string, depth: number): void {
    const isData = this.current === "data" && bracket === "[" && depth <= 2;
    if (depth === 0 ? bracket !== "{" : this.current !== "" && !isData) throw this.misplaced(depth);
  }

  close(depth: number): void {
    if (this.current !== "data" || depth !== 2) return;
    if (this.pair.length !== 2) throw this.walker.malformed("a pair [re, im]", "a shorter array");
    this.values.addComplex(this.pair[0], this.pair[1]);
    this.pair = [];
  }

  number(value: number, depth: number): void {
    if (this.current === "data" && depth > 1) return this.element(value, depth);
    const isSize = Number.isInteger(value) && value >= 0;
    if (isSize && (this.current === "nrows" || this.current === "ncols"))
      this.shape[this.current] = value + 0;
    else if (depth === 0 || this.current !== "") throw this.misplaced(depth);
  }

  word(text: string, depth: number): void {
    const bare = text.startsWith('"') ? text.slice(1, -1) : text;
    const value = text === "null" ? NaN : parseReal(bare);
    if (this.current === "data" && depth > 1 && value !== undefined) this.element(value, depth);
    else if (this.current === "dtype" && Object.hasOwn(TYPES, bare))
      this.type = TYPES[bare as Field];
    else if (depth === 0 || this.current !== "") throw this.misplaced(depth);
  }

  *finish(): Job<NamedHandle> {
    const { reading, values, shape } = this;
    const { fields } = this.walker;
    const missing = KEYS.slice(0, 3).find((key) => !this.seen.has(key));
    if (missing) throw reading.malformed(OBJECT, `no "${missing}"`, fields.position());
    const { nrows, ncols } = shape;
    const type = reading.type ?? this.type ?? values.type;
    reading.checkFits(type, nrows, ncols);
    if (values.length !== nrows * ncols) {
      const wanted = `${nrows * ncols} elements for a ${shapeText(shape)} matrix`;
      throw reading.malformed(wanted, String(values.length), fields.position());
    }
    const matrix = uninitialized(type, nrows, ncols);
    yield* mapPages(matrix);
    yield* fill(reading, this, this.order === "row" ? matrix.transposed() : matrix);
    return { matrix };
  }

  private element(value: number, depth: number): void {
    if (depth > 2) {
      if (this.pair.push(value) > 2)
        throw this.walker.malformed("a pair [re, im]", "a longer array");
      return;
    }
    const digits =
      Math.abs(value) >= 2 ** 53 ? /^"?(-?\d{1,39})"?$/.exec(this.walker.text)?.[1] : undefined;
    const integer = digits && integerFor(TYPES.int128, BigInt(digits));
    if (integer) {
      this.wide.add(integer);
      this.widePlaces.add(this.values.length);
    }
    this.values.add(integer ? 0 : value);
  }

  private misplaced(depth: number): Error {
    const { current, walker } = this;
    if (depth === 0) return walker.malformed(OBJECT);
    if (current === "dtype") return walker.malformed(`a dtype (${Object.keys(TYPES).join(", ")})`);
    if (current !== "data") return walker.malformed(`${current} to be a non-negative integer`);
    return walker.malformed(depth === 1 ? "data to be an array" : "a number");
  }
}

/** The next values of a queue, as a column of dtype `type`. */
function* nextPiece(reading: Reading, cells: Cells, done: number, type: ElementType): Job<Handle> {
  const piece = uninitialized(cells.type, Math.min(CONVERTED_AT_ONCE, cells.length - done), 1);
  yield* cells.moveTo(piece);
  yield* pause();
  if (type === cells.type) return piece;
  const converted = uninitialized(type, piece.nrows, 1);
  convert(reading, piece, converted);
  return converted;
}

function* fill(reading: Reading, { values, wide, widePlaces }: OwnForm, target: Handle): Job<void> {
  const { type, nrows } = target;
  if (type === values.type) {
    yield* values.moveTo(target);
  } else {
    for (let done = 0; done < values.length; done += CONVERTED_AT_ONCE) {
      place(yield* nextPiece(reading, values, done, type), target, done);
    }
  }
  for (let done = 0; done < wide.length; done += CONVERTED_AT_ONCE) {
    const integers = yield* nextPiece(reading, wide, done, type);
    const places = yield* nextPiece(reading, widePlaces, done, TYPES.float64);
    for (let k = 0; k < integers.nrows; k++) {
      const at = places.data[k] as number;
      writeElement(target, at % nrows, Math.floor(at / nrows), readElement(integers, k, 0));
    }
  }
}
