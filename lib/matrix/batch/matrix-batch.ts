/** The class of batches, bare. The other files here merge its arithmetic and decompositions in. */
import { inspect } from "node:util";
import { checkCall, keysOf } from "../../core/calls.js";
import { checkAlive, checkIndex } from "../../core/checks.js";
import type { Float, RealFloat, TypedArrayOf } from "../../core/dtype.js";
import { ArgumentError } from "../../core/errors.js";
import { argumentError } from "../../core/options.js";
import type { DTypeOf } from "../../core/raw-parts.js";
import { describeInstances, shapeText } from "../../core/wording.js";
import { Members } from "../../linalg/batch/members.js";
import { exposed } from "../../native/memory.js";
import { HANDLE, layoutOf, type Matrix, MatrixViewMut, type Operand } from "../classes.js";
import type { StorageOptions } from "../constructors.js";
import { defineMethods } from "../define.js";
import { gridLines } from "../grid.js";
import { dynamicResult } from "../handles.js";
import { DISPOSE } from "../methods/dispose.js";
import { disposeMatrix } from "../ownership.js";
import { gathered, wrapped, zeroed } from "./construct.js";

/** Options of `MatrixBatch.wrap`. */
export interface BatchWrapOptions<T extends Float = Float> {
  /** How each member's elements lie: by column ("col", the default), or by row as in NumPy. */
  order?: "col" | "row";
  /** The element type; by default the real one that `data` stores. */
  dtype?: T;
}

const WRAP_OPTIONS = keysOf<BatchWrapOptions>({ order: true, dtype: true });
const STORAGE_OPTIONS = keysOf<StorageOptions<Float>>({ dtype: true, shared: true });

const PRINTED_MEMBERS = 3;

/** Matrices of one shape, one after another in one typed array. A method works on each of them. */
export class MatrixBatch<out T extends Float = "float64"> {
  /**
   * The owner of the elements. As a matrix, it is what `scope` disposes or finds in its result, and
   * what tools compare.
   * @internal
   */
  readonly storage: Matrix<Float>;
  /** @internal */
  readonly shape: Pick<Members, "nrows" | "ncols" | "isRowMajor">;

  /** Not for use outside the library: make a batch with `wrap`, `zeros` or `from`. */
  constructor(members: object) {
    if (!(members instanceof Members)) {
      throw new ArgumentError(
        "a batch cannot be made with new; use MatrixBatch.wrap, zeros or from",
      );
    }
    const { storage, nrows, ncols, isRowMajor } = members;
    this.storage = dynamicResult(storage) as Matrix<Float>;
    this.shape = Object.freeze({ nrows, ncols, isRowMajor });
  }

  /** A batch on the caller's array, which must hold exactly its elements. Nothing is copied. */
  static wrap<T extends Float>(
    data: TypedArrayOf<NoInfer<T>>,
    count: number,
    nrows: number,
    ncols: number,
    options: BatchWrapOptions<T> & { dtype: T },
  ): MatrixBatch<T>;
  static wrap<A extends TypedArrayOf<RealFloat>>(
    data: A,
    count: number,
    nrows: number,
    ncols: number,
    options?: BatchWrapOptions<never>,
  ): MatrixBatch<DTypeOf<A> & Float>;
  static wrap(data: unknown, count: number, nrows: number, ncols: number, options?: unknown) {
    checkCall("wrap", arguments, 5, WRAP_OPTIONS);
    return new MatrixBatch<Float>(wrapped(data, [count, nrows, ncols], options));
  }

  /** A batch of zeros. */
  static zeros<T extends Float = "float64">(
    count: number,
    nrows: number,
    ncols: number,
    options?: StorageOptions<T>,
  ): MatrixBatch<NoInfer<T>> {
    checkCall("zeros", arguments, 4, STORAGE_OPTIONS);
    return new MatrixBatch(zeroed([count, nrows, ncols], options));
  }

