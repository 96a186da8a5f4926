/** Visits the elements in column-major order. A caller's code runs between any two of them. */
import { checkSameShape, checkSameType } from "../../core/checks.js";
import type { Field, Scalar, ScalarInput } from "../../core/dtype.js";
import { readElement, toScalar, writeElement } from "../../core/elements.js";
import type { Handle } from "../../core/handle.js";
import { argumentError } from "../../core/options.js";
import { temporary } from "../../native/memory.js";
import { runSync, type Task } from "../../native/task.js";
import { copy } from "../../ops/copy.js";
import { MatrixView, MatrixViewMut } from "../classes.js";
import { functionOf, readFunction } from "../construct/values.js";
import { defineMethods } from "../define.js";
import { type AnyView, handleOf } from "../handles.js";
import { checkUnchanged } from "../ownership.js";

/** One place in a matrix. */
export interface Cell<T extends Field = "float64"> {
  /** Its row. */
  readonly row: number;
  /** Its column. */
  readonly col: number;
  /** The element there. Assigning to it writes the matrix. */
  get value(): Scalar<T>;
  set value(value: ScalarInput<T>);
}

/** An element of each matrix in a tuple. */
type ScalarsOf<Matrices> = {
  [K in keyof Matrices]: Matrices[K] extends { dtype: infer T extends Field } ? Scalar<T> : never;
};

declare module "../classes.js" {
  interface MatrixView<T extends Field, R extends number, C extends number> {
    /** The elements, column by column. */
    [Symbol.iterator](): IterableIterator<Scalar<T>>;
    /** The elements, column by column. */
    iter(): IterableIterator<Scalar<T>>;
    /** The elements with their places, column by column. */
    entries(): IterableIterator<[i: number, j: number, value: Scalar<T>]>;
  }
  interface MatrixViewMut<T extends Field, R extends number, C extends number> {
    /** A cell with a writable `value` for each element, column by column. */
    iterMut(): IterableIterator<Cell<T>>;
    /**
     * Replaces each element with what `combine` makes of it and of those at its place in `others`.
     * The matrix is written after the last call, so not at all if one throws.
     */
    zipApply<const Others extends readonly Operand<Field>[]>(
      others: Others & readonly Operand<T, R, C>[],
      combine: (
        own: Scalar<T>,
        ...values: Extract<ScalarsOf<Others>, readonly unknown[]>
      ) => ScalarInput<T>,
    ): this;
  }
}

class MatrixCell {
  readonly #matrix: AnyView;
  readonly #handle: Handle;

  constructor(
    matrix: AnyView,
    handle: Handle,
    readonly row: number,
    readonly col: number,
  ) {
    this.#matrix = matrix;
    this.#handle = handle;
  }

  get value(): Scalar {
    checkUnchanged("iterMut", this.#matrix, this.#handle);
    return readElement(this.#handle, this.row, this.col);
  }

  set value(given: unknown) {
    const value = toScalar("iterMut", this.#handle.type, given);
    checkUnchanged("iterMut", this.#matrix, this.#handle);
    writeElement(this.#handle, this.row, this.col, value);
  }
}

function* visit<Item>(
  operation: string,
  matrix: AnyView,
  a: Handle,
  itemAt: (a: Handle, i: number, j: number) => Item,
): Generator<Item> {
  for (let j = 0; j < a.ncols && a.nrows > 0; j++) {
    for (let i = 0; i < a.nrows; i++) {
      checkUnchanged(operation, matrix, a);
      yield itemAt(a, i, j);
    }
  }
}

function* zipApply(matrices: AnyView[], combine: (...values: unknown[]) => unknown): Task<void> {
  const handles = matrices.map((matrix) => handleOf("zipApply", matrix, "each operand"));
  const [own] = handles;
  for (const other of handles) {
    checkSameType("zipApply", own, other);
    checkSameShape("zipApply", own, other);
  }
  const result = temporary(own.type, own.nrows, own.ncols);
  const values: Scalar[] = [];
  const element = (i: number, j: number): unknown => {
    for (let k = 0; k < handles.length; k++) {
      checkUnchanged("zipApply", matrices[k], handles[k]);
      values[k] = readElement(handles[k], i, j);
    }
    return combine(...values);
  };
  readFunction("zipApply", element, result);
  checkUnchanged("zipApply", matrices[0], own);
  yield* copy(result, own);
}

defineMethods(MatrixView, {
  [Symbol.iterator]() {
    return this.iter();
  },
  iter() {
    return visit("iter", this, handleOf("iter", this), readElement);
  },
  entries() {
    const a = handleOf("entries", this);
    return visit("entries", this, a, (_, i, j) => [i, j, readElement(a, i, j)]);
  },
});

defineMethods(MatrixViewMut, {
  iterMut() {
    const a = handleOf("iterMut", this);
    return visit("iterMut", this, a, (_, i, j) => new MatrixCell(this, a, i, j));
  },
  zipApply(others: unknown, combine: unknown) {
    if (!Array.isArray(others)) throw argumentError("zipApply", "others", "an array", others);
    runSync(zipApply([this, ...others], functionOf("zipApply", combine)));
    return this;
  },
});
