/** The eigenvalues of a general matrix or pencil, and the Schur and Hessenberg forms. */
import { keysOf } from "../../core/calls.js";
import type { ComplexOf, Field, Float } from "../../core/dtype.js";
import { choiceOption, flagOption, optionsOf } from "../../core/options.js";
import { pencilEig } from "../../linalg/pencils/eig.js";
import { eig, type EigRequest, eigvals } from "../../linalg/spectral/eig.js";
import { hessenberg } from "../../linalg/spectral/hessenberg.js";
import { schur } from "../../linalg/spectral/schur.js";
import { uninitialized } from "../../native/memory.js";
import { algorithms } from "../../seam/algorithms.js";
import type { Eigensystem } from "../../seam/spectral.js";
import { type Matrix, MatrixView, type Operand } from "../classes.js";
import { type AsyncOptions, defineMethods } from "../define.js";
import { squareInput } from "../factorizations/inputs.js";
import { type AnyView, handleOf, resultLike, resultsLike } from "../handles.js";
import { chooserOf, type EigenvalueSort, secondMatrix } from "../spectral-options.js";

/** Which eigenvectors `eig` computes. */
export type EigVectors = "both" | "right" | "left";

/** Options of `eig`. */
export interface EigOptions<Vectors extends EigVectors = EigVectors> {
  /** "both" by default. */
  vectors?: Vectors;
  /**
   * True, the default, first scales rows and columns to like norms, which usually improves the
   * eigenvalues. Either way A v − λ v stays at the level of rounding errors in A.
   */
  balance?: boolean;
}

/**
 * The eigenvalues and eigenvectors of a square matrix. Each vector has length 1, and its largest
 * element is real and positive.
 */
export interface Eig<
  T extends Field = "float64",
  N extends number = number,
  Vectors extends EigVectors = "both",
> {
  /** A complex column, unsorted. A real matrix's conjugate pairs are adjacent, a + bi first. */
  readonly eigvals: Matrix<ComplexOf<T>, N, 1>;
  /** Column j is a u with uᴴ A = λⱼ uᴴ. Undefined for `vectors: "right"`. */
  readonly leftEigvecs: Vectors extends "right" ? undefined : Matrix<ComplexOf<T>, N, N>;
  /** Column j is a v with A v = λⱼ v. Undefined for `vectors: "left"`. */
  readonly rightEigvecs: Vectors extends "left" ? undefined : Matrix<ComplexOf<T>, N, N>;
}

/** The option that makes `eig` and `eigvals` solve A v = λ B v. */
export interface PencilOptions<T extends Field = "float64", N extends number = number> {
  /** Any square matrix, even a singular one. A pencil is permuted, but never balanced. */
  b: Operand<T, N, N>;
}

/** A v = λ B v, and uᴴ A = λ uᴴ B. Each λ is α / β, and Infinity where β is 0. */
export interface PencilEig<
  T extends Field = "float64",
  N extends number = number,
  Vectors extends EigVectors = "both",
> extends Eig<T, N, Vectors> {
  /** A complex column. */
  readonly alpha: Matrix<ComplexOf<T>, N, 1>;
  /** A complex column whose values are real. */
  readonly beta: Matrix<ComplexOf<T>, N, 1>;
}

/** Options of `schur`. */
export interface SchurOptions {
  /** "complex" gives a real matrix complex factors, with a triangular T. "real" by default. */
  output?: "real" | "complex";
}

/** A = Q T Qᴴ. */
export interface Schur<T extends Field = "float64", N extends number = number> {
  /** Unitary. */
  readonly q: Matrix<T, N, N>;
  /** Upper triangular, but for a 2×2 diagonal block for each conjugate pair if it is real. */
  readonly t: Matrix<T, N, N>;
  /** A complex column, in the order of T's diagonal. */
  readonly eigvals: Matrix<ComplexOf<T>, N, 1>;
}

/** Options of `schur` that order the eigenvalues. */
export interface SortedSchurOptions extends SchurOptions {
  /** The eigenvalues that are to come first. In a real form a conjugate pair stays together. */
  sort: EigenvalueSort;
}

/** A Schur form whose chosen eigenvalues come first. */
export interface SortedSchur<T extends Field = "float64", N extends number = number> extends Schur<
  T,
  N
> {
  /** How many were chosen. As many leading columns of Q span their invariant subspace. */
  readonly count: number;
}

/** A = Q H Qᴴ. */
export interface Hessenberg<T extends Field = "float64", N extends number = number> {
  /** Unitary. */
  readonly q: Matrix<T, N, N>;
  /** Zero below its first subdiagonal. */
  readonly h: Matrix<T, N, N>;
}

