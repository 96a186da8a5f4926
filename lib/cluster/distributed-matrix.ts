/** The public class, whose methods check their arguments on every process and delegate. */
import { inspect } from "node:util";
import { keysOf } from "../core/calls.js";
import { checkAlive, checkFloat, checkIndex, checkSameType } from "../core/checks.js";
import { type Complex, imagPart, isComplex, realPart } from "../core/complex.js";
import type { Float, RealOf, ScalarInput } from "../core/dtype.js";
import { toScalar } from "../core/elements.js";
import { ArgumentError } from "../core/errors.js";
import { type Handle, numbersOf } from "../core/handle.js";
import { argumentError, choiceOption, flagOption, toleranceOption } from "../core/options.js";
import { describeInstances, shapeText } from "../core/wording.js";
import { pathOf } from "../io/formats.js";
import { Reading } from "../io/reading.js";
import { MatrixView, MatrixViewMut } from "../matrix/classes.js";
import { functionOf, readFunction } from "../matrix/construct/values.js";
import { dynamicResult, handleOf } from "../matrix/handles.js";
import type { DMatrix, NormKind, SolveOptions } from "../matrix/index.js";
import { disposeMatrix, HELD } from "../matrix/ownership.js";
import { uninitialized, zeros } from "../native/memory.js";
import { agreedPart, checkRightSide, checkShapes, checkSquare, optionsAfter } from "./arguments.js";
import { agreeOn, callNumber, collective, valuesOfAll } from "./collective.js";
import { type Grid, nameOfGrid } from "./grid.js";
import { lstsq } from "./linalg/lstsq.js";
import { normOf } from "./linalg/measures.js";
import { productOf, transposeOf } from "./linalg/products.js";
import { lastingCholesky, solve } from "./linalg/solve.js";
import { svd, symeig } from "./linalg/spectral.js";
import { checkFinite, scale } from "./linalg/working-copy.js";
import { readPart, writePart } from "./npy.js";
import { Part } from "./part.js";
import { gather, scatter } from "./whole.js";

/** Options of the functions that make a DistributedMatrix. */
export interface DistributedOptions<T extends Float = Float> {
  /** The element type. By default float64, or that of the file. */
  dtype?: T;
}

/** A = L Lᴴ. */
export interface DistributedCholesky<T extends Float = "float64"> {
  /** Lower triangular. A copy, made on first use without the other processes. */
  readonly l: DistributedMatrix<T>;
  /** The solution X of A X = B. Throws as {@link DistributedMatrix.solve} does. */
  solve(b: DistributedMatrix<T>, options?: { checkCondition?: boolean }): DistributedMatrix<T>;
}

/** The shortest X that minimizes ‖A X − B‖. */
export interface DistributedLstsq<T extends Float = "float64"> {
  /** The solution. */
  readonly x: DistributedMatrix<T>;
  /** The rank that A was taken to have. */
  readonly rank: number;
  /** The 2-norm of each column of B − A X, as a column on every process. */
  readonly residualNorms: DMatrix<RealOf<T>>;
}

/** A V = V diag(λ). */
export interface DistributedSymEig<T extends Float = "float64"> {
  /** Ascending, as a column on every process. */
  readonly eigvals: DMatrix<RealOf<T>>;
  /** Orthonormal columns. */
  readonly eigvecs: DistributedMatrix<T>;
}

/** A = U diag(s) Vᴴ, with k = min(m, n). */
export interface DistributedSvd<T extends Float = "float64"> {
  /** m×k, with orthonormal columns. */
  readonly u: DistributedMatrix<T>;
  /** Descending, as a column on every process. */
  readonly s: DMatrix<RealOf<T>>;
  /** n×k, with orthonormal columns. */
  readonly v: DistributedMatrix<T>;
}

const MAKING = keysOf<DistributedOptions>({ dtype: true });
const SOLVING = keysOf<SolveOptions>({ assume: true, checkCondition: true });
const NORMS = ["fro", "max", "one", "inf", "two", "nuclear"] as const;
const ASSUMPTIONS = ["general", "hermitian", "positive-definite"] as const;

function ordinary<T extends Float>(handle: Handle): DMatrix<T> {
  return dynamicResult(handle) as DMatrix<T>;
}

/**
 * A matrix whose square blocks are dealt out in turn over the rows and columns of a {@link Grid}.
 * Every function and method is collective, unless its comment says otherwise: all processes must
 * call it with the same arguments, and all get the same error.
 */
export class DistributedMatrix<T extends Float = "float64"> {
  /** The processes that hold it. */
  readonly grid: Grid;
  readonly #part: Part;
  /** Owns the storage, so that `scope` and `dispose` treat it as any other matrix's. */
  readonly #owner: DMatrix<T>;
  /** The same on every process, and different for each matrix. */
  readonly #name: string;

