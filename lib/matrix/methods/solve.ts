/** Square linear systems. */
import { checkFloat, checkSameType, checkSquare, shapeError } from "../../core/checks.js";
import type { Field, Float } from "../../core/dtype.js";
import { flagOption, optionsOf } from "../../core/options.js";
import { solve } from "../../linalg/solve.js";
import { type AsyncOptions, defineTwins, inputOf, resultLike } from "../define.js";

/** Options of `solve`. */
export interface SolveOptions {
  /** False skips the condition estimate, so that only a zero pivot throws. */
  checkCondition?: boolean;
}

declare module "../classes.js" {
  interface MatrixView<T extends Field, R extends number, C extends number> {
    /** The solution X of A X = B. Throws SingularMatrixError if A is singular to working precision. */
    solve<K extends number>(
      this: Operand<Float, C, R>,
      b: Operand<T, R, K>,
      options?: SolveOptions,
    ): Matrix<T, C, K>;
    /** {@link solve} off the JavaScript thread. */
    solveAsync<K extends number>(
      this: Operand<Float, C, R>,
      b: Operand<T, R, K>,
      options?: SolveOptions & AsyncOptions,
    ): Promise<Matrix<T, C, K>>;
  }
}

defineTwins({
  *solve(rhs, options) {
    const { checkCondition } = optionsOf("solve", options);
    const check = flagOption("solve", "checkCondition", checkCondition, true);
    const a = inputOf("solve", this);
    const b = inputOf("solve", rhs, "b");
    checkFloat("solve", a);
    checkSameType("solve", a, b);
    checkSquare("solve", a, "lstsq");
    if (b.nrows !== a.nrows) throw shapeError("solve", "A and B with equally many rows", a, b);
    return resultLike(this, yield* solve(a, b, check));
  },
});
