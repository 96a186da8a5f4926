/** The singular value decomposition, and what follows from it. */
import { keysOf } from "../../core/calls.js";
import { checkSquare } from "../../core/checks.js";
import type { Field, Float, RealOf } from "../../core/dtype.js";
import type { Handle } from "../../core/handle.js";
import { choiceOption, optionsOf, toleranceOption } from "../../core/options.js";
import { bidiagonal } from "../../linalg/spectral/bidiagonal.js";
import {
  conditionByInverse,
  conditionBySvd,
  conditionOf,
} from "../../linalg/spectral/condition.js";
import { polar } from "../../linalg/spectral/polar.js";
import { nullSpace, orth, pinv, rank, rankOf } from "../../linalg/spectral/subspaces.js";
import { largestSvd, singularValues, svd } from "../../linalg/spectral/svd.js";
import { uninitialized } from "../../native/memory.js";
import { isAsync } from "../../native/scope.js";
import { algorithms } from "../../seam/algorithms.js";
import type { Extremes } from "../../seam/spectral.js";
import { type Matrix, MatrixView } from "../classes.js";
import { type AsyncOptions, defineMethods } from "../define.js";
import { floatInput } from "../factorizations/inputs.js";
import { type AnyView, dynamicResult, handleOf, resultLike, resultsLike } from "../handles.js";
import type { Min, PartSize } from "../min-size.js";
import { conflict, countOption, iterationTolerance } from "../spectral-options.js";

/** "thin" gives min(m, n) singular vectors on each side, "full" square U and V. */
export type SvdMode = "thin" | "full";

/** Options of `svd`. */
export interface SvdOptions<Mode extends SvdMode = SvdMode> {
  /** "thin" by default. */
  mode?: Mode;
}

/** A = U diag(s) Vᴴ. */
export interface Svd<
  T extends Field = "float64",
  R extends number = number,
  C extends number = number,
  Mode extends SvdMode = "thin",
> {
  /** The left singular vectors, as orthonormal columns. */
  readonly u: Matrix<T, R, Mode extends "full" ? R : Min<R, C>>;
  /** The singular values: a real column, in descending order. */
  readonly s: Matrix<RealOf<T>, Min<R, C>, 1>;
  /** The right singular vectors, as orthonormal columns. This is V, not Vᴴ. */
  readonly v: Matrix<T, C, Mode extends "full" ? C : Min<R, C>>;
}

/** Options of `svd` and `singularValues` for the largest singular values alone. */
export interface PartialSvdOptions<K extends number = number> {
  /** How many, from 0 to min(m, n). */
  largest: K;
  /**
   * Lets an iteration stop once each ‖Aᴴ u − σ v‖ is this share of its σ. By default it goes on to
   * the accuracy of the whole decomposition.
   */
  tol?: number;
}

/** A V = U diag(s), for the K largest singular values. */
export interface PartialSvd<
  T extends Field = "float64",
  R extends number = number,
  C extends number = number,
  K extends number = number,
> {
  /** The left singular vectors, as orthonormal columns. */
  readonly u: Matrix<T, R, K>;
  /** The singular values: a real column, in descending order. */
  readonly s: Matrix<RealOf<T>, K, 1>;
  /** The right singular vectors, as orthonormal columns. This is V, not Vᴴ. */
  readonly v: Matrix<T, C, K>;
}

/** Which side of U the Hermitian factor of `polar` stands on. */
export type PolarSide = "right" | "left";

/** Options of `polar`. */
export interface PolarOptions<Side extends PolarSide = PolarSide> {
  /** "right", the default, gives A = U P, and "left" A = P U. */
  side?: Side;
}

/** A = U P, or A = P U. */
export interface Polar<
  T extends Field = "float64",
  R extends number = number,
  C extends number = number,
  Side extends PolarSide = "right",
> {
  /** Has orthonormal columns, or rows if it is wide. No such matrix is nearer to A. */
  readonly u: Matrix<T, R, C>;
  /** Hermitian and positive semidefinite. */
  readonly p: Side extends "left" ? Matrix<T, R, R> : Matrix<T, C, C>;
}

/** A = U B Vᴴ. */
export interface Bidiagonal<
  T extends Field = "float64",
  R extends number = number,
  C extends number = number,
