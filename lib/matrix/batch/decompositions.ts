/** Solvers and decompositions of each member of a batch. */
import { keysOf } from "../../core/calls.js";
import { checkSquare, shapeError } from "../../core/checks.js";
import type { Float, RealOf } from "../../core/dtype.js";
import { ArgumentError } from "../../core/errors.js";
import { choiceOption, optionsOf } from "../../core/options.js";
import * as each from "../../linalg/batch/decompositions.js";
import type { Members } from "../../linalg/batch/members.js";
import type { OnError } from "../../linalg/batch/settle.js";
import type { Matrix } from "../classes.js";
import { type AsyncOptions, defineMethods } from "../define.js";
import { flagOf } from "../factorizations/inputs.js";
import type { InverseOptions } from "../factorizations/square-types.js";
import { dynamicResult } from "../handles.js";
import { type SolveOptions, solveRequest } from "../methods/solve.js";
import { type AnyBatch, MatrixBatch } from "./matrix-batch.js";
import { type BatchColumns, batchInput, batchInputs } from "./operands.js";

/** Options of the solvers and decompositions of a batch. */
export interface BatchOptions {
  /**
   * "throw", the default, throws the error of the first member that fails, with its `index`. With
   * "nan" such a member's results are NaN.
   */
  onError?: "throw" | "nan";
}

/** Options of a batch's `qr` and `svd`. */
export interface BatchModeOptions extends BatchOptions {
  /** "thin", the default, gives min(m, n) vectors, and "full" square orthogonal factors. */
  mode?: "thin" | "full";
}

/** A = L Lᴴ for each member. */
export interface BatchCholesky<T extends Float = "float64"> {
  /** Lower triangular, with a positive diagonal. */
  readonly l: MatrixBatch<T>;
}

/** A = Q R for each member. */
export interface BatchQr<T extends Float = "float64"> {
  /** Orthonormal columns. */
  readonly q: MatrixBatch<T>;
  /** Upper trapezoidal. */
  readonly r: MatrixBatch<T>;
}

/** A V = V Λ for each member. */
export interface BatchSymEig<T extends Float = "float64"> {
  /** Real columns, in ascending order. */
  readonly eigvals: MatrixBatch<RealOf<T>>;
  /** One eigenvector a column, such that Vᴴ V = I. */
  readonly eigvecs: MatrixBatch<T>;
}

/** A = U diag(s) Vᴴ for each member. */
export interface BatchSvd<T extends Float = "float64"> {
  /** The left singular vectors, as orthonormal columns. */
  readonly u: MatrixBatch<T>;
  /** Real columns, in descending order. */
  readonly s: MatrixBatch<RealOf<T>>;
  /** The right singular vectors, as orthonormal columns. This is V, not Vᴴ. */
  readonly v: MatrixBatch<T>;
}

declare module "./matrix-batch.js" {
  interface MatrixBatch<T extends Float> {
    /** The solution X of A X = B for each member A, with the pivoting and checks of one matrix. */
    solve(b: BatchColumns<T>, options?: SolveOptions & BatchOptions): MatrixBatch<T>;
    /** {@link solve} off the JavaScript thread. */
    solveAsync(
      b: BatchColumns<T>,
      options?: SolveOptions & BatchOptions & AsyncOptions,
    ): Promise<MatrixBatch<T>>;

    /** The inverse of each member, by LU. A member fails where it would in {@link solve}. */
    inverse(options?: InverseOptions & BatchOptions): MatrixBatch<T>;
    /** {@link inverse} off the JavaScript thread. */
    inverseAsync(options?: InverseOptions & BatchOptions & AsyncOptions): Promise<MatrixBatch<T>>;

    /** The determinants, from the pivots of LU, as a count×1 matrix. */
    determinant(options?: BatchOptions): Matrix<T>;
    /** {@link determinant} off the JavaScript thread. */
    determinantAsync(options?: BatchOptions & AsyncOptions): Promise<Matrix<T>>;

    /** The Cholesky factor of each member. Reads the lower triangles. */
    cholesky(options?: BatchOptions): BatchCholesky<T>;
    /** {@link cholesky} off the JavaScript thread. */
    choleskyAsync(options?: BatchOptions & AsyncOptions): Promise<BatchCholesky<T>>;

    /** A = Q R for each member, by Householder reflections. */
    qr(options?: BatchModeOptions): BatchQr<T>;
    /** {@link qr} off the JavaScript thread. */
    qrAsync(options?: BatchModeOptions & AsyncOptions): Promise<BatchQr<T>>;

    /**
     * The eigenvalues and eigenvectors of Hermitian members. Reads the lower triangles. Small real
     * members are solved by Jacobi's method.
     */
    symeig(options?: BatchOptions): BatchSymEig<T>;
    /** {@link symeig} off the JavaScript thread. */
    symeigAsync(options?: BatchOptions & AsyncOptions): Promise<BatchSymEig<T>>;

    /** The eigenvalues of {@link symeig} alone. */
    symeigvals(options?: BatchOptions): MatrixBatch<RealOf<T>>;
    /** {@link symeigvals} off the JavaScript thread. */
    symeigvalsAsync(options?: BatchOptions & AsyncOptions): Promise<MatrixBatch<RealOf<T>>>;