declare module "../classes.js" {
  interface MatrixView<T extends Field, R extends number, C extends number> {
    /**
     * The eigenvalues and eigenvectors of A v = λ B v. Throws SingularMatrixError for a singular
     * pencil. By the QZ iteration: LAPACK's `ggev`.
     */
    eig<Vectors extends EigVectors = "both">(
      this: Operand<Float, C, R>,
      options: EigOptions<Vectors> & PencilOptions<T, R>,
    ): PencilEig<T, R, Vectors>;
    /**
     * The eigenvalues and the left and right eigenvectors of any square matrix, all complex.
     * Balancing, the Schur form, then back substitution: LAPACK's `geev`.
     */
    eig<Vectors extends EigVectors = "both">(
      this: Operand<Float, C, R>,
      options?: EigOptions<Vectors>,
    ): Eig<T, R, Vectors>;
    /** {@link eig} of a pencil, off the JavaScript thread. */
    eigAsync<Vectors extends EigVectors = "both">(
      this: Operand<Float, C, R>,
      options: EigOptions<Vectors> & PencilOptions<T, R> & AsyncOptions,
    ): Promise<PencilEig<T, R, Vectors>>;
    /** {@link eig} off the JavaScript thread. */
    eigAsync<Vectors extends EigVectors = "both">(
      this: Operand<Float, C, R>,
      options?: EigOptions<Vectors> & AsyncOptions,
    ): Promise<Eig<T, R, Vectors>>;

    /** The eigenvalues of A v = λ B v, with Infinity for each infinite one: LAPACK's `ggev`. */
    eigvals(
      this: Operand<Float, C, R>,
      options: Partial<PencilOptions<T, R>>,
    ): Matrix<ComplexOf<T>, R, 1>;
    /**
     * The eigenvalues of any square matrix: a complex column, unsorted. Balancing, Hessenberg form,
     * then QR iteration: LAPACK's `geev`.
     */
    eigvals(this: Operand<Float, C, R>): Matrix<ComplexOf<T>, R, 1>;
    /** {@link eigvals} of a pencil, off the JavaScript thread. */
    eigvalsAsync(
      this: Operand<Float, C, R>,
      options: Partial<PencilOptions<T, R>> & AsyncOptions,
    ): Promise<Matrix<ComplexOf<T>, R, 1>>;
    /** {@link eigvals} off the JavaScript thread. */
    eigvalsAsync(
      this: Operand<Float, C, R>,
      options?: AsyncOptions,
    ): Promise<Matrix<ComplexOf<T>, R, 1>>;

    /** A = Q T Qᴴ, with the chosen eigenvalues first, by LAPACK's `trsen`. */
    schur(
      this: Operand<Float, C, R>,
      options: SortedSchurOptions & { output?: "real" },
    ): SortedSchur<T, R>;
    /** A = Q T Qᴴ, sorted, with complex factors. */
    schur(
      this: Operand<Float, C, R>,
      options: SortedSchurOptions & { output: "complex" },
    ): SortedSchur<ComplexOf<T>, R>;
    /** A = Q T Qᴴ, sorted, in a form that is chosen at run time. */
    schur(
      this: Operand<Float, C, R>,
      options: SortedSchurOptions,
    ): SortedSchur<T | ComplexOf<T>, R>;
    /**
     * A = Q T Qᴴ in the matrix's own dtype, which for a real one is the real Schur form. Hessenberg
     * form, then multishift QR iteration: LAPACK's `gees`.
     */
    schur(this: Operand<Float, C, R>, options?: { output?: "real" }): Schur<T, R>;
    /** A = Q T Qᴴ with complex factors and a triangular T. */
    schur(this: Operand<Float, C, R>, options: { output: "complex" }): Schur<ComplexOf<T>, R>;
    /** A = Q T Qᴴ, in a form that is chosen at run time. */
    schur(this: Operand<Float, C, R>, options?: SchurOptions): Schur<T | ComplexOf<T>, R>;
    /** {@link schur} off the JavaScript thread, sorted, in a form that is chosen at run time. */
    schurAsync(
      this: Operand<Float, C, R>,
      options: SortedSchurOptions & AsyncOptions,
    ): Promise<SortedSchur<T | ComplexOf<T>, R>>;
    /** {@link schur} off the JavaScript thread, sorted, with complex factors. */
    schurAsync(
      this: Operand<Float, C, R>,
      options: SortedSchurOptions & { output: "complex" } & AsyncOptions,
    ): Promise<SortedSchur<ComplexOf<T>, R>>;
    /** {@link schur} off the JavaScript thread, with the chosen eigenvalues first. */
    schurAsync(
      this: Operand<Float, C, R>,
      options: SortedSchurOptions & { output?: "real" } & AsyncOptions,
    ): Promise<SortedSchur<T, R>>;
    /** {@link schur} off the JavaScript thread. */
    schurAsync(
      this: Operand<Float, C, R>,
      options?: { output?: "real" } & AsyncOptions,
    ): Promise<Schur<T, R>>;
    /** {@link schur} with complex factors, off the JavaScript thread. */
    schurAsync(
      this: Operand<Float, C, R>,
      options: { output: "complex" } & AsyncOptions,
    ): Promise<Schur<ComplexOf<T>, R>>;
    /** {@link schur} in a form that is chosen at run time, off the JavaScript thread. */
    schurAsync(
      this: Operand<Float, C, R>,
      options?: SchurOptions & AsyncOptions,
    ): Promise<Schur<T | ComplexOf<T>, R>>;

