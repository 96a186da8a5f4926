/** Integer powers of a square matrix. */
import { checkFloat, checkSafeInteger, checkSquare } from "../../core/checks.js";
import type { Field } from "../../core/dtype.js";
import { matrixPower } from "../../linalg/matrix-power.js";
import { MatrixView } from "../classes.js";
import { type AsyncOptions, defineMethods } from "../define.js";
import { inputOf, resultLike } from "../handles.js";

declare module "../classes.js" {
  interface MatrixView<T extends Field, R extends number, C extends number> {
    /**
     * The product of k copies of a square matrix; the identity for 0. A negative k takes powers of
     * the inverse, so it needs a floating dtype and throws SingularMatrixError if there is none.
     * By repeated squaring (BLAS's gemm). Throws LimitError if overflow makes NaN of a finite matrix.
     */
    matrixPower(this: Operand<Field, C, R>, k: number): Matrix<T, R, C>;
    /** {@link matrixPower} off the JavaScript thread. */
    matrixPowerAsync(
      this: Operand<Field, C, R>,
      k: number,
      options?: AsyncOptions,
    ): Promise<Matrix<T, R, C>>;
  }
}

defineMethods(MatrixView, {
  matrixPower: {
    *task(exponent) {
      const k = checkSafeInteger("matrixPower", "k", exponent);
      const a = inputOf("matrixPower", this);
      checkSquare("matrixPower", a);
      if (k < 0) checkFloat("matrixPower", a);
      return resultLike(this, yield* matrixPower(a, k));
    },
  },
  matrixPowerAsync: { twinOf: "matrixPower" },
});
