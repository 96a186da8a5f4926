/** Orthogonal factorizations and least squares. */
import { keysOf } from "../../core/calls.js";
import { checkAlive } from "../../core/checks.js";
import { type Field, type Float, type RealFloat, realTypeOf } from "../../core/dtype.js";
import { DTypeError, ShapeError } from "../../core/errors.js";
import type { Handle } from "../../core/handle.js";
import { flagOption, optionsOf, toleranceOption } from "../../core/options.js";
import { Permutation } from "../../core/permutation.js";
import { expected } from "../../core/wording.js";
import { nnls } from "../../linalg/least-squares/nonnegative.js";
import { fitRows } from "../../linalg/least-squares/ridge.js";
import { plainRows } from "../../linalg/least-squares/rows.js";
import { fitWeighted } from "../../linalg/least-squares/weighted.js";
import { defaultRcond } from "../../linalg/lstsq.js";
import { qrPivoted } from "../../linalg/qr-pivoted.js";
import { algorithms } from "../../seam/algorithms.js";
import { MatrixView } from "../classes.js";
import { columnOf, type Columns, operandOf, type Values } from "../construct/values.js";
import { type AsyncOptions, defineMethods } from "../define.js";
import { conformingInput, floatInput, ridgeOf } from "../factorizations/inputs.js";
import { factorOrthogonally, qrModeOf, smallQrResult } from "../factorizations/orthogonal.js";
import type { Lq, Lstsq, Nnls, Qr, QrMode, QrPivoted } from "../factorizations/orthogonal-types.js";
import { handleOf, resultLike } from "../handles.js";

/** Options of `qr` and `lq`. */
export interface QrOptions<Mode extends QrMode = QrMode> {
  /** "thin" by default. "full" makes Q square, and "implicit" forms the thin Q only if it is read. */
  mode?: Mode;
}

/** Options of `qrPivoted`. */
export interface QrPivotedOptions {
  /** Diagonal elements of R up to this count as zero. By default max(m, n) · ε · the largest. */
  tol?: number;
}

/** Options of `lstsq`. */
export interface LstsqOptions {
  /**
   * With A's columns scaled to unit length, singular values up to this times the largest count as
   * zero. By default ε · min(s, 10 √s), where s = max(m, n).
   */
  rcond?: number;
  /**
   * Improves the solution by iteration, with residuals in twice the working precision. By default
   * only a small, ill-conditioned problem is refined.
   */
  refine?: boolean;
  /**
   * A weight from 0 up for each row, by which the square of its residual is multiplied: an array,
   * or a vector of A's real dtype. `residualNorms` are weighted too.
   */
  weights?: Values<RealFloat>;
  /** Adds this times ‖X‖² to what is minimized. `residualNorms` leave that term out. */
  ridge?: number;
}

declare module "../classes.js" {
  interface MatrixView<T extends Field, R extends number, C extends number> {
    /** A = Q R, by Householder reflections: LAPACK's geqrt, or for a tall A latsqr (TSQR). */
    qr<M extends number, N extends number, Mode extends QrMode = "thin">(
      this: Operand<Float, M, N>,
      options?: QrOptions<Mode>,
    ): Qr<T, M, N, Mode>;
    /** {@link qr} off the JavaScript thread. */
    qrAsync<M extends number, N extends number, Mode extends QrMode = "thin">(
      this: Operand<Float, M, N>,
      options?: QrOptions<Mode> & AsyncOptions,
    ): Promise<Qr<T, M, N, Mode>>;

    /** A = L Q, from the {@link qr} of Aᴴ: LAPACK's geqrt or latsqr. */
    lq<M extends number, N extends number, Mode extends QrMode = "thin">(
      this: Operand<Float, M, N>,
      options?: QrOptions<Mode>,
    ): Lq<T, M, N, Mode>;
    /** {@link lq} off the JavaScript thread. */
    lqAsync<M extends number, N extends number, Mode extends QrMode = "thin">(
      this: Operand<Float, M, N>,
      options?: QrOptions<Mode> & AsyncOptions,
    ): Promise<Lq<T, M, N, Mode>>;

    /** Householder QR with column pivoting, which reveals the rank: LAPACK's geqp3. */
    qrPivoted<M extends number, N extends number>(
      this: Operand<Float, M, N>,
      options?: QrPivotedOptions,
    ): QrPivoted<T, M, N>;
    /** {@link qrPivoted} off the JavaScript thread. */
    qrPivotedAsync<M extends number, N extends number>(
      this: Operand<Float, M, N>,
      options?: QrPivotedOptions & AsyncOptions,
    ): Promise<QrPivoted<T, M, N>>;