> {
  /** Has orthonormal columns. */
  readonly u: Matrix<T, R, Min<R, C>>;
  /** Upper bidiagonal, or lower if A is wide. Its values are real. */
  readonly b: Matrix<T, Min<R, C>, Min<R, C>>;
  /** Has orthonormal columns. */
  readonly v: Matrix<T, C, Min<R, C>>;
}

/** Options of `rank`, `nullSpace` and `orth`. */
export interface RankOptions {
  /** Singular values up to this count as zero. By default max(m, n) · ε · the largest. */
  tol?: number;
}

/** Options of `pinv`. */
export interface PinvOptions {
  /** Singular values up to this times the largest count as zero. By default max(m, n) · ε. */
  rcond?: number;
}

/** The norm in which `cond` measures. "one" and "inf" need a square matrix. */
export type CondKind = "two" | "one" | "inf" | "fro" | "nuclear";

declare module "../classes.js" {
  interface MatrixView<T extends Field, R extends number, C extends number> {
    /**
     * The largest singular values and their vectors. By block Lanczos iteration where that is
     * cheaper than the whole decomposition.
     */
    svd<M extends number, N extends number, K extends number>(
      this: Operand<Float, M, N>,
      options: PartialSvdOptions<K> & SvdOptions<"thin">,
    ): PartialSvd<T, M, N, PartSize<M | N, K>>;
    /**
     * The singular value decomposition A = U diag(s) Vᴴ. QR if A is far from square, bidiagonal
     * form, then divide and conquer: LAPACK's `gesdd`.
     */
    svd<M extends number, N extends number, Mode extends SvdMode = "thin">(
      this: Operand<Float, M, N>,
      options?: SvdOptions<Mode>,
    ): Svd<T, M, N, Mode>;
    /** {@link svd} for the largest singular values, off the JavaScript thread. */
    svdAsync<M extends number, N extends number, K extends number>(
      this: Operand<Float, M, N>,
      options: PartialSvdOptions<K> & SvdOptions<"thin"> & AsyncOptions,
    ): Promise<PartialSvd<T, M, N, PartSize<M | N, K>>>;
    /** {@link svd} off the JavaScript thread. */
    svdAsync<M extends number, N extends number, Mode extends SvdMode = "thin">(
      this: Operand<Float, M, N>,
      options?: SvdOptions<Mode> & AsyncOptions,
    ): Promise<Svd<T, M, N, Mode>>;

    /** The largest singular values, as {@link svd} finds them. */
    singularValues<M extends number, N extends number, K extends number>(
      this: Operand<Float, M, N>,
      options: PartialSvdOptions<K>,
    ): Matrix<RealOf<T>, PartSize<M | N, K>, 1>;
    /** The singular values: a real column, in descending order. By dqds: LAPACK's `gesdd`. */
    singularValues<M extends number, N extends number>(
      this: Operand<Float, M, N>,
    ): Matrix<RealOf<T>, Min<M, N>, 1>;
    /** {@link singularValues} for the largest, off the JavaScript thread. */
    singularValuesAsync<M extends number, N extends number, K extends number>(
      this: Operand<Float, M, N>,
      options: PartialSvdOptions<K> & AsyncOptions,
    ): Promise<Matrix<RealOf<T>, PartSize<M | N, K>, 1>>;
    /** {@link singularValues} off the JavaScript thread. */
    singularValuesAsync<M extends number, N extends number>(
      this: Operand<Float, M, N>,
      options?: AsyncOptions,
    ): Promise<Matrix<RealOf<T>, Min<M, N>, 1>>;

    /** The polar decomposition A = U P, of any shape. From the SVD (`gesdd`). */
    polar<Side extends PolarSide = "right">(
      this: Operand<Float>,
      options?: PolarOptions<Side>,
    ): Polar<T, R, C, Side>;
    /** {@link polar} off the JavaScript thread. */
    polarAsync<Side extends PolarSide = "right">(
      this: Operand<Float>,
      options?: PolarOptions<Side> & AsyncOptions,
    ): Promise<Polar<T, R, C, Side>>;

