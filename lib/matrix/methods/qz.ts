/** The generalised Schur form. */
import { keysOf } from "../../core/calls.js";
import { type ComplexOf, complexTypeOf, type Field, type Float } from "../../core/dtype.js";
import { choiceOption, optionsOf } from "../../core/options.js";
import { qz } from "../../linalg/pencils/qz.js";
import { temporary } from "../../native/memory.js";
import { converted } from "../../ops/structure/convert.js";
import { type Matrix, MatrixView } from "../classes.js";
import { type AsyncOptions, defineMethods } from "../define.js";
import { squareInput } from "../factorizations/inputs.js";
import { resultsLike } from "../handles.js";
import { chooserOf, type EigenvalueSort, pairedInput } from "../spectral-options.js";

/** Options of `qz`. */
export interface QzOptions {
  /** "complex" gives real matrices complex factors, with a triangular S. "real" by default. */
  output?: "real" | "complex";
  /** The eigenvalues α / β that are to come first. In a real form a conjugate pair stays together. */
  sort?: EigenvalueSort;
}

/** A = Q S Zᴴ and B = Q T Zᴴ. */
export interface Qz<T extends Field = "float64", N extends number = number> {
  /** Unitary. */
  readonly q: Matrix<T, N, N>;
  /** Unitary. */
  readonly z: Matrix<T, N, N>;
  /** Upper triangular, but for a 2×2 diagonal block for each conjugate pair if it is real. */
  readonly s: Matrix<T, N, N>;
  /** Upper triangular. */
  readonly t: Matrix<T, N, N>;
  /** A complex column. The eigenvalues are α / β, in the order of the diagonals. */
  readonly alpha: Matrix<ComplexOf<T>, N, 1>;
  /** A complex column whose values are real. It is 0 for an infinite eigenvalue. */
  readonly beta: Matrix<ComplexOf<T>, N, 1>;
  /** How many eigenvalues `sort` chose; 0 without it. */
  readonly count: number;
}

declare module "../classes.js" {
  interface MatrixView<T extends Field, R extends number, C extends number> {
    /**
     * A = Q S Zᴴ and B = Q T Zᴴ in the matrices' own dtype. Throws SingularMatrixError for a
     * singular pencil. By the QZ iteration: LAPACK's `gges`, and `tgsen` to sort.
     */
    qz(
      this: Operand<Float, C, R>,
      b: Operand<T, R, R>,
      options?: QzOptions & { output?: "real" },
    ): Qz<T, R>;
    /** A = Q S Zᴴ and B = Q T Zᴴ with complex factors and a triangular S. */
    qz(
      this: Operand<Float, C, R>,
      b: Operand<T, R, R>,
      options: QzOptions & { output: "complex" },
    ): Qz<ComplexOf<T>, R>;
    /** A = Q S Zᴴ and B = Q T Zᴴ, in a form that is chosen at run time. */
    qz(
      this: Operand<Float, C, R>,
      b: Operand<T, R, R>,
      options?: QzOptions,
    ): Qz<T | ComplexOf<T>, R>;
    /** {@link qz} off the JavaScript thread. */
    qzAsync(
      this: Operand<Float, C, R>,
      b: Operand<T, R, R>,
      options?: QzOptions & { output?: "real" } & AsyncOptions,
    ): Promise<Qz<T, R>>;
    /** {@link qz} with complex factors, off the JavaScript thread. */
    qzAsync(
      this: Operand<Float, C, R>,
      b: Operand<T, R, R>,
      options: QzOptions & { output: "complex" } & AsyncOptions,
    ): Promise<Qz<ComplexOf<T>, R>>;
    /** {@link qz} in a form that is chosen at run time, off the JavaScript thread. */
    qzAsync(
      this: Operand<Float, C, R>,
      b: Operand<T, R, R>,
      options?: QzOptions & AsyncOptions,
    ): Promise<Qz<T | ComplexOf<T>, R>>;
  }
}

const OUTPUTS = ["real", "complex"] as const;

defineMethods(MatrixView, {
  qz: {
    options: keysOf<QzOptions>({ output: true, sort: true }),
    *task(other, options) {
      const output = choiceOption("qz", "output", optionsOf("qz", options).output, OUTPUTS);
      const chooser = chooserOf("qz", options);
      let a = squareInput("qz", this);
      let b = pairedInput("qz", a, other);
      if (output === "complex" && !a.type.isComplex) {
        a = yield* converted(a, complexTypeOf(a.type), temporary);
        b = yield* converted(b, a.type, temporary);
      }
      const { count, ...factors } = yield* qz(a, b, chooser);
      return { ...resultsLike(this, factors), count };
    },
  },
  qzAsync: { twinOf: "qz" },
});
