import { type ElementType, type TypedArrayOf, TYPES } from "./dtype.js";
import type { Block } from "./storage.js";

const { float64 } = TYPES;

/**
 * A matrix in a typed array: element (i, j) is number `offset + i * rowStride + j * colStride`,
 * counted in elements of `type`. Every algorithm is written against this. Its methods make views
 * and check nothing.
 */
export class Handle {
  /** The least `data.length` that holds every element. */
  readonly extent: number;
  /**
   * The size of a float64 matrix that fills the start of `data` in column-major order, and 0 for
   * any other. It lets the smallest calls choose a plain loop in one test.
   */
  readonly packedSize: number;
  /** The handle that this is a view of, or itself. It alone holds the two fields below. */
  readonly owner: Handle;
  /** The storage has been given back, and may hold another matrix. */
  isDisposed = false;
  /** The storage, if it may be reused. */
  storage: Block | undefined = undefined;

  constructor(
    readonly data: TypedArrayOf,
    readonly type: ElementType,
    readonly nrows: number,
    readonly ncols: number,
    readonly rowStride = 1,
    readonly colStride = nrows,
    readonly offset = 0,
    /** Elements are the conjugates of what is stored. Only ever true for complex types. */
    readonly conjugated = false,
    owner?: Handle,
  ) {
    this.owner = owner ?? this;
    const down = rowStride > 0 ? (nrows - 1) * rowStride : 0;
    const across = colStride > 0 ? (ncols - 1) * colStride : 0;
    this.extent = nrows === 0 || ncols === 0 ? 0 : (offset + down + across + 1) * type.lanes;
    const isPacked = type === float64 && rowStride === 1 && colStride === nrows && offset === 0;
    this.packedSize = isPacked ? this.extent : 0;
  }

  /** The number of elements. */
  get size(): number {
    return this.nrows * this.ncols;
  }

  /** Whether the storage still holds the elements. */
  get isAlive(): boolean {
    return this.data.length >= this.extent && !this.owner.isDisposed;
  }

  /** Where element (i, j) is, counted in elements. */
  indexOf(i: number, j: number): number {
    const { offset, rowStride, colStride } = this;
    if (this.extent >= 2 ** 30) return offset + i * rowStride + j * colStride;
    // One product of 0 and a negative stride, which is -0, would make V8 use floats here for good.
    return (offset + Math.imul(i, rowStride) + Math.imul(j, colStride)) | 0;
  }

  /** Another layout over the same data. */
  relaid(
    nrows: number,
    ncols: number,
    rowStride: number,
    colStride: number,
    offset: number,
  ): Handle {
    const { data, type, conjugated, owner } = this;
    return new Handle(data, type, nrows, ncols, rowStride, colStride, offset, conjugated, owner);
  }

  /** The nrows×ncols block whose first element is (i, j). */
  block(i: number, j: number, nrows: number, ncols: number): Handle {
    const offset = nrows === 0 || ncols === 0 ? 0 : this.indexOf(i, j);
    return this.relaid(nrows, ncols, this.rowStride, this.colStride, offset);
  }

  /** The main diagonal, as a column. */
  diagonal(): Handle {
    const length = Math.min(this.nrows, this.ncols);
    return this.relaid(length, 1, this.rowStride + this.colStride, this.colStride, this.offset);
  }

  /** The transpose. */
  transposed(): Handle {
    return this.relaid(this.ncols, this.nrows, this.colStride, this.rowStride, this.offset);
  }

  /** The complex conjugate. */
  conjugate(): Handle {
    if (!this.type.isComplex) return this;
    const { data, type, nrows, ncols, rowStride, colStride, offset, conjugated, owner } = this;
    return new Handle(data, type, nrows, ncols, rowStride, colStride, offset, !conjugated, owner);
  }

  /** The conjugate transpose. */
  adjoint(): Handle {
    return this.transposed().conjugate();
  }
}

/** The data of a handle whose lanes are numbers: any dtype but int64 and int128. */
export function numbersOf(handle: Handle): Float64Array {
  return handle.data as Float64Array;
}

/** Whether two handles are the same window on the same array. */
export function isSameView(a: Handle, b: Handle): boolean {
  return (
    a.data === b.data &&
    a.offset === b.offset &&
    a.nrows === b.nrows &&
    a.ncols === b.ncols &&
    a.rowStride === b.rowStride &&
    a.colStride === b.colStride &&
    a.conjugated === b.conjugated
  );
}
