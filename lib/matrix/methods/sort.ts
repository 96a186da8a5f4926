/** Sorting, in place, into a copy, and consuming. */
import { type Dimension, dimensionOf } from "../../core/dimension.js";
import type { Field, Ordered } from "../../core/dtype.js";
import { uninitialized } from "../../native/memory.js";
import { checkOrdered } from "../../ops/order.js";
import { sortInto } from "../../ops/sort.js";
import { isSet } from "../arrays/lines.js";
import { SORT_OPTIONS, type SortOptions } from "../arrays/ranking.js";
import { Matrix, MatrixView, MatrixViewMut } from "../classes.js";
import { defineMethods } from "../define.js";
import { type AnyView, handleOf, resultLike } from "../handles.js";
import { moveOut } from "../ownership.js";

declare module "../classes.js" {
  interface MatrixView<T extends Field, R extends number, C extends number> {
    /**
     * A copy with each row, each column or (by default) the whole, in column-major order, sorted:
     * ascending unless `descending`, with -0 below 0 and NaN last.
     */
    sorted(this: Operand<Ordered>, dimension?: Dimension, options?: SortOptions): Matrix<T, R, C>;
  }
  interface MatrixViewMut<T extends Field, R extends number, C extends number> {
    /** {@link sorted} in place: overwrites this matrix, and returns it. */
    sort(this: Operand<Ordered>, dimension?: Dimension, options?: SortOptions): this;
  }
  interface Matrix<T extends Field, R extends number, C extends number> {
    /** {@link sorted} in this matrix's storage. It consumes this matrix: using it again throws. */
    intoSorted(
      this: Operand<Ordered>,
      dimension?: Dimension,
      options?: SortOptions,
    ): Matrix<T, R, C>;
  }
}

function sortInPlace(operation: string, matrix: AnyView, along: unknown, options: unknown): void {
  const isDescending = isSet(operation, options, "descending");
  const a = handleOf(operation, matrix);
  checkOrdered(operation, a);
  sortInto(a, a, dimensionOf(operation, along), isDescending);
}

defineMethods(MatrixView, {
  sorted: {
    options: SORT_OPTIONS,
    body(along: unknown, options: unknown) {
      const dimension = dimensionOf("sorted", along);
      const isDescending = isSet("sorted", options, "descending");
      const a = handleOf("sorted", this);
      checkOrdered("sorted", a);
      const result = uninitialized(a.type, a.nrows, a.ncols);
      sortInto(a, result, dimension, isDescending);
      return resultLike(this, result);
    },
  },
});

defineMethods(MatrixViewMut, {
  sort: {
    options: SORT_OPTIONS,
    body(dimension: unknown, options: unknown) {
      sortInPlace("sort", this, dimension, options);
      return this;
    },
  },
});

defineMethods(Matrix, {
  intoSorted: {
    options: SORT_OPTIONS,
    body(dimension: unknown, options: unknown) {
      sortInPlace("intoSorted", this, dimension, options);
      return moveOut("intoSorted", this);
    },
  },
});
