/** Functions of a square matrix. */
import type { Field, Float } from "../../core/dtype.js";
import type { Handle } from "../../core/handle.js";
import { optionsOf } from "../../core/options.js";
import { expm } from "../../linalg/functions/expm.js";
import { logm } from "../../linalg/functions/logm.js";
import { sqrtm } from "../../linalg/functions/sqrtm.js";
import type { Task } from "../../native/task.js";
import { MatrixView } from "../classes.js";
import { type AsyncOptions, defineMethods, type Twinned } from "../define.js";
import { squareInput } from "../factorizations/inputs.js";
import { type AnyView, resultLike } from "../handles.js";

declare module "../classes.js" {
  interface MatrixView<T extends Field, R extends number, C extends number> {
    /**
     * The matrix exponential. Throws LimitError if it overflows. By scaling and squaring of a Padé
     * approximant, with `gemm` and `getrf`.
     */
    expm(this: Operand<Float, C, R>): Matrix<T, R, C>;
    /** {@link expm} off the JavaScript thread. */
    expmAsync(this: Operand<Float, C, R>, options?: AsyncOptions): Promise<Matrix<T, R, C>>;
    /**
     * The principal square root, whose eigenvalues lie in the right half-plane. Throws DTypeError
     * if that of a real matrix is not real, and SingularMatrixError for a defective eigenvalue 0.
     * By the blocked Schur method, on the form of `gees`.
     */
    sqrtm(this: Operand<Float, C, R>): Matrix<T, R, C>;
    /** {@link sqrtm} off the JavaScript thread. */
    sqrtmAsync(this: Operand<Float, C, R>, options?: AsyncOptions): Promise<Matrix<T, R, C>>;
    /**
     * The principal logarithm, whose eigenvalues have imaginary parts in (−π, π]. Throws DTypeError
     * if that of a real matrix is not real, and SingularMatrixError for a singular matrix.
     * By inverse scaling and squaring, on the Schur form of `gees`.
     */
    logm(this: Operand<Float, C, R>): Matrix<T, R, C>;
    /** {@link logm} off the JavaScript thread. */
    logmAsync(this: Operand<Float, C, R>, options?: AsyncOptions): Promise<Matrix<T, R, C>>;
  }
}

function matrixFunction(
  operation: string,
  evaluate: (a: Handle) => Task<Handle>,
): Twinned<AnyView> {
  return {
    count: 0,
    *task(asyncOptions) {
      optionsOf(operation, asyncOptions);
      return resultLike(this, yield* evaluate(squareInput(operation, this)));
    },
  };
}

defineMethods(MatrixView, {
  expm: matrixFunction("expm", expm),
  expmAsync: { twinOf: "expm" },
  sqrtm: matrixFunction("sqrtm", sqrtm),
  sqrtmAsync: { twinOf: "sqrtm" },
  logm: matrixFunction("logm", logm),
  logmAsync: { twinOf: "logm" },
});