    /** A = Q H Qᴴ, where H is zero below its first subdiagonal. By reflectors: LAPACK's `gehrd`. */
    hessenberg(this: Operand<Float, C, R>): Hessenberg<T, R>;
    /** {@link hessenberg} off the JavaScript thread. */
    hessenbergAsync(this: Operand<Float, C, R>, options?: AsyncOptions): Promise<Hessenberg<T, R>>;
  }
}

const VECTORS = ["both", "right", "left"] as const;
const OUTPUTS = ["real", "complex"] as const;

function eigRequest(options: unknown): EigRequest {
  const { vectors, balance } = optionsOf("eig", options);
  const wanted = choiceOption("eig", "vectors", vectors, VECTORS);
  const scales = flagOption("eig", "balance", balance, true);
  return { wantsLeft: wanted !== "right", wantsRight: wanted !== "left", scales };
}

function eigResult(source: AnyView, { values, left, right }: Eigensystem): object {
  return {
    eigvals: resultLike(source, values),
    leftEigvecs: left && resultLike(source, left),
    rightEigvecs: right && resultLike(source, right),
  };
}

defineMethods(MatrixView, {
  eig: {
    options: keysOf<EigOptions & PencilOptions>({ vectors: true, balance: true, b: true }),
    shortcut(options) {
      const request = eigRequest(options);
      if (!request.scales || optionsOf("eig", options).b !== undefined) return undefined;
      const quick = algorithms().eigShortcut(handleOf("eig", this), request);
      return quick && eigResult(this, quick);
    },
    *task(options) {
      const request = eigRequest(options);
      const a = squareInput("eig", this, "svd");
      const b = secondMatrix("eig", a, options);
      if (b === undefined) return eigResult(this, yield* eig("eig", a, request));
      const { alpha, beta, ...system } = yield* pencilEig("eig", a, b, request);
      return { ...eigResult(this, system), ...resultsLike(this, { alpha, beta }) };
    },
  },
  eigAsync: { twinOf: "eig" },

  eigvals: {
    options: keysOf<PencilOptions>({ b: true }),
    *task(options) {
      const a = squareInput("eigvals", this, "singularValues");
      const b = secondMatrix("eigvals", a, options);
      if (b === undefined) return resultLike(this, yield* eigvals(a));
      const sides = { wantsLeft: false, wantsRight: false };
      return resultLike(this, (yield* pencilEig("eigvals", a, b, sides)).values);
    },
  },
  eigvalsAsync: { twinOf: "eigvals" },

  schur: {
    options: keysOf<SortedSchurOptions>({ output: true, sort: true }),
    *task(options) {
      const output = choiceOption("schur", "output", optionsOf("schur", options).output, OUTPUTS);
      const a = squareInput("schur", this, "svd");
      const chooser = chooserOf("schur", options);
      const form = yield* schur("schur", a, uninitialized, output === "complex", chooser);
      const factors = resultsLike(this, { q: form.q, t: form.t, eigvals: form.eigvals });
      return chooser ? { ...factors, count: form.count ?? 0 } : factors;
    },
  },
  schurAsync: { twinOf: "schur" },

  hessenberg: {
    *task() {
      const { q, h } = yield* hessenberg(squareInput("hessenberg", this, "bidiagonal"));
      return { q: resultLike(this, q), h: resultLike(this, h) };
    },
  },
  hessenbergAsync: { twinOf: "hessenberg" },
});
