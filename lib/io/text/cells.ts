/** Collects values whose number is not known until the text ends. */
import { complexTypeOf, type ElementType, type Scalar } from "../../core/dtype.js";
import { writeElement } from "../../core/elements.js";
import { type Handle, numbersOf } from "../../core/handle.js";
import { uninitialized, zeros } from "../../native/memory.js";
import { copyNow } from "../../ops/copy.js";
import { realView } from "../../ops/structure/convert.js";
import { mapPages, place } from "../pieces.js";
import type { Reading } from "../reading.js";
import { type Job, pause } from "../stream/job.js";
import { parseReal, realFor } from "./numbers.js";

/** Blocks double in length, so that a small table costs little and a large one few calls. */
const [SHORTEST_BLOCK, LONGEST_BLOCK] = [2 ** 8, 2 ** 19];

/** A queue of values, kept in blocks so that growing copies nothing. */
export class Cells {
  /** How many values have been added. */
  length = 0;
  private readonly full: Handle[] = [];
  private block: Handle;
  private used = 0;

  constructor(
    private readonly reading: Reading,
    public type: ElementType,
    private readonly mostBytes = reading.room,
  ) {
    this.block = uninitialized(type, 0, 1);
  }

  /** Adds a real value, which must be the dtype's own kind of number. */
  add(value: number | bigint): void {
    if (this.type.isComplex) return this.addComplex(value as number, 0);
    if (this.used === this.block.nrows) this.grow();
    if (this.type.lanes === 1) numbersOf(this.block)[this.used++] = value as number;
    else writeElement(this.block, this.used++, 0, value as Scalar);
    this.length++;
  }

  /** Adds many values, where the dtype is float64. */
  addDoubles(values: Float64Array): void {
    for (let done = 0; done < values.length;) {
      if (this.used === this.block.nrows) this.grow();
      const part = values.subarray(done, done + this.block.nrows - this.used);
      numbersOf(this.block).set(part, this.used);
      this.used += part.length;
      this.length += part.length;
      done += part.length;
    }
  }

  /** Adds a complex value, which makes a real floating dtype complex. */
  addComplex(re: number, im: number): void {
    this.type = complexTypeOf(this.type);
    if (this.used === this.block.nrows || this.type !== this.block.type) this.grow();
    const data = numbersOf(this.block);
    data[2 * this.used] = re;
    data[2 * this.used++ + 1] = im;
    this.length++;
  }

  /** Adds the number that `text` spells and `value` is nearest to, or says what was expected. */
  addReal(value: number, text: () => string): string | undefined {
    const scalar = realFor(this.type, value, text);
    if (scalar === undefined) return `a value that ${this.type.name} can hold`;
    this.add(scalar);
    return undefined;
  }

  /** Likewise, for the text of a real number or of both parts of a complex one. */
  addParts([re, im]: (string | undefined)[]): string | undefined {
    const { type } = this;
    if (im !== undefined && (this.reading.type?.isComplex ?? type.isFloat)) {
      const [x, y] = [re!, im].map((part) => realFor(type, parseReal(part)!, () => part) as number);
      return void this.addComplex(x, y);
    }
    if (im !== undefined && parseReal(im) !== 0)
      return `no imaginary part, as dtype is ${type.name}`;
    return this.addReal(parseReal(re!)!, () => re!);
  }

  /** Moves all the values to a matrix, in this order. */
  *toMatrix(nrows: number, ncols: number, order: "col" | "row"): Job<Handle> {
    const matrix = uninitialized(this.type, nrows, ncols);
    yield* mapPages(matrix);
    yield* this.moveTo(order === "row" ? matrix.transposed() : matrix);
    return matrix;
  }

  /** Moves all the values to a column. */
  toColumn(): Job<Handle> {
    return this.toMatrix(this.length, 1, "col");
  }

  /** Moves the oldest values to `target`, in its column-major order. Nothing is added after it. */
  *moveTo(target: Handle): Job<void> {
    if (this.used > 0) this.full.push(this.block.block(0, 0, this.used, 1));
    this.used = 0;
    for (let done = 0; done < target.size;) {
      const block = this.full.shift()!;
      const count = Math.min(block.nrows, target.size - done);
      place(this.widened(block.block(0, 0, count, 1)), target, done);
      done += count;
      if (count < block.nrows) this.full.unshift(block.block(count, 0, block.nrows - count, 1));
      else yield* pause();
    }
  }

  private widened(part: Handle): Handle {
    if (part.type === this.type) return part;
    const wide = zeros(this.type, part.nrows, 1);
    copyNow(part, realView(wide));
    return wide;
  }

  private grow(): void {
    const { type, reading, length } = this;
    const room = Math.floor(this.mostBytes / type.bytes) - length;
    if (room < 1) {
      throw reading.tooLarge(
        `the matrix takes more than maxBytes (${reading.maxBytes}); raise that, or use readRows`,
      );
    }
    if (this.used > 0) this.full.push(this.block.block(0, 0, this.used, 1));
    const wanted = Math.min(Math.max(length, SHORTEST_BLOCK), LONGEST_BLOCK);
    this.block = uninitialized(type, Math.min(wanted, room), 1);
    this.used = 0;
  }
}
