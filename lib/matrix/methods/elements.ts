/** Shape, storage and single elements. */
import { checkIndex } from "../../core/checks.js";
import type { Field, Scalar, ScalarInput } from "../../core/dtype.js";
import { readElement, toScalar, writeElement } from "../../core/elements.js";
import type { Handle } from "../../core/handle.js";
import { MatrixView, MatrixViewMut } from "../classes.js";
import { defineMethods, handleOf } from "../define.js";

declare module "../classes.js" {
  interface MatrixView<T extends Field, R extends number, C extends number> {
    /** The element in row i and column j. */
    get(i: number, j: number): Scalar<T>;
    /** The element at a column-major position. */
    get(linear: number): Scalar<T>;
  }
  interface MatrixViewMut<T extends Field, R extends number, C extends number> {
    /** Sets the element in row i and column j. */
    set(i: number, j: number, value: ScalarInput<T>): this;
    /** Sets the element at a column-major position. */
    set(linear: number, value: ScalarInput<T>): this;
  }
}

function position(operation: string, handle: Handle, indices: unknown[]): [number, number] {
  const { nrows, ncols, size } = handle;
  if (indices.length === 1) {
    const linear = checkIndex(operation, "the index", indices[0], size);
    return [linear % nrows, Math.floor(linear / nrows)];
  }
  return [
    checkIndex(operation, "the row", indices[0], nrows),
    checkIndex(operation, "the column", indices[1], ncols),
  ];
}

defineMethods(MatrixView, {
  get(...indices: unknown[]) {
    const handle = handleOf("get", this);
    return readElement(handle, ...position("get", handle, indices));
  },
});

defineMethods(MatrixViewMut, {
  set(...args: unknown[]) {
    const handle = handleOf("set", this);
    const value = toScalar("set", handle.type, args.pop());
    writeElement(handle, ...position("set", handle, args), value);
    return this;
  },
});