  private constructor(grid: Grid, part: Part, origin = `${callNumber()}`) {
    if (!(part instanceof Part)) {
      throw new ArgumentError("a DistributedMatrix comes from fromFn, zeros, scatter or readNpy");
    }
    this.grid = grid;
    this.#part = part;
    this.#owner = ordinary(part.local);
    this.#name = `the ${shapeText(part)} ${part.type.name} matrix of call ${origin}`;
    Object.freeze(this);
  }

  /** A matrix of zeros. */
  static zeros<T extends Float = "float64">(
    grid: Grid,
    nrows: number,
    ncols: number,
    options?: DistributedOptions<T>,
  ): DistributedMatrix<T>;
  static zeros(grid: Grid, nrows: number, ncols: number): DistributedMatrix<Float> {
    return collective("zeros", () => {
      const { dtype } = optionsAfter("zeros", arguments, 3, MAKING);
      return new DistributedMatrix(grid, agreedPart("zeros", grid, nrows, ncols, dtype, zeros));
    });
  }

  /** The matrix of `element(i, j)`, which each process calls for its own elements only. */
  static fromFn<T extends Float = "float64">(
    grid: Grid,
    nrows: number,
    ncols: number,
    element: (i: number, j: number) => ScalarInput<NoInfer<T>>,
    options?: DistributedOptions<T>,
  ): DistributedMatrix<T>;
  static fromFn(
    grid: Grid,
    nrows: number,
    ncols: number,
    element: unknown,
  ): DistributedMatrix<Float> {
    return collective("fromFn", () => {
      const { dtype } = optionsAfter("fromFn", arguments, 4, MAKING);
      const callback = functionOf("fromFn", element);
      const part = agreedPart("fromFn", grid, nrows, ncols, dtype, uninitialized);
      part.forEachBlock(part.local, (block, top, left) =>
        readFunction("fromFn", callback, block, top, left),
      );
      return new DistributedMatrix(grid, part);
    });
  }

  /** Deals out the matrix or view that process 0 gives. The others may give anything. */
  static scatter<T extends Float = "float64">(
    grid: Grid,
    m?: MatrixView<T> | null,
  ): DistributedMatrix<T> {
    return collective("scatter", () => {
      optionsAfter("scatter", arguments, 2);
      agreeOn(nameOfGrid("scatter", grid));
      const whole = grid.rank === 0 ? handleOf("scatter", m, "m on process 0") : undefined;
      if (whole) checkFloat("scatter", whole);
      const [layout] = valuesOfAll(whole && ([whole.nrows, whole.ncols, whole.type.name] as const));
      const part = agreedPart("scatter", grid, ...layout!, uninitialized);
      scatter(whole, part);
      return new DistributedMatrix<T>(grid, part);
    });
  }

  /** Reads a .npy file of either order, which all processes must see. Each reads its own part. */
  static readNpy<T extends Float = "float64">(
    grid: Grid,
    path: string | URL,
    options?: DistributedOptions<T>,
  ): DistributedMatrix<T>;
  static readNpy(grid: Grid, path: string | URL): DistributedMatrix<Float> {
    return collective("readNpy", () => {
      const { dtype } = optionsAfter("readNpy", arguments, 2, MAKING);
      const reading = new Reading("readNpy", { dtype }, pathOf("readNpy", path));
      agreeOn(nameOfGrid("readNpy", grid), reading.file, reading.type?.name);
      return new DistributedMatrix(grid, readPart(reading, grid.blockSize));
    });
  }

  /** The element type. */
  get dtype(): T {
    return this.#part.type.name as T;
  }

  /** The number of rows of the whole matrix. */
  get nrows(): number {
    return this.#part.nrows;
  }

  /** The number of columns of the whole matrix. */
  get ncols(): number {
    return this.#part.ncols;
  }

