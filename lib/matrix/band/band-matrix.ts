/** Square matrices that store only a band of diagonals. */
import { inspect } from "node:util";
import { checkCall, keysOf } from "../../core/calls.js";
import { checkIndex } from "../../core/checks.js";
import type { Float, RealOf, Scalar, ScalarInput } from "../../core/dtype.js";
import { readElement, zeroOf } from "../../core/elements.js";
import { ArgumentError } from "../../core/errors.js";
import { Handle } from "../../core/handle.js";
import type { Permutation } from "../../core/permutation.js";
import { revealValue } from "../../core/tools.js";
import { describeInstances } from "../../core/wording.js";
import { bandTimes, denseOf } from "../../linalg/band/band.js";
import { bandEigenvalues } from "../../linalg/band/eigenvalues.js";
import { factorBand, solveBand, triangleOfBand } from "../../linalg/band/factorization.js";
import { runSync } from "../../native/task.js";
import type { Band } from "../../seam/band.js";
import { type Matrix, MatrixView, type Operand } from "../classes.js";
import type { Columns } from "../construct/values.js";
import { type AsyncOptions, defineMethods } from "../define.js";
import { conformingInput } from "../factorizations/inputs.js";
import { defineResult, type Wrap, wrapperLike } from "../factorizations/result.js";
import { permutation, SQUARE_METHODS, type SquareState } from "../factorizations/square.js";
import type { SquareFactorization } from "../factorizations/square-types.js";
import { dynamicResult } from "../handles.js";
import { SOLVE_OPTIONS, type SolveOptions, solveRequest } from "../methods/solve.js";
import {
  bandFromJson,
  type BandMatrixJSON,
  bandToJson,
  fromDense,
  fromDiagonals,
} from "./construct.js";

/** Options of `BandMatrix.fromDiagonals`. */
export interface BandOptions<T extends Float = Float> {
  /** By default that of the diagonals if they are vectors, and else "float64". */
  dtype?: T;
}

/** P A = L U for a BandMatrix. L is no band once its rows are permuted, and is not given out. */
export interface BandLu<T extends Float = "float64"> extends SquareFactorization<T> {
  /** Upper triangular, with as many diagonals as A has. */
  readonly u: BandMatrix<T>;
  /** P. */
  readonly permutation: Permutation;
}

/** A = L Lᴴ for a BandMatrix. */
export interface BandCholesky<T extends Float = "float64"> extends SquareFactorization<T> {
  /** Lower triangular, with a positive diagonal and A's lower width. */
  readonly l: BandMatrix<T>;
}

const BAND_OPTIONS = keysOf<BandOptions>({ dtype: true });

/** `structuredClone` refuses a symbol, and quotes it. */
const UNCLONEABLE = Symbol("a BandMatrix: send its toJSON(), which fromJSON restores");

let bandIn: (matrix: BandMatrix<Float>) => Band;
let matrixOf: (band: Band) => BandMatrix<Float>;

/** A square matrix that never changes, and stores only the diagonals of its band. */
export class BandMatrix<T extends Float = "float64"> {
  /** @internal */
  readonly uncloneable: symbol = UNCLONEABLE;
  readonly #band: Band;

  private constructor(band: Band) {
    if (!((band as Band | undefined)?.diagonals instanceof Handle)) {
      const remedy = "BandMatrix.fromDiagonals or BandMatrix.from";
      throw new ArgumentError(`a BandMatrix cannot be made with new; use ${remedy}`);
    }
    this.#band = band;
  }

  static {
    bandIn = (matrix) => matrix.#band;
    matrixOf = (band) => new BandMatrix(band);
  }

  /**
   * A copy of these diagonals, with zeros between them. The one at offset k holds the n − |k|
   * elements (i, i + k), and so lies above the main one if k is positive.
   */
  static fromDiagonals<T extends Float = "float64">(
    diagonals: readonly (ArrayLike<ScalarInput<NoInfer<T>>> | Operand<T>)[],
    offsets: ArrayLike<number>,
    options?: BandOptions<T>,
  ): BandMatrix<T> {
    const operation = "BandMatrix.fromDiagonals";
    checkCall(operation, arguments, 3, BAND_OPTIONS);
    return new BandMatrix(fromDiagonals(operation, diagonals, offsets, options));
  }

  /** A copy of a square matrix's main diagonal, `lower` beneath it and `upper` above. It reads no others. */
  static from<T extends Float>(matrix: Operand<T>, lower: number, upper: number): BandMatrix<T> {
    checkCall("BandMatrix.from", arguments, 3);
    return new BandMatrix(fromDense("BandMatrix.from", matrix, lower, upper));
  }

  /** Reads what `JSON.stringify` wrote, as text or parsed. */
  static fromJSON<T extends Float = "float64">(json: string | BandMatrixJSON<T>): BandMatrix<T> {
    checkCall("fromJSON", arguments, 1);
    return new BandMatrix(bandFromJson(json));
  }

  /** The element type. */
  get dtype(): T {
    return this.#band.diagonals.type.name as T;
  }

  /** The order. */
  get nrows(): number {
    return this.#band.diagonals.nrows;
  }

  /** The order. */
  get ncols(): number {
    return this.nrows;
  }

  /** The number of diagonals beneath the main one. */
  get lower(): number {
    return this.#band.lower;
  }

  /** The number of diagonals above the main one. */
  get upper(): number {
    return this.#band.upper;
  }