    /**
     * A = U B Vᴴ, where B is square and upper bidiagonal, or lower if A is wide. By reflectors from
     * both sides: LAPACK's `gebrd`.
     */
    bidiagonal<M extends number, N extends number>(this: Operand<Float, M, N>): Bidiagonal<T, M, N>;
    /** {@link bidiagonal} off the JavaScript thread. */
    bidiagonalAsync<M extends number, N extends number>(
      this: Operand<Float, M, N>,
      options?: AsyncOptions,
    ): Promise<Bidiagonal<T, M, N>>;

    /** The Moore-Penrose pseudoinverse, by the SVD (`gesdd`). For one vector, `lstsq` is faster. */
    pinv(this: Operand<Float>, options?: PinvOptions): Matrix<T, C, R>;
    /** {@link pinv} off the JavaScript thread. */
    pinvAsync(this: Operand<Float>, options?: PinvOptions & AsyncOptions): Promise<Matrix<T, C, R>>;

    /** The number of singular values above the tolerance, by `gesdd`. */
    rank(this: Operand<Float>, options?: RankOptions): number;
    /** {@link rank} off the JavaScript thread. */
    rankAsync(this: Operand<Float>, options?: RankOptions & AsyncOptions): Promise<number>;

    /**
     * ‖A‖ ‖A⁻¹‖, in the 2-norm by default. Infinity if A is exactly singular, 0 if empty. From the
     * singular values (`gesdd`), or for "one" and "inf" from the inverse by LU (`getrf`).
     */
    cond(this: Operand<Float>, kind?: CondKind): number;
    /** {@link cond} off the JavaScript thread. */
    condAsync(this: Operand<Float>, kind?: CondKind, options?: AsyncOptions): Promise<number>;
    /** {@link cond} in the 2-norm, off the JavaScript thread. */
    condAsync(this: Operand<Float>, options: AsyncOptions): Promise<number>;

    /**
     * An orthonormal basis of the vectors x with A x = 0: a DMatrix of ncols − rank columns. By the
     * SVD (`gesdd`).
     */
    nullSpace(this: Operand<Float>, options?: RankOptions): Matrix<T>;
    /** {@link nullSpace} off the JavaScript thread. */
    nullSpaceAsync(this: Operand<Float>, options?: RankOptions & AsyncOptions): Promise<Matrix<T>>;

    /** An orthonormal basis of the range: a DMatrix of rank columns. By the SVD (`gesdd`). */
    orth(this: Operand<Float>, options?: RankOptions): Matrix<T>;
    /** {@link orth} off the JavaScript thread. */
    orthAsync(this: Operand<Float>, options?: RankOptions & AsyncOptions): Promise<Matrix<T>>;
  }
}

const RANK_OPTIONS = keysOf<RankOptions>({ tol: true });
const SIDES = ["right", "left"] as const;
const MODES = ["thin", "full"] as const;
const KINDS = ["two", "one", "inf", "fro", "nuclear"] as const;

function svdResult(source: AnyView, { u, s, v }: Record<"u" | "s" | "v", Handle>): object {
  return { u: resultLike(source, u), s: resultLike(source, s), v: resultLike(source, v) };
}

function modeOf(options: unknown): SvdMode {
  return choiceOption("svd", "mode", optionsOf("svd", options).mode, MODES);
}

function asksForAll(operation: string, options: unknown): boolean {
  const { largest, tol } = optionsOf(operation, options);
  return largest === undefined && tol === undefined;
}

/** The largest singular values that the options ask for. */
function extremesOf(operation: string, a: Handle, given: unknown): Extremes {
  const options = optionsOf(operation, given);
  const tol = iterationTolerance(operation, options, options.largest !== undefined, "largest");
  const count = countOption(operation, "largest", options.largest, Math.min(a.nrows, a.ncols));
  return { count, tol, wantsVectors: operation === "svd" };
}

function condKindOf(given: unknown): CondKind {
  // The Async twin's options may stand in the place of the kind.
  const isOptions = typeof given === "object" && given !== null && isAsync();
  return choiceOption("cond", "kind", isOptions ? undefined : given, KINDS);
}

function tolerance(operation: string, name: string, options: unknown): number | undefined {
  if (options === undefined) return undefined;
  return toleranceOption(operation, name, optionsOf(operation, options)[name]);
}