  /** A copy of matrices, or of arrays of rows, of one shape. With `dtype` they are converted. */
  static from<T extends Float>(
    matrices: Iterable<Operand | readonly ArrayLike<unknown>[]>,
    options: StorageOptions<T> & { dtype: T },
  ): MatrixBatch<T>;
  static from<T extends Float = "float64">(
    matrices: Iterable<Operand<T> | readonly ArrayLike<number>[]>,
    options?: StorageOptions<never>,
  ): MatrixBatch<T>;
  static from(matrices: unknown, options?: unknown) {
    checkCall("from", arguments, 2, STORAGE_OPTIONS);
    return new MatrixBatch<Float>(gathered(matrices, options));
  }

  /** The number of members. */
  get count(): number {
    return layoutOf("count", this.storage).ncols;
  }

  /** The number of rows of each member. */
  get nrows(): number {
    layoutOf("nrows", this.storage);
    return this.shape.nrows;
  }

  /** The number of columns of each member. */
  get ncols(): number {
    layoutOf("ncols", this.storage);
    return this.shape.ncols;
  }

  /** The element type. */
  get dtype(): T {
    return this.storage.dtype as T;
  }

  /** How each member's elements lie in `data`. Only `wrap` makes a batch that is not "col". */
  get order(): "col" | "row" {
    return this.shape.isRowMajor ? "row" : "col";
  }

  /** The storage itself. It keeps its values when the batch is dropped or disposed. */
  get data(): TypedArrayOf<T> {
    return exposed(membersOf("data", this).storage) as TypedArrayOf<T>;
  }

  /** A view of one member, whose writes reach the batch. */
  at(index: number): MatrixViewMut<T> {
    checkCall("at", arguments, 1);
    const members = membersOf("at", this);
    return new MatrixViewMut(members.at(checkIndex("at", "index", index, members.count)), false);
  }

  /** The views of the members, in order. */
  *[Symbol.iterator](): IterableIterator<MatrixViewMut<T>> {
    for (let index = 0; index < this.count; index++) yield this.at(index);
  }

  /** Gives the storage back at once. Any later use of the batch or of a member throws MovedError. */
  dispose(): void {
    checkCall("dispose", arguments, 0);
    disposeMatrix(this.storage);
  }

  /** The count, shape and dtype, and the first few members. */
  toString(): string {
    checkCall("toString", arguments, 0);
    const members = membersOf("toString", this);
    const shown = Math.min(members.count, PRINTED_MEMBERS);
    const grids = Array.from({ length: shown }, (_, i) => [
      `[${i}]`,
      ...gridLines(members.at(i), undefined),
    ]);
    const rest = members.count > shown ? [`… ${members.count - shown} more`] : [];
    return [heading(this), ...grids.flat(), ...rest].join("\n");
  }
}

export interface MatrixBatch<T extends Float> {
  /** {@link dispose}, for a `using` declaration. */
  [Symbol.dispose](): void;
}

/** Any batch, as method bodies see it. */
export type AnyBatch = MatrixBatch<Float>;

function heading(batch: AnyBatch): string {
  return `MatrixBatch of ${batch.count} ${shapeText(batch)} ${batch.dtype}`;
}

/** The members of a caller's batch. Throws for anything else, and for lost storage. */
export function membersOf(operation: string, batch: unknown): Members {
  if (!(batch instanceof MatrixBatch)) throw argumentError(operation, "this", "a batch", batch);
  const storage = batch.storage[HANDLE];
  checkAlive(operation, storage);
  const { nrows, ncols, isRowMajor } = batch.shape;
  return new Members(storage, nrows, ncols, isRowMajor);
}

defineMethods<AnyBatch>(MatrixBatch, {
  [DISPOSE]() {
    this.dispose();
  },
  [inspect.custom](depth: number | null) {
    const { isAlive, owner } = this.storage[HANDLE];
    if (!isAlive) return `[MatrixBatch (${owner.isDisposed ? "disposed" : "moved"})]`;
    return depth !== null && depth < 0 ? `[${heading(this)}]` : this.toString();
  },
});

describeInstances(MatrixBatch, "a MatrixBatch (its members are .at(i))");