    /** The SVD of each member. Small real members are solved by Jacobi's two-sided method. */
    svd(options?: BatchModeOptions): BatchSvd<T>;
    /** {@link svd} off the JavaScript thread. */
    svdAsync(options?: BatchModeOptions & AsyncOptions): Promise<BatchSvd<T>>;

    /** The singular values of {@link svd} alone. */
    singularValues(options?: BatchOptions): MatrixBatch<RealOf<T>>;
    /** {@link singularValues} off the JavaScript thread. */
    singularValuesAsync(options?: BatchOptions & AsyncOptions): Promise<MatrixBatch<RealOf<T>>>;
  }
}

const BATCH_OPTIONS = keysOf<BatchOptions>({ onError: true });
const MODE_OPTIONS = keysOf<BatchModeOptions>({ mode: true, onError: true });

/** Options of one matrix that pose another problem, so that a warning would not be enough. */
const OTHER_PROBLEMS = ["b", "largest", "smallest", "indices", "values"];

function onErrorOf(operation: string, given: unknown): OnError {
  const options = optionsOf(operation, given);
  const other = OTHER_PROBLEMS.find(
    (key) => Object.hasOwn(options, key) && options[key] !== undefined,
  );
  if (other !== undefined)
    throw new ArgumentError(`${operation}: a batch has no option "${other}"`);
  return choiceOption(operation, "onError", options.onError, ["throw", "nan"]);
}

function isFull(operation: string, options: unknown): boolean {
  return (
    choiceOption(operation, "mode", optionsOf(operation, options).mode, ["thin", "full"]) === "full"
  );
}

function squareInput(operation: string, batch: AnyBatch): Members {
  const a = batchInput(operation, batch);
  checkSquare(operation, a.at(0));
  return a;
}

function batchesOf(parts: Record<string, Members>): Record<string, AnyBatch> {
  return Object.fromEntries(
    Object.entries(parts).map(([name, part]) => [name, new MatrixBatch(part)]),
  );
}

defineMethods<AnyBatch>(MatrixBatch, {
  solve: {
    options: keysOf<SolveOptions & BatchOptions>({
      assume: true,
      checkCondition: true,
      onError: true,
    }),
    *task(operand, options) {
      const { assume, check } = solveRequest(options);
      const request = { assume, checksCondition: check, onError: onErrorOf("solve", options) };
      const [a, b] = batchInputs("solve", this, operand);
      checkSquare("solve", a.at(0));
      if (b.nrows !== a.nrows) throw shapeError("solve", "n×n and n×k", a.at(0), b.at(0));
      return new MatrixBatch(yield* each.solutions(a, b, request));
    },
  },
  solveAsync: { twinOf: "solve" },

  inverse: {
    options: keysOf<InverseOptions & BatchOptions>({ checkCondition: true, onError: true }),
    *task(options) {
      const request = {
        assume: "general",
        checksCondition: flagOf("inverse", options, "checkCondition", true),
        onError: onErrorOf("inverse", options),
      } as const;
      return new MatrixBatch(
        yield* each.solutions(squareInput("inverse", this), undefined, request),
      );
    },
  },
  inverseAsync: { twinOf: "inverse" },

  determinant: {
    options: BATCH_OPTIONS,
    *task(options) {
      const onError = onErrorOf("determinant", options);
      return dynamicResult(yield* each.determinants(squareInput("determinant", this), onError));
    },
  },
  determinantAsync: { twinOf: "determinant" },

  cholesky: {
    options: BATCH_OPTIONS,
    *task(options) {
      const onError = onErrorOf("cholesky", options);
      return batchesOf({ l: yield* each.choleskyFactors(squareInput("cholesky", this), onError) });
    },
  },
  choleskyAsync: { twinOf: "cholesky" },

  qr: {
    options: MODE_OPTIONS,
    *task(options) {
      const [full, onError] = [isFull("qr", options), onErrorOf("qr", options)];
      return batchesOf(yield* each.qrFactors(batchInput("qr", this), full, onError));
    },
  },
  qrAsync: { twinOf: "qr" },

  symeig: {
    options: BATCH_OPTIONS,
    *task(options) {
      const onError = onErrorOf("symeig", options);
      return batchesOf(yield* each.eigensystems(squareInput("symeig", this), onError));
    },
  },
  symeigAsync: { twinOf: "symeig" },

  symeigvals: {
    options: BATCH_OPTIONS,
    *task(options) {
      const onError = onErrorOf("symeigvals", options);
      return new MatrixBatch(yield* each.eigenvalues(squareInput("symeigvals", this), onError));
    },
  },
  symeigvalsAsync: { twinOf: "symeigvals" },

  svd: {
    options: MODE_OPTIONS,
    *task(options) {
      const [full, onError] = [isFull("svd", options), onErrorOf("svd", options)];
      return batchesOf(yield* each.svdFactors(batchInput("svd", this), full, onError));
    },
  },
  svdAsync: { twinOf: "svd" },

  singularValues: {
    options: BATCH_OPTIONS,
    *task(options) {
      const onError = onErrorOf("singularValues", options);
      return new MatrixBatch(
        yield* each.singularValuesOf(batchInput("singularValues", this), onError),
      );
    },
  },
  singularValuesAsync: { twinOf: "singularValues" },
});