defineMethods(MatrixView, {
  svd: {
    options: keysOf<SvdOptions & PartialSvdOptions>({ mode: true, largest: true, tol: true }),
    shortcut(options) {
      if (modeOf(options) !== "thin" || !asksForAll("svd", options)) return undefined;
      const quick = algorithms().svdShortcut(handleOf("svd", this), true);
      return quick && svdResult(this, quick);
    },
    *task(options) {
      const mode = modeOf(options);
      const a = floatInput("svd", this);
      if (asksForAll("svd", options)) return svdResult(this, yield* svd(a, mode));
      const wanted = extremesOf("svd", a, options);
      if (mode === "full") throw conflict("svd", "largest", 'mode: "full"');
      return svdResult(this, yield* largestSvd("svd", a, wanted));
    },
  },
  svdAsync: { twinOf: "svd" },

  singularValues: {
    options: keysOf<PartialSvdOptions>({ largest: true, tol: true }),
    shortcut(options) {
      if (!asksForAll("singularValues", options)) return undefined;
      const quick = algorithms().svdShortcut(handleOf("singularValues", this), false);
      return quick && resultLike(this, quick.s);
    },
    *task(options) {
      const name = "singularValues";
      const a = floatInput(name, this);
      const s = asksForAll(name, options)
        ? yield* singularValues(name, a, uninitialized)
        : (yield* largestSvd(name, a, extremesOf(name, a, options))).s;
      return resultLike(this, s);
    },
  },
  singularValuesAsync: { twinOf: "singularValues" },

  polar: {
    options: keysOf<PolarOptions>({ side: true }),
    *task(options) {
      const side = choiceOption("polar", "side", optionsOf("polar", options).side, SIDES);
      return resultsLike(this, yield* polar(floatInput("polar", this), side === "left"));
    },
  },
  polarAsync: { twinOf: "polar" },

  bidiagonal: {
    *task() {
      const { u, b, v } = yield* bidiagonal(floatInput("bidiagonal", this));
      return { u: resultLike(this, u), b: resultLike(this, b), v: resultLike(this, v) };
    },
  },
  bidiagonalAsync: { twinOf: "bidiagonal" },

  pinv: {
    options: keysOf<PinvOptions>({ rcond: true }),
    shortcut(options) {
      if (tolerance("pinv", "rcond", options) !== undefined) return undefined;
      const quick = algorithms().pinvAtOnce(handleOf("pinv", this));
      return quick && resultLike(this, quick);
    },
    *task(options) {
      const rcond = tolerance("pinv", "rcond", options);
      return resultLike(this, yield* pinv(floatInput("pinv", this), rcond));
    },
  },
  pinvAsync: { twinOf: "pinv" },

  rank: {
    options: RANK_OPTIONS,
    shortcut(options) {
      const tol = tolerance("rank", "tol", options);
      const a = handleOf("rank", this);
      const quick = algorithms().svdShortcut(a, false);
      return quick && rankOf(a, quick, tol);
    },
    *task(options) {
      const tol = tolerance("rank", "tol", options);
      return yield* rank(floatInput("rank", this), tol);
    },
  },
  rankAsync: { twinOf: "rank" },

  cond: {
    shortcut(given) {
      if (condKindOf(given) !== "two") return undefined;
      const quick = algorithms().svdShortcut(handleOf("cond", this), false);
      return quick && conditionOf(quick.s, "two");
    },
    *task(given) {
      const kind = condKindOf(given);
      const a = floatInput("cond", this);
      if (kind !== "one" && kind !== "inf") return yield* conditionBySvd(a, kind);
      checkSquare("cond", a, 'the kind "two"');
      return yield* conditionByInverse(a, kind);
    },
  },
  condAsync: { twinOf: "cond", earliest: 0 },

  nullSpace: {
    options: RANK_OPTIONS,
    *task(options) {
      const tol = tolerance("nullSpace", "tol", options);
      return dynamicResult(yield* nullSpace(floatInput("nullSpace", this), tol));
    },
  },
  nullSpaceAsync: { twinOf: "nullSpace" },

  orth: {
    options: RANK_OPTIONS,
    *task(options) {
      const tol = tolerance("orth", "tol", options);
      return dynamicResult(yield* orth(floatInput("orth", this), tol));
    },
  },
  orthAsync: { twinOf: "orth" },
});
