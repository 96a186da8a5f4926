/** Elementwise formulas, as graphs of operations over handles and scalars. */
import type { Scalar } from "../../core/dtype.js";
import type { Handle } from "../../core/handle.js";
import type { Operation } from "./operations.js";

/**
 * What an operation applies to.
 * - A handle has the result's dtype, or the real dtype of a complex result. It has the result's
 *   shape, except that a single row or column is repeated.
 * - A function gives such a handle when the formula is computed.
 * - A number serves any dtype that can hold it.
 */
export type Value = Term | Handle | (() => Handle) | Scalar;

/** Whether a value is a term. Unlike `instanceof`, it walks no chain of prototypes. */
export function isTerm(value: Value | undefined): value is Term {
  return typeof value === "object" && value.constructor === Term;
}

function needOf(value: Value | undefined): number {
  return isTerm(value) ? value.need : 0;
}

function lengthOf(value: Value | undefined): number {
  return isTerm(value) ? value.length : 0;
}

/** An operation with its operands. Terms may be shared, and a shared one is computed once. */
export class Term {
  /** About how many registers it takes to compute, if the neediest operand goes first. */
  readonly need: number;
  /** How many operations it has, counting a shared one each time that it is used. */
  readonly length: number;
  /** The compiler's notes: the compilation that last saw it, its readers, and where it is. */
  seenBy = 0;
  readers = 0;
  register = 0;

  constructor(
    readonly operation: Operation,
    readonly a: Value,
    readonly b?: Value,
    readonly c?: Value,
  ) {
    const first = needOf(a);
    const second = needOf(b);
    this.need = Math.max(first, second, needOf(c), Math.min(first, second) + 1);
    this.length = 1 + lengthOf(a) + lengthOf(b) + lengthOf(c);
  }
}