    /**
     * The shortest X that minimizes ‖A X − B‖, for any shape and rank. By {@link qr} (LAPACK's geqrt
     * or latsqr), and where that leaves the rank in doubt, by the singular values (gesdd).
     */
    lstsq<K extends number>(
      this: Operand<Float>,
      b: Columns<T, R, K>,
      options?: LstsqOptions,
    ): Lstsq<T, C, K>;
    /** {@link lstsq} off the JavaScript thread. */
    lstsqAsync<K extends number>(
      this: Operand<Float>,
      b: Columns<T, R, K>,
      options?: LstsqOptions & AsyncOptions,
    ): Promise<Lstsq<T, C, K>>;

    /**
     * The X ≥ 0 that minimizes ‖A X − B‖, for a real A of any shape and rank. By Lawson and Hanson's
     * active set method, on the R of {@link qr} if A is tall. LAPACK has no such routine.
     */
    nnls<K extends number>(this: Operand<RealFloat>, b: Columns<T, R, K>): Nnls<T, C, K>;
    /** {@link nnls} off the JavaScript thread. */
    nnlsAsync<K extends number>(
      this: Operand<RealFloat>,
      b: Columns<T, R, K>,
      options?: AsyncOptions,
    ): Promise<Nnls<T, C, K>>;
  }
}

const QR_OPTIONS = keysOf<QrOptions>({ mode: true });

interface LstsqRequest extends Pick<LstsqOptions, "rcond" | "refine"> {
  readonly ridge: number;
  readonly weights: unknown;
}

/** A private column of a caller's weights. */
function weightsFor(a: Handle, values: unknown): Handle {
  const weights = columnOf("lstsq", values, realTypeOf(a.type));
  // The getters of the array's elements have run.
  checkAlive("lstsq", a);
  if (weights.nrows === a.nrows) return weights;
  const wanted = `a weight for each of ${a.nrows} rows`;
  throw new ShapeError(expected("lstsq", wanted, `${weights.nrows} weights`));
}

function lstsqRequest(options: unknown): LstsqRequest {
  const { rcond, refine, weights } = optionsOf("lstsq", options);
  return {
    ridge: ridgeOf("lstsq", options),
    weights,
    rcond: toleranceOption("lstsq", "rcond", rcond),
    refine: refine === undefined ? refine : flagOption("lstsq", "refine", refine, false),
  };
}

defineMethods(MatrixView, {
  qr: {
    options: QR_OPTIONS,
    shortcut(options) {
      return qrModeOf("qr", options) === "full" ? undefined : smallQrResult(this);
    },
    task(options) {
      return factorOrthogonally("qr", this, options);
    },
  },
  qrAsync: { twinOf: "qr" },

  lq: {
    options: QR_OPTIONS,
    task(options) {
      return factorOrthogonally("lq", this, options);
    },
  },
  lqAsync: { twinOf: "lq" },

  qrPivoted: {
    options: keysOf<QrPivotedOptions>({ tol: true }),
    *task(options) {
      const tol = toleranceOption("qrPivoted", "tol", optionsOf("qrPivoted", options).tol);
      const { q, r, order, rank } = yield* qrPivoted(floatInput("qrPivoted", this), tol);
      const permutation = Permutation.from(order);
      return { q: resultLike(this, q), r: resultLike(this, r), permutation, rank };
    },
  },
  qrPivotedAsync: { twinOf: "qrPivoted" },

  lstsq: {
    options: keysOf<LstsqOptions>({ rcond: true, refine: true, weights: true, ridge: true }),
    shortcut(rhs, options) {
      const { rcond, refine, weights, ridge } = lstsqRequest(options);
      if (rcond !== undefined || refine || weights !== undefined || ridge > 0) return undefined;
      const a = handleOf("lstsq", this);
      const small = algorithms().lstsqAtOnce(a, operandOf("lstsq", rhs, a, "b"));
      if (small === undefined) return undefined;
      const { x, residualNorms } = small;
      return {
        x: resultLike(this, x),
        rank: x.nrows,
        residualNorms: resultLike(this, residualNorms),
      };
    },
    *task(rhs, options) {
      const { rcond, refine, weights, ridge } = lstsqRequest(options);
      const a = floatInput("lstsq", this);
      const w = weights === undefined ? undefined : weightsFor(a, weights);
      const b = conformingInput("lstsq", "b", rhs, a);
      const fitting = { rcond: rcond ?? defaultRcond(a), refine, ridge };
      const { x, rank, residualNorms } = yield* w
        ? fitWeighted(a, b, w, fitting)
        : fitRows("lstsq", plainRows(a, b), fitting);
      return { x: resultLike(this, x), rank, residualNorms: resultLike(this, residualNorms) };
    },
  },
  lstsqAsync: { twinOf: "lstsq" },

  nnls: {
    *task(rhs) {
      const a = floatInput("nnls", this);
      if (a.type.isComplex) throw new DTypeError(expected("nnls", "a real dtype", a.type.name));
      const { x, residualNorms } = yield* nnls(a, conformingInput("nnls", "b", rhs, a));
      return { x: resultLike(this, x), residualNorms: resultLike(this, residualNorms) };
    },
  },
  nnlsAsync: { twinOf: "nnls" },
});
