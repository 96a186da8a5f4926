/** The triangular factorizations. */
import { keysOf } from "../../core/calls.js";
import type { Field, Float } from "../../core/dtype.js";
import { optionsOf, toleranceOption } from "../../core/options.js";
import { Permutation } from "../../core/permutation.js";
import { factorCholesky } from "../../linalg/cholesky.js";
import { choleskyPivoted } from "../../linalg/cholesky-pivoted.js";
import { factorLdl } from "../../linalg/ldl.js";
import { factorLu } from "../../linalg/lu.js";
import { isAllFinite, overflowError } from "../../linalg/overflow.js";
import { uninitialized } from "../../native/memory.js";
import { algorithms } from "../../seam/algorithms.js";
import { MatrixView } from "../classes.js";
import { type AsyncOptions, defineMethods } from "../define.js";
import { floatInput, squareInput } from "../factorizations/inputs.js";
import { wrapperLike } from "../factorizations/result.js";
import {
  choleskyResult,
  deferredState,
  ldlResult,
  luResult,
  squareState,
} from "../factorizations/square.js";
import type { Cholesky, CholeskyPivoted, Ldl, Lu } from "../factorizations/square-types.js";
import { type AnyView, dynamicResult, handleOf } from "../handles.js";

/** Options of `choleskyPivoted`. */
export interface CholeskyPivotedOptions {
  /** Stops at a pivot of at most this. By default n · ε · the largest element of the diagonal. */
  tol?: number;
}

declare module "../classes.js" {
  interface MatrixView<T extends Field, R extends number, C extends number> {
    /**
     * P A = L U, by Gaussian elimination with partial pivoting: LAPACK's getrf. A singular matrix
     * factors; solving with it throws.
     */
    lu<M extends number, N extends number>(this: Operand<Float, M, N>): Lu<T, M, N>;
    /** {@link lu} off the JavaScript thread. */
    luAsync<M extends number, N extends number>(
      this: Operand<Float, M, N>,
      options?: AsyncOptions,
    ): Promise<Lu<T, M, N>>;

    /**
     * A = L Lᴴ, by Cholesky's method: LAPACK's potrf, or on AVX-512 a blocked form of our own.
     * Reads the lower triangle, and throws NotPositiveDefiniteError unless A is.
     */
    cholesky(this: Operand<Float, C, R>): Cholesky<T, R>;
    /** {@link cholesky} off the JavaScript thread. */
    choleskyAsync(this: Operand<Float, C, R>, options?: AsyncOptions): Promise<Cholesky<T, R>>;

    /**
     * Cholesky with pivoting, which finds the rank of a semidefinite matrix, as pstrf does. Reads
     * the lower triangle, and throws NotPositiveDefiniteError if A is plainly indefinite.
     */
    choleskyPivoted(
      this: Operand<Float, C, R>,
      options?: CholeskyPivotedOptions,
    ): CholeskyPivoted<T, R>;
    /** {@link choleskyPivoted} off the JavaScript thread. */
    choleskyPivotedAsync(
      this: Operand<Float, C, R>,
      options?: CholeskyPivotedOptions & AsyncOptions,
    ): Promise<CholeskyPivoted<T, R>>;

    /**
     * L D Lᴴ of a Hermitian matrix that may be indefinite, with rook pivoting: LAPACK's sytrf_rk or
     * hetrf_rk. Reads the lower triangle.
     */
    ldl(this: Operand<Float, C, R>): Ldl<T, R>;
    /** {@link ldl} off the JavaScript thread. */
    ldlAsync(this: Operand<Float, C, R>, options?: AsyncOptions): Promise<Ldl<T, R>>;
  }
}

function smallLu(matrix: AnyView): object | undefined {
  const a = handleOf("lu", matrix);
  const small = algorithms().luAtOnce(a);
  if (small === undefined) return undefined;
  const wrap = wrapperLike(matrix);
  const formed = { l: wrap(small.l), u: wrap(small.u) };
  return luResult(deferredState(factorLu, small.original, wrap), formed);
}

function smallCholesky(matrix: AnyView): object | undefined {
  const a = handleOf("cholesky", matrix);
  const small = algorithms().choleskyAtOnce(a);
  if (small === undefined) return undefined;
  const wrap = wrapperLike(matrix);
  return choleskyResult(deferredState(factorCholesky, small.original, wrap), { l: wrap(small.l) });
}

defineMethods(MatrixView, {
  lu: {
    shortcut() {
      return smallLu(this);
    },
    *task() {
      const a = floatInput("lu", this);
      const factors = yield* factorLu("lu", a, uninitialized);
      if (!factors.isStable && !(yield* isAllFinite(factors.matrix))) throw overflowError("lu", a);
      return luResult(yield* squareState(factors, a, wrapperLike(this)));
    },
  },
  luAsync: { twinOf: "lu" },

  cholesky: {
    shortcut() {
      return smallCholesky(this);
    },
    *task() {
      const a = squareInput("cholesky", this, "qr");
      const factors = yield* factorCholesky("cholesky", a, uninitialized);
      return choleskyResult(yield* squareState(factors, a, wrapperLike(this)));
    },
  },
  choleskyAsync: { twinOf: "cholesky" },

  choleskyPivoted: {
    options: keysOf<CholeskyPivotedOptions>({ tol: true }),
    *task(options) {
      const { tol } = optionsOf("choleskyPivoted", options);
      const limit = toleranceOption("choleskyPivoted", "tol", tol);
      const a = squareInput("choleskyPivoted", this, "qrPivoted");
      const { l, order } = yield* choleskyPivoted(a, limit);
      return { l: dynamicResult(l), permutation: Permutation.from(order), rank: l.ncols };
    },
  },
  choleskyPivotedAsync: { twinOf: "choleskyPivoted" },

  ldl: {
    *task() {
      const a = squareInput("ldl", this, "lu");
      const factors = yield* factorLdl("ldl", a, uninitialized);
      return ldlResult(yield* squareState(factors, a, wrapperLike(this)));
    },
  },
  ldlAsync: { twinOf: "ldl" },
});
