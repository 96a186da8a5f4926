/** Windows on a matrix. */
import type { Field } from "../../core/dtype.js";
import { FIXED, MatrixView } from "../classes.js";
import { defineMethods, handleOf } from "../define.js";

declare module "../classes.js" {
  interface MatrixView<T extends Field, R extends number, C extends number> {
    /** The transpose, as a view. */
    t(): MatrixView<T, C, R>;
    /** The conjugate transpose, as a view. */
    h(): MatrixView<T, C, R>;
  }
}

defineMethods(MatrixView, {
  t() {
    return new MatrixView(handleOf("t", this).transposed(), this[FIXED]);
  },
  h() {
    return new MatrixView(handleOf("h", this).adjoint(), this[FIXED]);
  },
});
