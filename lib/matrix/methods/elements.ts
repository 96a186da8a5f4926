/** Single elements. */
import { shapeError } from "../../core/checks.js";
import {
  type ElementType,
  type Field,
  type Scalar,
  type ScalarInput,
  TYPES,
} from "../../core/dtype.js";
import { readElement } from "../../core/elements.js";
import { type Accessors, accessorsOf } from "../accessors.js";
import { HANDLE, MatrixView, MatrixViewMut } from "../classes.js";
import { defineMethods } from "../define.js";
import { handleOf } from "../handles.js";

declare module "../classes.js" {
  interface MatrixView<T extends Field, R extends number, C extends number> {
    /** The element in row i and column j. */
    get(i: number, j: number): Scalar<T>;
    /** The element at a column-major position. */
    get(linear: number): Scalar<T>;
    /** `get` that may skip its checks. Outside the matrix it throws or gives any element. */
    getUnchecked(i: number, j: number): Scalar<T>;
    /** The element of a 1×1 matrix. */
    item(this: Operand<Field, 1, 1>): Scalar<T>;
  }
  interface MatrixViewMut<T extends Field, R extends number, C extends number> {
    /** Sets the element in row i and column j. */
    set(i: number, j: number, value: ScalarInput<T>): this;
    /** Sets the element at a column-major position. */
    set(linear: number, value: ScalarInput<T>): this;
    /** `set` that may skip its checks. Outside the matrix it throws or sets any part of `data`. */
    setUnchecked(i: number, j: number, value: ScalarInput<T>): this;
  }
}

type Equipped = ElementType & Accessors;

// Each method is a getter that gives the dtype's own function, which a caller's loop then inlines.
// The functions hang on the types because V8 lifts a field out of a loop, but not a table look-up.
for (const type of Object.values(TYPES)) Object.assign(type, accessorsOf(type));

defineMethods(MatrixView, {
  item() {
    const a = handleOf("item", this);
    if (a.size !== 1) throw shapeError("item", "a 1×1 matrix", a);
    return readElement(a, 0, 0);
  },
  get get() {
    return (this[HANDLE].type as Equipped).get;
  },
  get getUnchecked() {
    return (this[HANDLE].type as Equipped).getUnchecked;
  },
});

defineMethods(MatrixViewMut, {
  get set() {
    return (this[HANDLE].type as Equipped).set;
  },
  get setUnchecked() {
    return (this[HANDLE].type as Equipped).setUnchecked;
  },
});
