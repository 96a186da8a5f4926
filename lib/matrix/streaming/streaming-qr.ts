/** Least squares over rows that are never in memory together. */
import { inspect } from "node:util";
import { checkCall, keysOf } from "../../core/calls.js";
import { checkFloat, checkSameType } from "../../core/checks.js";
import { type Float, type ScalarInput, typeNamed } from "../../core/dtype.js";
import { ArgumentError, ShapeError } from "../../core/errors.js";
import { argumentError, optionsOf, toleranceOption } from "../../core/options.js";
import { checkExtent } from "../../core/raw-parts.js";
import { revealValue } from "../../core/tools.js";
import { describeInstances, expected } from "../../core/wording.js";
import { fitRows } from "../../linalg/least-squares/ridge.js";
import { RowStream } from "../../linalg/least-squares/streaming.js";
import { defaultRcond } from "../../linalg/lstsq.js";
import { runSync } from "../../native/task.js";
import type { Matrix, Operand } from "../classes.js";
import type { Columns } from "../construct/values.js";
import { type AsyncOptions, defineMethods } from "../define.js";
import { conformingInput, ridgeOf } from "../factorizations/inputs.js";
import type { Lstsq } from "../factorizations/orthogonal-types.js";
import { dynamicResult } from "../handles.js";
import { streamFromJson, type StreamingQrJSON, streamToJson } from "./json.js";

/** Options of `new StreamingQr`. */
export interface StreamingQrOptions<T extends Float = Float> {
  /** That of every row; "float64" by default. */
  dtype?: T;
}

/** Options of a StreamingQr's `solve`. */
export interface StreamingSolveOptions {
  /** As for `lstsq`, with the default of a matrix of all the rows. */
  rcond?: number;
  /** Adds this times ‖X‖² to what is minimized. */
  ridge?: number;
}

const OPTIONS = keysOf<StreamingQrOptions>({ dtype: true });

/** `structuredClone` refuses a symbol, and quotes it. */
const UNCLONEABLE = Symbol("a StreamingQr: send its toJSON(), which fromJSON restores");

let streamOf: (operation: string, value: unknown) => RowStream;

/**
 * Solves least squares over rows that are never in memory together, by Householder QR of blocks of
 * them (TSQR). Its memory is in proportion to ncols², however many rows come.
 */
export class StreamingQr<T extends Float = "float64"> {
  /** @internal */
  readonly uncloneable: symbol = UNCLONEABLE;
  #stream: RowStream;

  /** Begins with no rows, of `ncols` columns. */
  constructor(ncols: number, options?: StreamingQrOptions<T>) {
    const operation = "StreamingQr";
    checkCall(operation, arguments, 2, OPTIONS);
    const type = typeNamed(operation, optionsOf(operation, options).dtype);
    this.#stream = new RowStream(type, checkExtent(operation, "ncols", ncols));
    checkFloat(operation, this.#stream.like);
  }

  static {
    streamOf = (operation, value) => {
      if (typeof value === "object" && value !== null && #stream in value) return value.#stream;
      throw argumentError(operation, "the operand", "a StreamingQr", value);
    };
  }

  /** Reads what `JSON.stringify` wrote, as text or parsed. Throws ParseError for anything else. */
  static fromJSON<T extends Float = "float64">(json: string | StreamingQrJSON<T>): StreamingQr<T> {
    checkCall("fromJSON", arguments, 1);
    const restored = new StreamingQr<T>(0);
    restored.#stream = streamFromJson(json);
    return restored;
  }

  /** The element type. */
  get dtype(): T {
    return this.#stream.like.type.name as T;
  }

  /** The number of rows so far. */
  get nrows(): number {
    return this.#stream.nrows;
  }

  /** The number of columns. */
  get ncols(): number {
    return this.#stream.like.ncols;
  }

  /** A copy of the upper triangular R, ncols×ncols, with Rᴴ R = Aᴴ A and a diagonal from 0 up. */
  get r(): Matrix<T> {
    return dynamicResult(runSync(this.#stream.triangle())) as Matrix<T>;
  }

  /** What `JSON.stringify` writes. Its size does not grow with the rows. */
  toJSON(): StreamingQrJSON<T> {
    checkCall("toJSON", arguments, 1);
    return streamToJson(this.#stream) as StreamingQrJSON<T>;
  }

  /** @internal */
  get [Symbol.toStringTag](): string | undefined {
    return #stream in this ? revealValue(this, () => this.toJSON()) : undefined;
  }

  /** @internal */
  [inspect.custom](): string {
    return `StreamingQr ${this.nrows}×${this.ncols} ${this.dtype}`;
  }
}

export interface StreamingQr<T extends Float> {
  /**
   * Adds rows of A, and those of B, which must come with all of them or none. An array for `a` is
   * one row, and for `b` one column.
   */
  push<R extends number>(
    a: Operand<T, R> | ArrayLike<ScalarInput<T>>,
    b?: Columns<T, NoInfer<R>, number>,
  ): this;
  /** {@link push} off the JavaScript thread. The rows count once it has resolved. */
  pushAsync<R extends number>(
    a: Operand<T, R> | ArrayLike<ScalarInput<T>>,
    b?: Columns<T, NoInfer<R>, number>,
    options?: AsyncOptions,
  ): Promise<this>;
  /** Adds the rows of another, which stays as it is. */
  merge(other: StreamingQr<T>): this;
  /** {@link merge} off the JavaScript thread. */
  mergeAsync(other: StreamingQr<T>, options?: AsyncOptions): Promise<this>;
  /** What `lstsq` gives for all the rows so far. More may follow. */
  solve(options?: StreamingSolveOptions): Lstsq<T>;
  /** {@link solve} off the JavaScript thread. */
  solveAsync(options?: StreamingSolveOptions & AsyncOptions): Promise<Lstsq<T>>;
}

describeInstances(StreamingQr, "a StreamingQr");

defineMethods(StreamingQr, {
  push: {
    *task(rows, rhs) {
      const stream = streamOf("push", this);
      const { like } = stream;
      const a = conformingInput("push", "a", rows, like, like.ncols, "columns");
      yield* stream.push(a, rhs === undefined ? rhs : conformingInput("push", "b", rhs, a));
      return this;
    },
  },
  pushAsync: { twinOf: "push" },

  merge: {
    *task(operand) {
      const [stream, other] = [streamOf("merge", this), streamOf("merge", operand)];
      checkSameType("merge", stream.like, other.like);
      const [own, given] = [stream.like.ncols, other.like.ncols];
      if (own !== given) throw new ShapeError(expected("merge", `${own} columns`, `${given}`));
      yield* stream.merge(other);
      return this;
    },
  },
  mergeAsync: { twinOf: "merge" },

  solve: {
    options: keysOf<StreamingSolveOptions>({ rcond: true, ridge: true }),
    *task(options) {
      const given = toleranceOption("solve", "rcond", optionsOf("solve", options).rcond);
      const ridge = ridgeOf("solve", options);
      const stream = streamOf("solve", this);
      const { nrows, nrhs, like } = stream;
      if (nrhs === undefined) {
        throw new ArgumentError("solve: there is no right side; give push a b with its rows");
      }
      const rcond = given ?? defaultRcond({ nrows, ncols: like.ncols, type: like.type });
      const rows = yield* stream.summary("solve");
      const { x, rank, residualNorms } = yield* fitRows("solve", rows, { rcond, ridge });
      return { x: dynamicResult(x), rank, residualNorms: dynamicResult(residualNorms) };
    },
  },
  solveAsync: { twinOf: "solve" },
});
