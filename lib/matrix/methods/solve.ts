/** Square and triangular linear systems, inverses and determinants. */
import { keysOf } from "../../core/calls.js";
import type { Field, Float, Scalar } from "../../core/dtype.js";
import { choiceOption, optionsOf } from "../../core/options.js";
import { determinant } from "../../linalg/determinant.js";
import { inverse, solve } from "../../linalg/solve.js";
import { inverseTriangular, solveTriangular, type TrianglePart } from "../../linalg/triangular.js";
import { rounded } from "../../ops/scalars.js";
import { algorithms } from "../../seam/algorithms.js";
import { MatrixView } from "../classes.js";
import { type Columns, isValues, operandOf } from "../construct/values.js";
import { type AsyncOptions, defineMethods } from "../define.js";
import { conformingInput, flagOf, INVERSE_OPTIONS, squareInput } from "../factorizations/inputs.js";
import type { InverseOptions, SignedLogarithm } from "../factorizations/square-types.js";
import { handleOf, resultLike } from "../handles.js";

/** Options of `solve`. */
export interface SolveOptions extends InverseOptions {
  /**
   * Chooses LU ("general", the default), LDL ("hermitian") or Cholesky ("positive-definite"). The
   * last two read only the lower triangle.
   */
  assume?: "general" | "hermitian" | "positive-definite";
}

/** Options of `inverseTriangular`. */
export interface TriangularOptions {
  /** Reads the lower triangle rather than the upper. */
  lower?: boolean;
  /** Takes the diagonal for ones, without reading it. */
  unitDiagonal?: boolean;
}

/** Options of `solveTriangular`. */
export interface SolveTriangularOptions extends TriangularOptions {
  /** Solves Aᴴ X = B instead. */
  adjoint?: boolean;
}

declare module "../classes.js" {
  interface MatrixView<T extends Field, R extends number, C extends number> {
    /**
     * The solution X of A X = B. Throws SingularMatrixError if A is singular to working precision
     * even with its rows and columns equilibrated. By LU with partial pivoting and a condition
     * estimate: LAPACK's getrf, gecon and getrs. With `assume`, as by {@link ldl} or {@link cholesky}.
     */
    solve<K extends number>(
      this: Operand<Float, C, R>,
      b: Columns<T, R, K>,
      options?: SolveOptions,
    ): Matrix<T, C, K>;
    /** {@link solve} off the JavaScript thread. */
    solveAsync<K extends number>(
      this: Operand<Float, C, R>,
      b: Columns<T, R, K>,
      options?: SolveOptions & AsyncOptions,
    ): Promise<Matrix<T, C, K>>;

    /** The inverse, by LU: LAPACK's getrf and getri. Throws SingularMatrixError where {@link solve} does. */
    inverse(this: Operand<Float, C, R>, options?: InverseOptions): Matrix<T, R, C>;
    /** {@link inverse} off the JavaScript thread. */
    inverseAsync(
      this: Operand<Float, C, R>,
      options?: InverseOptions & AsyncOptions,
    ): Promise<Matrix<T, R, C>>;

    /**
     * The determinant, from the pivots of LU (LAPACK's getrf): 0 if one is zero. It overflows only if
     * its value does.
     */
    determinant(this: Operand<Float, C, R>): Scalar<T>;
    /** {@link determinant} off the JavaScript thread. */
    determinantAsync(this: Operand<Float, C, R>, options?: AsyncOptions): Promise<Scalar<T>>;

    /** The sign and the logarithm of the determinant, from the pivots of LU (LAPACK's getrf). */
    slogdet(this: Operand<Float, C, R>): SignedLogarithm<T>;
    /** {@link slogdet} off the JavaScript thread. */
    slogdetAsync(this: Operand<Float, C, R>, options?: AsyncOptions): Promise<SignedLogarithm<T>>;

    /**
     * Solves with the upper or lower triangle, by substitution: LAPACK's trtrs. Throws
     * SingularMatrixError for a zero on the diagonal, or if the substitution overflows at every scale.
     */
    solveTriangular<K extends number>(
      this: Operand<Float, C, R>,
      b: Columns<T, R, K>,
      options?: SolveTriangularOptions,
    ): Matrix<T, C, K>;
    /** {@link solveTriangular} off the JavaScript thread. */
    solveTriangularAsync<K extends number>(
      this: Operand<Float, C, R>,
      b: Columns<T, R, K>,
      options?: SolveTriangularOptions & AsyncOptions,
    ): Promise<Matrix<T, C, K>>;

    /**
     * The inverse of the upper or lower triangle, by substitution: LAPACK's trtri. Throws where
     * {@link solveTriangular} does.
     */
    inverseTriangular(this: Operand<Float, C, R>, options?: TriangularOptions): Matrix<T, R, C>;
    /** {@link inverseTriangular} off the JavaScript thread. */
    inverseTriangularAsync(
      this: Operand<Float, C, R>,
      options?: TriangularOptions & AsyncOptions,
    ): Promise<Matrix<T, R, C>>;
  }
}

