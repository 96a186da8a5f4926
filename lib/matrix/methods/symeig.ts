/** The eigenvalues of a Hermitian matrix. */
import { keysOf } from "../../core/calls.js";
import type { Field, Float, RealOf } from "../../core/dtype.js";
import { optionsOf } from "../../core/options.js";
import { symeig, symeigvals } from "../../linalg/spectral/symeig.js";
import { algorithms } from "../../seam/algorithms.js";
import type { HermitianEigensystem } from "../../seam/spectral.js";
import { type Matrix, MatrixView, type Operand } from "../classes.js";
import { type AsyncOptions, defineMethods } from "../define.js";
import { squareInput } from "../factorizations/inputs.js";
import { type AnyView, handleOf, resultLike } from "../handles.js";
import type { PartSize } from "../min-size.js";
import { secondMatrix, subsetOf } from "../spectral-options.js";

/** A V = V Λ for a Hermitian A, or A V = B V Λ. */
export interface SymEig<T extends Field = "float64", N extends number = number> {
  /** The eigenvalues: a real column, in ascending order. */
  readonly eigvals: Matrix<RealOf<T>, N, 1>;
  /** One eigenvector a column, such that Vᴴ V = I, or Vᴴ B V = I. */
  readonly eigvecs: Matrix<T, N, N>;
}

/** Options of `symeig` and `symeigvals`. */
export interface SymEigOptions<T extends Field = "float64", N extends number = number> {
  /** The positive definite B of A V = B V Λ. Only its lower triangle is read. */
  b?: Operand<T, N, N>;
}

/** Options of `symeig` and `symeigvals` for a part of the spectrum. Give one of the first four. */
export interface PartialSymEigOptions<
  T extends Field = "float64",
  N extends number = number,
  K extends number = number,
> extends SymEigOptions<T, N> {
  /** This many of the greatest eigenvalues, by value and not by magnitude. */
  largest?: K;
  /** This many of the least. */
  smallest?: K;
  /** Those at these places in ascending order, from 0, both ends included. */
  indices?: readonly [lo: number, hi: number];
  /** Those in this interval, both ends included. An end may be infinite. */
  values?: readonly [lo: number, hi: number];
  /**
   * With `largest` or `smallest`, lets an iteration stop once each ‖A v − λ v‖ is this share of its
   * |λ|. By default it goes on to the accuracy of the whole decomposition.
   */
  tol?: number;
}

/** Some of the eigenpairs of a Hermitian matrix. */
export interface PartialSymEig<
  T extends Field = "float64",
  N extends number = number,
  K extends number = number,
> {
  /** The eigenvalues: a real column, in ascending order. */
  readonly eigvals: Matrix<RealOf<T>, K, 1>;
  /** One eigenvector a column, such that Vᴴ V = I, or Vᴴ B V = I. */
  readonly eigvecs: Matrix<T, N, K>;
}

/** Options that ask for a part of the spectrum. */
type Part<T extends Field, N extends number, K extends number> = PartialSymEigOptions<T, N, K> &
  ({ largest: K } | { smallest: K } | { indices: unknown } | { values: unknown });

declare module "../classes.js" {
  interface MatrixView<T extends Field, R extends number, C extends number> {
    /**
     * Some eigenpairs of a Hermitian matrix, ascending. Those at an end of the spectrum come from
     * block Lanczos iteration where that is cheaper than the tridiagonal form.
     */
    symeig<K extends number = number>(
      this: Operand<Float, C, R>,
      options: Part<T, R, K>,
    ): PartialSymEig<T, R, PartSize<R, K>>;
    /**
     * The eigenvalues and eigenvectors of a Hermitian matrix. Reads only the lower triangle.
     * Tridiagonal form, then divide and conquer: LAPACK's `syevd`, or with `b` the steps of `sygvd`.
     */
    symeig(this: Operand<Float, C, R>, options?: SymEigOptions<T, R>): SymEig<T, R>;
    /** {@link symeig} for some eigenpairs, off the JavaScript thread. */
    symeigAsync<K extends number = number>(
      this: Operand<Float, C, R>,
      options: Part<T, R, K> & AsyncOptions,
    ): Promise<PartialSymEig<T, R, PartSize<R, K>>>;
    /** {@link symeig} off the JavaScript thread. */
    symeigAsync(
      this: Operand<Float, C, R>,
      options?: SymEigOptions<T, R> & AsyncOptions,
    ): Promise<SymEig<T, R>>;

    /** Some eigenvalues of a Hermitian matrix, as {@link symeig} finds them. */
    symeigvals<K extends number = number>(
      this: Operand<Float, C, R>,
      options: Part<T, R, K>,
    ): Matrix<RealOf<T>, PartSize<R, K>, 1>;
    /**
     * The eigenvalues of a Hermitian matrix, ascending. Reads only the lower triangle. Tridiagonal
     * form, then QR iteration: `sytrd` and `sterf`, which are all that LAPACK's `syevd` runs here.
     */
    symeigvals(this: Operand<Float, C, R>, options?: SymEigOptions<T, R>): Matrix<RealOf<T>, R, 1>;
    /** {@link symeigvals} for some eigenvalues, off the JavaScript thread. */
    symeigvalsAsync<K extends number = number>(
      this: Operand<Float, C, R>,
      options: Part<T, R, K> & AsyncOptions,
    ): Promise<Matrix<RealOf<T>, PartSize<R, K>, 1>>;
    /** {@link symeigvals} off the JavaScript thread. */
    symeigvalsAsync(
      this: Operand<Float, C, R>,
      options?: SymEigOptions<T, R> & AsyncOptions,
    ): Promise<Matrix<RealOf<T>, R, 1>>;
  }
}

const SYMEIG_OPTIONS = keysOf<PartialSymEigOptions>({
  b: true,
  largest: true,
  smallest: true,
  indices: true,
  values: true,
  tol: true,
});

function symeigResult(source: AnyView, { values, vectors }: HermitianEigensystem): object {
  return { eigvals: resultLike(source, values), eigvecs: resultLike(source, vectors) };
}

defineMethods(MatrixView, {
  symeig: {
    options: SYMEIG_OPTIONS,
    shortcut(options) {
      if (optionsOf("symeig", options).b !== undefined) return undefined;
      const a = handleOf("symeig", this);
      if (subsetOf("symeig", a.nrows, options)) return undefined;
      const quick = algorithms().symeigShortcut(a, true);
      return quick && symeigResult(this, quick);
    },
    *task(options) {
      const a = squareInput("symeig", this, "svd");
      const b = secondMatrix("symeig", a, options);
      return symeigResult(this, yield* symeig(a, b, subsetOf("symeig", a.nrows, options)));
    },
  },
  symeigAsync: { twinOf: "symeig" },

  symeigvals: {
    options: SYMEIG_OPTIONS,
    *task(options) {
      const a = squareInput("symeigvals", this, "singularValues");
      const b = secondMatrix("symeigvals", a, options);
      return resultLike(this, yield* symeigvals(a, b, subsetOf("symeigvals", a.nrows, options)));
    },
  },
  symeigvalsAsync: { twinOf: "symeigvals" },
});
