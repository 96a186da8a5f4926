import { inspect } from "node:util";

/** The base of every error that the library throws. */
export class LinalgError extends Error {
  override readonly name: string = "LinalgError";
  /** Identifies the kind of error. Unlike the message, it never changes between releases. */
  readonly code: string = "ERR_LINALG";
  /** The member that failed, if the call was on a batch. */
  declare readonly index?: number;

  constructor(message?: string);
  constructor(message?: string, options?: ErrorOptions);
  constructor(message?: string, options?: ErrorOptions) {
    super(message, options);
    if (this.cause === undefined) carryFields(this);
  }
}

/**
 * Cloning an error, as `postMessage` does, keeps only its message, stack and cause. So an error
 * with no other cause gets one that lists its own name, code and `fields`.
 */
function carryFields(error: LinalgError, ...fields: string[]): void {
  const cause = Object.defineProperty({}, inspect.custom, { value: () => "[its fields]" });
  for (const key of ["name", "code", ...fields]) {
    Object.defineProperty(cause, key, { get: () => Reflect.get(error, key), enumerable: true });
  }
  Object.defineProperty(error, "cause", { value: cause, writable: true, configurable: true });
}

/** The shape of an operand does not suit the operation. */
export class ShapeError extends LinalgError {
  override readonly name = "ShapeError";
  override readonly code = "ERR_SHAPE";
}

/** An index is out of range, or is not an integer. */
export class IndexError extends LinalgError {
  override readonly name = "IndexError";
  override readonly code = "ERR_INDEX";
}

/** Operands differ in dtype, or a dtype lacks the operation or cannot hold a value. */
export class DTypeError extends LinalgError {
  override readonly name = "DTypeError";
  override readonly code = "ERR_DTYPE";
}

/** An argument or option has a wrong type or value. */
export class ArgumentError extends LinalgError {
  override readonly name = "ArgumentError";
  override readonly code = "ERR_ARGUMENT";
}

/** The matrix was consumed, or its buffer was detached or shrunk. */
export class MovedError extends LinalgError {
  override readonly name = "MovedError";
  override readonly code = "ERR_MOVED";
}

/** A decomposition, solver or matrix function was given NaN or Infinity. */
export class NonFiniteError extends LinalgError {
  override readonly name = "NonFiniteError";
  override readonly code = "ERR_NON_FINITE";

  constructor(
    message: string,
    /** The row of the first such element, in column-major order. */
    readonly row: number,
    /** The column of that element. */
    readonly col: number,
  ) {
    super(message);
    carryFields(this, "row", "col");
  }
}

/** The matrix is singular to working precision. */
export class SingularMatrixError extends LinalgError {
  override readonly name = "SingularMatrixError";
  override readonly code = "ERR_SINGULAR";

  constructor(
    message: string,
    /** The estimated reciprocal condition number; 0 for a zero pivot. */
    readonly rcond: number,
  ) {
    super(message);
    carryFields(this, "rcond");
  }
}

/** A matrix that must be positive definite is not. */
export class NotPositiveDefiniteError extends LinalgError {
  override readonly name = "NotPositiveDefiniteError";
  override readonly code = "ERR_NOT_POSITIVE_DEFINITE";

  constructor(
    message: string,
    /** The index, from 0, of the first pivot that is not positive. */
    readonly pivot: number,
  ) {
    super(message);
    carryFields(this, "pivot");
  }
}

/** An iteration did not converge. */
export class ConvergenceError extends LinalgError {
  override readonly name = "ConvergenceError";
  override readonly code = "ERR_CONVERGENCE";

  constructor(
    message: string,
    /** The routine that gave up. */
    readonly routine: string,
    /** That routine's `info`. */
    readonly info: number,
  ) {
    super(message);
    carryFields(this, "routine", "info");
  }
}

/** A size exceeds the memory, LAPACK's 32-bit integers or a limit that the caller set. */
export class LimitError extends LinalgError {
  override readonly name = "LimitError";
  override readonly code = "ERR_LIMIT";
}

/** A file or text is malformed or ambiguous. */
export class ParseError extends LinalgError {
  override readonly name = "ParseError";
  override readonly code = "ERR_PARSE";

  constructor(
    message: string,
    /** The line, from 1, where the input has lines. */
    readonly line?: number,
    /** The column within that line, from 1. */
    readonly column?: number,
    /** The file's path, where the input came from one. */
    readonly file?: string,
  ) {
    super(message);
    carryFields(this, "line", "column", "file");
  }
}

/** The native addon cannot be loaded or used. */
export class BackendError extends LinalgError {
  override readonly name = "BackendError";
  override readonly code = "ERR_BACKEND";
}
