/** Puts the entries of a Matrix Market file in a dense matrix. */
import { type Handle, numbersOf } from "../../core/handle.js";
import { addAt, isInside } from "../sparse.js";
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

  /** Adds a value at the current place. Returns what is wrong with it, if anything. */
  add(re: number | bigint, im: number): string | undefined {
    const { row, col } = this;
    const hasImage = this.isMirrored && row !== col;
    if (hasImage && !this.isArray && this.isGivenTwice(row, col)) {
      return `both (${row + 1}, ${col + 1}) and (${col + 1}, ${row + 1}), which mirror each other`;
    }
    const fits =
      addAt(this.matrix, row, col, re, im) &&
      (!hasImage ||
        addAt(this.matrix, col, row, this.isSkew ? -re : re, this.flipsImaginary ? -im : im));
    if (this.isArray && ++this.row === this.matrix.nrows) {
      this.col++;
      this.row = this.isMirrored ? this.col + Number(this.isSkew) : 0;
    }
    return fits ? undefined : `a sum or a negation that ${this.matrix.type.name} cannot hold`;
  }

  /** Adds lines of `width` doubles, the first of which are indices, up to one that is at fault. */
  addLines(values: Float64Array, width: number, indexCount: number): number {
    const { matrix } = this;
    const count = values.length / width;
    if (this.isArray && !this.isMirrored) {
      const start = matrix.indexOf(this.row, this.col);
      numbersOf(matrix).set(values, start * width);
      [this.row, this.col] = [
        (start + count) % matrix.nrows,
        Math.floor((start + count) / matrix.nrows),
      ];
      return count;
    }
    for (let line = 0, at = 0; line < count; line++, at += width) {
      if (indexCount > 0) {
        this.row = values[at] - 1;
        this.col = indexCount > 1 ? values[at + 1] - 1 : 0;
        if (!isInside(matrix, this.row, this.col)) return line;
      }
      const re = width > indexCount ? values[at + indexCount] : 1;
      if (this.add(re, matrix.type.isComplex ? values[at + width - 1] : 0)) return line;
    }
    return count;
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
}
