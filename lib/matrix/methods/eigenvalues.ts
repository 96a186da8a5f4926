/** Eigenvalues, and the Schur and Hessenberg forms. */
import { keysOf } from "../../core/calls.js";
import { checkSameShape, checkSameType } from "../../core/checks.js";
import type { ComplexOf, Field, Float, RealOf } from "../../core/dtype.js";
import type { Handle } from "../../core/handle.js";
import { choiceOption, flagOption, optionsOf } from "../../core/options.js";
import { eig, type EigRequest, eigvals } from "../../linalg/spectral/eig.js";
import { hessenberg } from "../../linalg/spectral/hessenberg.js";
import { schur } from "../../linalg/spectral/schur.js";
import { symeig, symeigvals } from "../../linalg/spectral/symeig.js";
import { uninitialized } from "../../native/memory.js";
import { algorithms } from "../../seam/algorithms.js";
import type { Eigensystem, HermitianEigensystem } from "../../seam/spectral.js";
import { type Matrix, MatrixView, type Operand } from "../classes.js";
import { type AsyncOptions, defineMethods } from "../define.js";
import { squareInput } from "../factorizations/inputs.js";
import { type AnyView, handleOf, inputOf, resultLike } from "../handles.js";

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
     * The eigenvalues and eigenvectors of a Hermitian matrix. Reads only the lower triangle.
     * Tridiagonal form, then divide and conquer: LAPACK's `syevd`, or with `b` the steps of `sygvd`.
     */
    symeig(this: Operand<Float, C, R>, options?: SymEigOptions<T, R>): SymEig<T, R>;
    /** {@link symeig} off the JavaScript thread. */
    symeigAsync(
      this: Operand<Float, C, R>,
      options?: SymEigOptions<T, R> & AsyncOptions,
    ): Promise<SymEig<T, R>>;

    /**
     * The eigenvalues of a Hermitian matrix, ascending. Reads only the lower triangle. Tridiagonal
     * form, then QR iteration: `sytrd` and `sterf`, which are all that LAPACK's `syevd` runs here.
     */
    symeigvals(this: Operand<Float, C, R>, options?: SymEigOptions<T, R>): Matrix<RealOf<T>, R, 1>;
    /** {@link symeigvals} off the JavaScript thread. */
    symeigvalsAsync(
      this: Operand<Float, C, R>,
      options?: SymEigOptions<T, R> & AsyncOptions,
    ): Promise<Matrix<RealOf<T>, R, 1>>;

    /**
     * The eigenvalues and the left and right eigenvectors of any square matrix, all complex.
     * Balancing, the Schur form, then back substitution: LAPACK's `geev`.
     */
    eig<Vectors extends EigVectors = "both">(
      this: Operand<Float, C, R>,
      options?: EigOptions<Vectors>,
    ): Eig<T, R, Vectors>;
    /** {@link eig} off the JavaScript thread. */
    eigAsync<Vectors extends EigVectors = "both">(
      this: Operand<Float, C, R>,
      options?: EigOptions<Vectors> & AsyncOptions,
    ): Promise<Eig<T, R, Vectors>>;

    /**
     * The eigenvalues of any square matrix: a complex column, unsorted. Balancing, Hessenberg form,
     * then QR iteration: LAPACK's `geev`.
     */
    eigvals(this: Operand<Float, C, R>): Matrix<ComplexOf<T>, R, 1>;
    /** {@link eigvals} off the JavaScript thread. */
    eigvalsAsync(
      this: Operand<Float, C, R>,
      options?: AsyncOptions,
    ): Promise<Matrix<ComplexOf<T>, R, 1>>;

    /**
     * A = Q T Qᴴ in the matrix's own dtype, which for a real one is the real Schur form. Hessenberg
     * form, then multishift QR iteration: LAPACK's `gees`.
     */
    schur(this: Operand<Float, C, R>, options?: { output?: "real" }): Schur<T, R>;
    /** A = Q T Qᴴ with complex factors and a triangular T. */
    schur(this: Operand<Float, C, R>, options: { output: "complex" }): Schur<ComplexOf<T>, R>;
    /** A = Q T Qᴴ, in a form that is chosen at run time. */
    schur(this: Operand<Float, C, R>, options?: SchurOptions): Schur<T | ComplexOf<T>, R>;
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

const SYMEIG_OPTIONS = keysOf<SymEigOptions>({ b: true });
const VECTORS = ["both", "right", "left"] as const;
const OUTPUTS = ["real", "complex"] as const;

/** The B of a generalised problem, if the options have one. */
function secondMatrix(operation: string, a: Handle, options: unknown): Handle | undefined {
  const given = optionsOf(operation, options).b;
  if (given === undefined) return undefined;
  const b = inputOf(operation, given, "b");
  checkSameType(operation, a, b);
  checkSameShape(operation, a, b);
  return b;
}

function eigRequest(options: unknown): EigRequest {
  const { vectors, balance } = optionsOf("eig", options);
  const wanted = choiceOption("eig", "vectors", vectors, VECTORS);
  const scales = flagOption("eig", "balance", balance, true);
  return { wantsLeft: wanted !== "right", wantsRight: wanted !== "left", scales };
}

function symeigResult(source: AnyView, { values, vectors }: HermitianEigensystem): object {
  return { eigvals: resultLike(source, values), eigvecs: resultLike(source, vectors) };
}

function eigResult(source: AnyView, { values, left, right }: Eigensystem): object {
  return {
    eigvals: resultLike(source, values),
    leftEigvecs: left && resultLike(source, left),
    rightEigvecs: right && resultLike(source, right),
  };
}

defineMethods(MatrixView, {
  symeig: {
    options: SYMEIG_OPTIONS,
    shortcut(options) {
      if (optionsOf("symeig", options).b !== undefined) return undefined;
      const quick = algorithms().symeigShortcut(handleOf("symeig", this), true);
      return quick && symeigResult(this, quick);
    },
    *task(options) {
      const a = squareInput("symeig", this, "svd");
      return symeigResult(this, yield* symeig(a, secondMatrix("symeig", a, options)));
    },
  },
  symeigAsync: { twinOf: "symeig" },

  symeigvals: {
    options: SYMEIG_OPTIONS,
    *task(options) {
      const a = squareInput("symeigvals", this, "singularValues");
      return resultLike(this, yield* symeigvals(a, secondMatrix("symeigvals", a, options)));
    },
  },
  symeigvalsAsync: { twinOf: "symeigvals" },

  eig: {
    options: keysOf<EigOptions>({ vectors: true, balance: true }),
    shortcut(options) {
      const request = eigRequest(options);
      if (!request.scales) return undefined;
      const quick = algorithms().eigShortcut(handleOf("eig", this), request);
      return quick && eigResult(this, quick);
    },
    *task(options) {
      const request = eigRequest(options);
      return eigResult(this, yield* eig("eig", squareInput("eig", this, "svd"), request));
    },
  },
  eigAsync: { twinOf: "eig" },

  eigvals: {
    *task() {
      return resultLike(this, yield* eigvals(squareInput("eigvals", this, "singularValues")));
    },
  },
  eigvalsAsync: { twinOf: "eigvals" },

  schur: {
    options: keysOf<SchurOptions>({ output: true }),
    *task(options) {
      const output = choiceOption("schur", "output", optionsOf("schur", options).output, OUTPUTS);
      const a = squareInput("schur", this, "svd");
      const { q, t, eigvals } = yield* schur("schur", a, uninitialized, output === "complex");
      return { q: resultLike(this, q), t: resultLike(this, t), eigvals: resultLike(this, eigvals) };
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
