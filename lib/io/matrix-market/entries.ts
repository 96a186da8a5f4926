/** Puts the entries of a Matrix Market file in a dense matrix. */
import { readElement, writeElement } from "../../core/elements.js";
import { type Handle, numbersOf } from "../../core/handle.js";
import { integerFor } from "../text/numbers.js";
import type { Banner } from "./header.js";

/** A matrix that starts as zeros and takes entries, with their mirror images. */
export class Entries {
  /** The place of the entry that is being read. */
  row = 0;
  col = 0;
  private readonly isArray: boolean;
  private readonly isMirrored: boolean;
  private readonly isSkew: boolean;
  private readonly flipsImaginary: boolean;
  /** One bit for each element: whether the file gave it above the diagonal. */
  private givenAbove: Uint8Array | undefined;

  constructor(
    readonly matrix: Handle,
    { format, symmetry }: Banner,
  ) {
    this.isArray = format === "array";
    this.isMirrored = symmetry !== "general";
    this.isSkew = symmetry === "skew-symmetric";
    this.flipsImaginary = this.isSkew || symmetry === "hermitian";
    this.row = this.isSkew ? 1 : 0;
  }

  /** How many entries the array format stores. */
  get arrayLength(): number {
    const { nrows, size } = this.matrix;
    return this.isMirrored ? (size + (this.isSkew ? -nrows : nrows)) / 2 : size;
  }

  /** Adds a value at the current place. Returns what is wrong with it, if anything. */
  add(re: number | bigint, im: number): string | undefined {
    const { row, col } = this;
    const hasImage = this.isMirrored && row !== col;
    if (hasImage && !this.isArray && this.isGivenTwice(row, col)) {
      return `both (${row + 1}, ${col + 1}) and (${col + 1}, ${row + 1}), which mirror each other`;
    }
    const fits =
      this.addAt(row, col, re, im) &&
      (!hasImage || this.addAt(col, row, this.isSkew ? -re : re, this.flipsImaginary ? -im : im));
    if (this.isArray && ++this.row === this.matrix.nrows) {
      this.col++;
      this.row = this.isMirrored ? this.col + Number(this.isSkew) : 0;
    }
    return fits ? undefined : `a sum or a negation that ${this.matrix.type.name} cannot hold`;
  }

  /** Summing a pair of mirror images would double a matrix that was stored in full. */
  private isGivenTwice(row: number, col: number): boolean {
    if (row > col && this.givenAbove === undefined) return false;
    const bits = (this.givenAbove ??= new Uint8Array(Math.ceil(this.matrix.size / 8)));
    const index = this.matrix.indexOf(Math.min(row, col), Math.max(row, col));
    const [byte, bit] = [Math.floor(index / 8), 1 << (index % 8)];
    if (bits[byte] & bit) return row > col;
    if (row > col) return false;
    bits[byte] |= bit;
    const { data, type } = this.matrix;
    return Boolean(data[index * type.lanes] || data[(index + 1) * type.lanes - 1]);
  }

  private addAt(row: number, col: number, re: number | bigint, im: number): boolean {
    const { matrix } = this;
    const { type } = matrix;
    if (!type.isFloat) {
      const sum = integerFor(type, (readElement(matrix, row, col) as number) + (re as number));
      if (sum !== undefined) writeElement(matrix, row, col, sum);
      return sum !== undefined;
    }
    const data = numbersOf(matrix);
    const at = matrix.indexOf(row, col) * type.lanes;
    // Adding to zero would lose the sign of -0.
    data[at] = data[at] === 0 ? (re as number) : data[at] + (re as number);
    if (type.isComplex) data[at + 1] = data[at + 1] === 0 ? im : data[at + 1] + im;
    return true;
  }
}
