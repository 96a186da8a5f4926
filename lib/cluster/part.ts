/** The block-cyclic layout, and one process's part of a matrix. */
import type { ElementType } from "../core/dtype.js";
import { LimitError } from "../core/errors.js";
import type { Handle } from "../core/handle.js";
import { shapeText } from "../core/wording.js";
import { type Allocator, temporary } from "../native/memory.js";
import { packedNow } from "../ops/copy.js";
import { world } from "./addon.js";

/** ScaLAPACK indexes a part in 32 bits. */
const MOST_ELEMENTS = 2 ** 31 - 1;

/** It also adds a block for each process to a dimension. */
const LARGEST_DIMENSION = 2 ** 31 - 2 ** 24;

/** The rows, or the columns, that one process holds: every `turns`-th block, from block `turn`. */
export class Share {
  /** How many it holds. */
  readonly count: number;

  constructor(
    /** How many the whole matrix has. */
    readonly total: number,
    private readonly blockSize: number,
    private readonly turn: number,
    private readonly turns: number,
  ) {
    this.count = this.countBefore(total);
  }

  /** How many of the first `end` it holds. */
  countBefore(end: number): number {
    const { blockSize, turn, turns } = this;
    const cycle = blockSize * turns;
    const rest = Math.min(Math.max((end % cycle) - turn * blockSize, 0), blockSize);
    return Math.floor(end / cycle) * blockSize + rest;
  }

  /** The index in the whole matrix of one that it holds. */
  globalOf(local: number): number {
    const { blockSize, turn, turns } = this;
    return (Math.floor(local / blockSize) * turns + turn) * blockSize + (local % blockSize);
  }

  /** How many, from this one on, are neighbours in the whole matrix too. */
  runAt(local: number): number {
    const rest = this.count - local;
    return this.turns === 1 ? rest : Math.min(rest, this.blockSize - (local % this.blockSize));
  }

  /** Its entries of a vector that has one for each row, or column, of the whole matrix. */
  pick(whole: Int32Array): Int32Array {
    return new Int32Array(this.count).map((_, local) => whole[this.globalOf(local)]);
  }

  /** The whole vector that has these as its entries, and zeros elsewhere. */
  spread(own: ArrayLike<number>): Float64Array {
    const whole = new Float64Array(this.total);
    for (let local = 0; local < this.count; local++) whole[this.globalOf(local)] = own[local];
    return whole;
  }
}

/** Which elements of an nrows×ncols matrix a process holds. */
export class Layout {
  readonly rows: Share;
  readonly cols: Share;

  constructor(
    readonly nrows: number,
    readonly ncols: number,
    readonly blockSize: number,
    rank = world().rank,
  ) {
    const { rows, cols } = world();
    this.rows = new Share(nrows, blockSize, Math.floor(rank / cols), rows);
    this.cols = new Share(ncols, blockSize, rank % cols, cols);
  }

  /** Calls `visit` with each block of `local` that lies together, and its place in the whole. */
  forEachBlock(local: Handle, visit: (block: Handle, top: number, left: number) => void): void {
    const { rows, cols } = this;
    for (let j = 0; j < cols.count && rows.count > 0; j += cols.runAt(j)) {
      for (let i = 0; i < rows.count; i += rows.runAt(i)) {
        visit(local.block(i, j, rows.runAt(i), cols.runAt(j)), rows.globalOf(i), cols.globalOf(j));
      }
    }
  }
}

/** This process's part of a distributed matrix. `local` is column-major, from the start of its data. */
export class Part extends Layout {
  constructor(
    nrows: number,
    ncols: number,
    blockSize: number,
    readonly local: Handle,
  ) {
    super(nrows, ncols, blockSize);
  }

  /** This process's part of a new matrix. */
  static of(
    type: ElementType,
    { nrows, ncols, blockSize }: { nrows: number; ncols: number; blockSize: number },
    allocate: Allocator,
  ): Part {
    const { rows, cols } = new Layout(nrows, ncols, blockSize);
    const subject = `a ${shapeText({ nrows, ncols })} matrix`;
    if (Math.max(nrows, ncols) > LARGEST_DIMENSION) {
      throw new LimitError(`${subject} is beyond ScaLAPACK's 32-bit integers`);
    }
    if (rows.count * cols.count > MOST_ELEMENTS) {
      throw new LimitError(`${subject} puts 2³¹ elements or more on a process; use more of them`);
    }
    return new Part(nrows, ncols, blockSize, allocate(type, rows.count, cols.count));
  }

  get type(): ElementType {
    return this.local.type;
  }

  /** Whether the whole matrix has no elements. */
  get isEmpty(): boolean {
    return this.nrows === 0 || this.ncols === 0;
  }

  get leadingDimension(): number {
    return Math.max(1, this.local.colStride);
  }

  /** A new matrix of this dtype on this grid. */
  another(nrows: number, ncols: number, allocate: Allocator = temporary): Part {
    return Part.of(this.type, { nrows, ncols, blockSize: this.blockSize }, allocate);
  }

  copy(allocate: Allocator = temporary): Part {
    return new Part(this.nrows, this.ncols, this.blockSize, packedNow(this.local, allocate));
  }

  /** A view of the first rows and columns. */
  corner(nrows: number, ncols: number): Part {
    const block = this.local.block(
      0,
      0,
      this.rows.countBefore(nrows),
      this.cols.countBefore(ncols),
    );
    return new Part(nrows, ncols, this.blockSize, block);
  }

  /** What it holds of its j-th column, down to `offset` rows below the diagonal. */
  upperColumn(j: number, offset = 0): Handle {
    const end = Math.min(this.nrows, this.cols.globalOf(j) + offset + 1);
    return this.local.block(0, j, this.rows.countBefore(end), 1);
  }

  /** Calls `visit` with the local row and column of each element of the diagonal that it holds. */
  forEachOnDiagonal(visit: (i: number, j: number) => void): void {
    for (let j = 0; j < this.cols.count; j++) {
      const index = this.cols.globalOf(j);
      const i = this.rows.countBefore(index);
      if (i < this.rows.count && this.rows.globalOf(i) === index) visit(i, j);
    }
  }
}