const ASSUMPTIONS = ["general", "hermitian", "positive-definite"] as const;

const PLAIN_REQUEST = { assume: "general", check: true } as const;

/** The keys of {@link SolveOptions}. */
export const SOLVE_OPTIONS = keysOf<SolveOptions>({ assume: true, checkCondition: true });

/** What a caller's {@link SolveOptions} ask for. */
export function solveRequest(options: unknown): {
  assume: (typeof ASSUMPTIONS)[number];
  check: boolean;
} {
  if (options === undefined) return PLAIN_REQUEST;
  const assume = choiceOption("solve", "assume", optionsOf("solve", options).assume, ASSUMPTIONS);
  return { assume, check: flagOf("solve", options, "checkCondition", true) };
}

function triangleOf(operation: string, options: unknown): TrianglePart {
  if (options === undefined) return "upper";
  const isLower = flagOf(operation, options, "lower");
  if (flagOf(operation, options, "unitDiagonal")) return isLower ? "unitLower" : "unitUpper";
  return isLower ? "lower" : "upper";
}

function signAndLog(value: number): { sign: number; logAbs: number } {
  return { sign: Math.sign(value), logAbs: Math.log(Math.abs(value)) };
}

defineMethods(MatrixView, {
  solve: {
    options: SOLVE_OPTIONS,
    shortcut(rhs, options) {
      const { assume, check } = solveRequest(options);
      if (!isValues(rhs)) return undefined;
      const a = handleOf("solve", this);
      const x = algorithms().solveAtOnce(a, operandOf("solve", rhs, a), check, assume);
      return x && resultLike(this, x);
    },
    *task(rhs, options) {
      const { assume, check } = solveRequest(options);
      const a = squareInput("solve", this, "lstsq");
      const b = conformingInput("solve", "b", rhs, a);
      return resultLike(this, yield* solve("solve", a, b, assume, check));
    },
  },
  solveAsync: { twinOf: "solve" },

  inverse: {
    options: INVERSE_OPTIONS,
    shortcut(options) {
      const check = options === undefined || flagOf("inverse", options, "checkCondition", true);
      const x = algorithms().inverseAtOnce(handleOf("inverse", this), check);
      return x && resultLike(this, x);
    },
    *task(options) {
      const check = flagOf("inverse", options, "checkCondition", true);
      const a = squareInput("inverse", this, "pinv");
      return resultLike(this, yield* inverse("inverse", a, check));
    },
  },
  inverseAsync: { twinOf: "inverse" },

  determinant: {
    shortcut() {
      const a = handleOf("determinant", this);
      const quick = algorithms().determinantAtOnce(a);
      return quick === undefined ? undefined : rounded(a.type, quick);
    },
    *task() {
      const a = squareInput("determinant", this);
      return (yield* determinant("determinant", a)).value();
    },
  },
  determinantAsync: { twinOf: "determinant" },

  slogdet: {
    shortcut() {
      const quick = algorithms().determinantAtOnce(handleOf("slogdet", this));
      return quick === undefined ? undefined : signAndLog(quick);
    },
    *task() {
      const a = squareInput("slogdet", this);
      return (yield* determinant("slogdet", a)).logarithm();
    },
  },
  slogdetAsync: { twinOf: "slogdet" },

  solveTriangular: {
    options: keysOf<SolveTriangularOptions>({ lower: true, unitDiagonal: true, adjoint: true }),
    shortcut(rhs, options) {
      const part = triangleOf("solveTriangular", options);
      if (flagOf("solveTriangular", options, "adjoint") || !isValues(rhs)) return undefined;
      const a = handleOf("solveTriangular", this);
      const x = algorithms().solveTriangularAtOnce(a, part, operandOf("solveTriangular", rhs, a));
      return x && resultLike(this, x);
    },
    *task(rhs, options) {
      const part = triangleOf("solveTriangular", options);
      const adjoint = flagOf("solveTriangular", options, "adjoint");
      const a = squareInput("solveTriangular", this, "lstsq");
      const b = conformingInput("solveTriangular", "b", rhs, a);
      return resultLike(this, yield* solveTriangular("solveTriangular", a, part, b, adjoint));
    },
  },
  solveTriangularAsync: { twinOf: "solveTriangular" },

  inverseTriangular: {
    options: keysOf<TriangularOptions>({ lower: true, unitDiagonal: true }),
    shortcut(options) {
      const part = triangleOf("inverseTriangular", options);
      const x = algorithms().solveTriangularAtOnce(handleOf("inverseTriangular", this), part);
      return x && resultLike(this, x);
    },
    *task(options) {
      const part = triangleOf("inverseTriangular", options);
      const a = squareInput("inverseTriangular", this, "pinv");
      return resultLike(this, yield* inverseTriangular("inverseTriangular", a, part));
    },
  },
  inverseTriangularAsync: { twinOf: "inverseTriangular" },
});
