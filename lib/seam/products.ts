/** Floating products. */
import type { Complex } from "../core/complex.js";
import type { Handle } from "../core/handle.js";
import type { Task } from "../native/task.js";

/** C ← alpha A B + beta C. No matrix is empty, alpha is not 0, and C is not read if beta is. */
export type Multiplication<Result> = (
  a: Handle,
  b: Handle,
  c: Handle,
  alpha: Complex | number,
  beta: Complex | number,
) => Result;

/** The arithmetic of floating products. */
export interface Products {
  /**
   * A B in `c`, or else in a new matrix, if all are of a form that needs no other check. Not for an
   * asynchronous task.
   */
  productAtOnce(a: Handle, b: Handle, c?: Handle): Handle | undefined;
  /** Does a product that is too small for the addon, and says so. C may be any writable view. */
  multiplyAtOnce: Multiplication<boolean>;
  /** For a column-major C that overlaps neither operand. */
  multiply: Multiplication<Task<void>>;
  /** `multiply` on this thread. */
  multiplyNow: Multiplication<void>;
  /** xᴴ y, for two columns. */
  dot(x: Handle, y: Handle): Complex | number;
}