  /** The element in row i and column j; 0 outside the band. */
  get(i: number, j: number): Scalar<T> {
    checkCall("get", arguments, 2);
    const { diagonals, lower, upper } = this.#band;
    const n = diagonals.nrows;
    const depth = checkIndex("get", "the row", i, n) - checkIndex("get", "the column", j, n);
    if (depth > lower || -depth > upper) return zeroOf(diagonals.type) as Scalar<T>;
    return readElement(diagonals, j, upper + depth) as Scalar<T>;
  }

  /** A dense copy, of n² elements. */
  toDMatrix(): Matrix<T> {
    checkCall("toDMatrix", arguments, 0);
    return dynamicResult(denseOf(this.#band)) as Matrix<T>;
  }

  /** What `JSON.stringify` writes. */
  toJSON(): BandMatrixJSON<T> {
    checkCall("toJSON", arguments, 1);
    return bandToJson(this.#band) as BandMatrixJSON<T>;
  }

  /** @internal */
  get [Symbol.toStringTag](): string | undefined {
    return #band in this ? revealValue(this, () => this.toJSON()) : undefined;
  }

  /** @internal */
  [inspect.custom](): string {
    const { nrows: n, dtype, lower, upper } = this;
    return `BandMatrix ${n}×${n} ${dtype}, lower ${lower}, upper ${upper}`;
  }
}

export interface BandMatrix<T extends Float> {
  /** The dense product A M, as by BLAS's gbmv. */
  matmul<R extends number, K extends number>(m: Columns<T, R, K>): Matrix<T, R, K>;
  /** {@link matmul} off the JavaScript thread. */
  matmulAsync<R extends number, K extends number>(
    m: Columns<T, R, K>,
    options?: AsyncOptions,
  ): Promise<Matrix<T, R, K>>;
  /**
   * The solution X of A X = B, with the options, checks and errors of a dense `solve`, in time and
   * memory linear in n. By LU with partial pivoting (LAPACK's gbtrf and gbtrs), or by {@link cholesky}.
   */
  solve<R extends number, K extends number>(
    b: Columns<T, R, K>,
    options?: SolveOptions,
  ): Matrix<T, R, K>;
  /** {@link solve} off the JavaScript thread. */
  solveAsync<R extends number, K extends number>(
    b: Columns<T, R, K>,
    options?: SolveOptions & AsyncOptions,
  ): Promise<Matrix<T, R, K>>;
  /** LU with partial pivoting: LAPACK's gbtrf. */
  lu(): BandLu<T>;
  /** {@link lu} off the JavaScript thread. */
  luAsync(options?: AsyncOptions): Promise<BandLu<T>>;
  /** A = L Lᴴ, from the lower half of a positive definite A: LAPACK's pbtrf. */
  cholesky(): BandCholesky<T>;
  /** {@link cholesky} off the JavaScript thread. */
  choleskyAsync(options?: AsyncOptions): Promise<BandCholesky<T>>;
  /**
   * The eigenvalues, ascending, from the lower half of a Hermitian A: LAPACK's sbtrd and sterf. Its memory is
   * linear in n, and its time quadratic.
   */
  symeigvals(): Matrix<RealOf<T>, number, 1>;
  /** {@link symeigvals} off the JavaScript thread. */
  symeigvalsAsync(options?: AsyncOptions): Promise<Matrix<RealOf<T>, number, 1>>;
}

describeInstances(BandMatrix, "a BandMatrix (use its toDMatrix())");

const triangle = ({ factorization }: SquareState): unknown =>
  matrixOf(runSync(triangleOfBand(factorization.factors)));

const luResult = defineResult<SquareState>("BandLu", {
  parts: { u: triangle, permutation },
  methods: SQUARE_METHODS,
});

const choleskyResult = defineResult<SquareState>("BandCholesky", {
  parts: { l: triangle },
  methods: SQUARE_METHODS,
});

/** A result has the shape of the dense operand, and so its class. */
const wrapperFor = (operand: unknown): Wrap =>
  operand instanceof MatrixView ? wrapperLike(operand) : dynamicResult;

defineMethods<BandMatrix<Float>>(BandMatrix, {
  matmul: {
    *task(operand) {
      const a = bandIn(this);
      const x = conformingInput("matmul", "the operand", operand, a.diagonals);
      return wrapperFor(operand)(yield* bandTimes(a, x));
    },
  },
  matmulAsync: { twinOf: "matmul" },

  solve: {
    options: SOLVE_OPTIONS,
    *task(rhs, options) {
      const { assume, check } = solveRequest(options);
      const a = bandIn(this);
      const b = conformingInput("solve", "b", rhs, a.diagonals);
      return wrapperFor(rhs)(yield* solveBand(a, b, assume, check));
    },
  },
  solveAsync: { twinOf: "solve" },

  lu: {
    *task() {
      const factorization = yield* factorBand("lu", bandIn(this));
      return luResult({ factorization, wrap: dynamicResult });
    },
  },
  luAsync: { twinOf: "lu" },

  cholesky: {
    *task() {
      const factorization = yield* factorBand("cholesky", bandIn(this));
      return choleskyResult({ factorization, wrap: dynamicResult });
    },
  },
  choleskyAsync: { twinOf: "cholesky" },

  symeigvals: {
    *task() {
      return dynamicResult(yield* bandEigenvalues(bandIn(this)));
    },
  },
  symeigvalsAsync: { twinOf: "symeigvals" },
});