  /** This process's elements, as a writable view, which may be empty. Not collective. */
  get local(): MatrixViewMut<T> {
    checkAlive("local", this.#part.local);
    return new MatrixViewMut<T>(this.#part.local, false);
  }

  /** The row of the whole matrix that row i of `local` belongs to. Not collective. */
  globalRow(i: number): number {
    const { rows } = this.#part;
    return rows.globalOf(checkIndex("globalRow", "i", i, rows.count));
  }

  /** The column of the whole matrix that column j of `local` belongs to. Not collective. */
  globalCol(j: number): number {
    const { cols } = this.#part;
    return cols.globalOf(checkIndex("globalCol", "j", j, cols.count));
  }

  /** Gives this process's storage back at once. Later use throws MovedError. Not collective. */
  dispose(): void {
    disposeMatrix(this.#owner);
  }

  /** @internal */
  [HELD](): unknown[] {
    return [this.#owner];
  }

  /** @internal */
  [inspect.custom](): string {
    const { nrows, ncols } = this.grid;
    return `DistributedMatrix ${shapeText(this)} ${this.dtype} on ${nrows}×${ncols} processes`;
  }

  /** The whole matrix, on every process. */
  gather(): DMatrix<T> {
    return this.#unary("gather", arguments, (a) => ordinary(gather(a)));
  }

  /** Replaces a .npy file, or leaves it whole. Each process writes its own part. */
  writeNpy(path: string | URL): void {
    collective("writeNpy", () => {
      optionsAfter("writeNpy", arguments, 1);
      const file = pathOf("writeNpy", path);
      writePart("writeNpy", this.#agreed("writeNpy", file), file);
    });
  }

  /** The sum with a matrix of the same shape, or with a scalar. */
  add(b: DistributedMatrix<T> | ScalarInput<T>): DistributedMatrix<T> {
    return this.#elementwise("add", arguments, b);
  }

  /** The difference from a matrix of the same shape, or from a scalar. */
  sub(b: DistributedMatrix<T> | ScalarInput<T>): DistributedMatrix<T> {
    return this.#elementwise("sub", arguments, b);
  }

  /** A norm, "fro" by default, with no spurious overflow or underflow. NaN if an element is. */
  norm(kind?: NormKind): number {
    return collective("norm", () => {
      optionsAfter("norm", arguments, 1);
      const choice = choiceOption("norm", "kind", kind, NORMS);
      const a = this.#agreed("norm", choice);
      if (choice !== "two" && choice !== "nuclear") return normOf(a, choice);
      const largest = normOf(a, "max");
      if (largest === 0 || !Number.isFinite(largest)) return largest;
      const values = numbersOf(svd("norm", a, "none").s);
      return choice === "two" ? values[0] : values.reduce((sum, value) => sum + value, 0);
    });
  }

  /** The transpose. */
  transpose(): DistributedMatrix<T> {
    return this.#unary("transpose", arguments, (a) => this.#of(transposeOf(a, "T", uninitialized)));
  }

  /** The conjugate transpose. */
  adjoint(): DistributedMatrix<T> {
    return this.#unary("adjoint", arguments, (a) => this.#of(transposeOf(a, "C", uninitialized)));
  }

  /** The matrix product, by `p?gemm`. */
  matmul(b: DistributedMatrix<T>): DistributedMatrix<T> {
    return collective("matmul", () => {
      optionsAfter("matmul", arguments, 1);
      const [left, right] = this.#agreedPair("matmul", b);
      checkShapes("matmul", left.ncols === right.nrows, "shapes m×k and k×n", left, right);
      return this.#of(productOf(left, "N", right, uninitialized));
    });
  }

  /**
   * The solution X of A X = B, by `p?getrf` or, if A is assumed positive definite, `p?potrf`. As on
   * one machine, a badly scaled A is equilibrated, and a singular one throws SingularMatrixError.
   */
  solve(b: DistributedMatrix<T>, options?: SolveOptions): DistributedMatrix<T>;
  solve(b: DistributedMatrix<T>): DistributedMatrix<T> {
    return collective("solve", () => {
      const options = optionsAfter("solve", arguments, 1, SOLVING);
      const assume = choiceOption("solve", "assume", options.assume, ASSUMPTIONS);
      const check = flagOption("solve", "checkCondition", options.checkCondition, true);
      const [a, right] = this.#agreedPair("solve", b, assume, check);
      checkSquare("solve", a);
      checkRightSide("solve", a, right);
      return this.#of(solve(a, right, assume, check));
    });
  }

  /** A = L Lᴴ, from the lower triangle, by `p?potrf`. Throws NotPositiveDefiniteError. */
  cholesky(): DistributedCholesky<T> {
    return this.#unary("cholesky", arguments, (a) => {
      checkSquare("cholesky", a);
      return DistributedMatrix.#choleskyOf<T>(this.grid, a);
    });
  }

  /**
   * The shortest X that minimizes ‖A X − B‖, by `p?geqrf`, and `p?gesvd` if the rank is in doubt.
   * With A's columns at unit length, singular values up to `rcond` times the largest count as zero.
   */
  lstsq(b: DistributedMatrix<T>, options?: { rcond?: number }): DistributedLstsq<T>;
  lstsq(b: DistributedMatrix<T>): DistributedLstsq<T> {
    return collective("lstsq", () => {
      const options = optionsAfter("lstsq", arguments, 1, ["rcond"]);
      const rcond = toleranceOption("lstsq", "rcond", options.rcond);
      const [a, right] = this.#agreedPair("lstsq", b, rcond);
      checkRightSide("lstsq", a, right);
      const { x, rank, residualNorms } = lstsq(a, right, rcond);
      return { x: this.#of(x), rank, residualNorms: ordinary(residualNorms) };
    });
  }

  /** The eigenvalues and vectors of a Hermitian matrix, from its lower triangle, by `p?syevd`. */
  symeig(): DistributedSymEig<T> {
    return this.#unary("symeig", arguments, (a) => {
      checkSquare("symeig", a);
      const { values, vectors } = symeig(a);
      return { eigvals: ordinary(values), eigvecs: this.#of(vectors) };
    });
  }

  /** The thin singular value decomposition, by `p?gesvd`. */
  svd(): DistributedSvd<T> {
    return this.#unary("svd", arguments, (a) => {
      const { u, s, v } = svd("svd", a, "both");
      const right = new DistributedMatrix<T>(this.grid, v, `${callNumber()}, second`);
      return { u: this.#of(u), s: ordinary(s), v: right };
    });
  }

  /** The singular values alone, descending, as a column on every process. */
  singularValues(): DMatrix<RealOf<T>> {
    const operation = "singularValues";
    return this.#unary(operation, arguments, (a) => ordinary(svd(operation, a, "none").s));
  }

  /** The result of the call in progress. */
  #of(part: Part): DistributedMatrix<T> {
    return new DistributedMatrix<T>(this.grid, part);
  }

  /** Its part, once all processes are known to mean this matrix, and the same `details`. */
  #agreed(operation: string, ...details: unknown[]): Part {
    nameOfGrid(operation, this.grid);
    checkAlive(operation, this.#part.local);
    agreeOn(this.#name, ...details);
    return this.#part;
  }

  /** Throws unless B can be used with matrices like A on that grid. */
  static #checkOperand(
    operation: string,
    grid: Grid,
    a: Part,
    b: unknown,
  ): DistributedMatrix<Float> {
    if (typeof b !== "object" || b === null || !(#part in b)) {
      throw argumentError(operation, "b", "a DistributedMatrix, such as scatter gives", b);
    }
    if (b.grid !== grid) throw new ArgumentError(`${operation}: the matrices are on two grids`);
    checkAlive(operation, b.#part.local);
    checkSameType(operation, a.local, b.#part.local);
    return b as DistributedMatrix<Float>;
  }

  #agreedPair(operation: string, b: unknown, ...details: unknown[]): [Part, Part] {
    const other = DistributedMatrix.#checkOperand(operation, this.grid, this.#part, b);
    return [this.#agreed(operation, other.#name, ...details), other.#part];
  }

  #unary<Result>(operation: string, args: IArguments, body: (a: Part) => Result): Result {
    return collective(operation, () => {
      optionsAfter(operation, args, 0);
      return body(this.#agreed(operation));
    });
  }

  #elementwise(operation: "add" | "sub", args: IArguments, b: unknown): DistributedMatrix<T> {
    return collective(operation, () => {
      optionsAfter(operation, args, 1);
      let operand: unknown;
      if (typeof b === "number" || isComplex(b)) {
        const value = (operand = toScalar(operation, this.#part.type, b) as Complex | number);
        this.#agreed(operation, realPart(value), imagPart(value));
      } else {
        const [a, other] = this.#agreedPair(operation, b);
        checkShapes(operation, shapeText(a) === shapeText(other), "equal shapes", a, other);
        operand = new MatrixView(other.local, false);
      }
      const result = this.#of(this.#part.copy(uninitialized));
      (result.local as MatrixViewMut<Float>)[`${operation}Assign`](operand as number);
      return result;
    });
  }

  /** Static, so that the result does not keep A alive. */
  static #choleskyOf<T extends Float>(grid: Grid, a: Part): DistributedCholesky<T> {
    const factorization = lastingCholesky(a);
    const { matrix, exponent } = factorization.factors;
    const origin = `${callNumber()}`;
    let l: DistributedMatrix<T> | undefined;
    const result: DistributedCholesky<T> = {
      get l() {
        if (l) return l;
        const part = matrix.copy(uninitialized);
        scale(part, -exponent / 2);
        return (l = new DistributedMatrix<T>(grid, part, origin));
      },
      solve(b) {
        return collective("solve", () => {
          const options = optionsAfter("solve", arguments, 1, ["checkCondition"]);
          const check = flagOption("solve", "checkCondition", options.checkCondition, true);
          const other = DistributedMatrix.#checkOperand("solve", grid, matrix, b);
          const right = other.#agreed("solve", `the factors of call ${origin}`, check);
          checkRightSide("solve", matrix, right);
          checkFinite("solve", right);
          return new DistributedMatrix<T>(grid, factorization.solve("solve", right, check));
        });
      },
    };
    return Object.defineProperty(result, HELD, { value: () => [l] });
  }
}

describeInstances(DistributedMatrix, "a DistributedMatrix (gather it, or use its local part)");
