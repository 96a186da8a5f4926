/** Sorting, in place, into a copy, and consuming. */
import { type Dimension, dimensionOf } from "../../core/dimension.js";
import type { Field, Ordered } from "../../core/dtype.js";
import { uninitialized } from "../../native/memory.js";
import { checkOrdered } from "../../ops/order.js";
import { sortInto } from "../../ops/sort.js";
import { Matrix, MatrixView, MatrixViewMut } from "../classes.js";
import { defineMethods } from "../define.js";
import { type AnyView, handleOf, resultLike } from "../handles.js";
import { moveOut } from "../ownership.js";

declare module "../classes.js" {
  interface MatrixView<T extends Field, R extends number, C extends number> {
    /**
     * A copy with each row, each column or (by default) the whole, in column-major order, sorted:
     * ascending, with -0 before 0 and NaN last.
     */
    sorted(this: Operand<Ordered>, dimension?: Dimension): Matrix<T, R, C>;
  }
  interface MatrixViewMut<T extends Field, R extends number, C extends number> {
    /** {@link sorted} in place. */
    sort(this: Operand<Ordered>, dimension?: Dimension): this;
  }
  interface Matrix<T extends Field, R extends number, C extends number> {
    /** {@link sorted} in this matrix's storage. Any later use of this matrix throws MovedError. */
    intoSorted(this: Operand<Ordered>, dimension?: Dimension): Matrix<T, R, C>;
  }
}

function sortInPlace(operation: string, matrix: AnyView, dimension: unknown): void {
  const a = handleOf(operation, matrix);
  checkOrdered(operation, a);
  sortInto(a, a, dimensionOf(operation, dimension));
}

defineMethods(MatrixView, {
  sorted(along: unknown) {
    const dimension = dimensionOf("sorted", along);
    const a = handleOf("sorted", this);
    checkOrdered("sorted", a);
    const result = uninitialized(a.type, a.nrows, a.ncols);
    sortInto(a, result, dimension);
    return resultLike(this, result);
  },
});

defineMethods(MatrixViewMut, {
  sort(dimension: unknown) {
    sortInPlace("sort", this, dimension);
    return this;
  },
});

defineMethods(Matrix, {
  intoSorted(dimension: unknown) {
    sortInPlace("intoSorted", this, dimension);
    return moveOut("intoSorted", this);
  },
});
