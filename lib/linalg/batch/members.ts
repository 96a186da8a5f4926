/** Matrices of one shape, one after another: what a handle is to a matrix, this is to a batch. */
import type { ElementType } from "../../core/dtype.js";
import type { Handle } from "../../core/handle.js";
import { uninitialized } from "../../native/memory.js";

/** The members of a batch, or one matrix that stands for them all. */
export class Members {
  constructor(
    /** Column-major, from the start of its array and without gaps. Each column holds a member. */
    readonly storage: Handle,
    readonly nrows: number,
    readonly ncols: number,
    /** How a member's elements lie in its column. */
    readonly isRowMajor = false,
  ) {}

  get type(): ElementType {
    return this.storage.type;
  }

  get count(): number {
    return this.storage.ncols;
  }

  /** The elements of one member. */
  get size(): number {
    return this.storage.nrows;
  }

  /** A view of one member. A single one stands for every index. */
  at(index: number): Handle {
    const { storage, nrows, ncols, size } = this;
    const offset = this.count === 1 ? 0 : index * size;
    return this.isRowMajor
      ? storage.relaid(nrows, ncols, ncols, 1, offset)
      : storage.relaid(nrows, ncols, 1, nrows, offset);
  }

  /** The same shape and order in other storage. */
  on(storage: Handle): Members {
    return new Members(storage, this.nrows, this.ncols, this.isRowMajor);
  }

  /** A view of the transposes. */
  transposed(): Members {
    return new Members(this.storage, this.ncols, this.nrows, !this.isRowMajor);
  }
}

/** Room for results. */
export function uninitializedMembers(
  type: ElementType,
  count: number,
  nrows: number,
  ncols: number,
): Members {
  return new Members(uninitialized(type, nrows * ncols, count), nrows, ncols);
}
