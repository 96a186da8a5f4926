import { checkCall } from "../core/calls.js";
import { type ComplexFloat, TYPES } from "../core/dtype.js";
import { writeElement } from "../core/elements.js";
import { numbersOf } from "../core/handle.js";
import { argumentError, optionsOf } from "../core/options.js";
import { dynamicResult } from "../matrix/handles.js";
import type { DMatrix } from "../matrix/index.js";
import { zeros } from "../native/memory.js";
import { complexTypeNamed, PRECISION_OPTIONS } from "./entries.js";
import {
  checkSameRadices,
  dimensionOf,
  isSameList,
  orderOf,
  type Radices,
  radicesOf,
} from "./radices.js";

/** An immutable reordering of qudits: new qudit k is old qudit `order[k]`. */
export class QuditPermutation {
  /** The radices before the reordering. */
  readonly radices: Radices;
  /** For each new qudit, the old one that it is. */
  readonly order: readonly number[];
  /** The radices after the reordering. */
  readonly permutedRadices: Radices;

  /** `order` must hold each of 0, …, `radices.length` − 1 once. */
  constructor(radices: ArrayLike<number>, order: ArrayLike<number>) {
    checkCall("QuditPermutation", arguments, 2);
    this.radices = radicesOf("QuditPermutation", radices);
    this.order = orderOf("QuditPermutation", order, this.radices.length);
    this.permutedRadices = Object.freeze(this.order.map((qudit) => this.radices[qudit]));
    Object.freeze(this);
  }

  /** The product of the radices. */
  get dimension(): number {
    return dimensionOf(this.radices);
  }

  /** The permutation that undoes this one. It starts from `permutedRadices`. */
  inverse(): QuditPermutation {
    checkCall("inverse", arguments, 0);
    const order = this.order.map((_, qudit) => this.order.indexOf(qudit));
    return new QuditPermutation(this.permutedRadices, order);
  }

  /** Applies `other` first and then this one, whose radices must be those that `other` leaves. */
  compose(other: QuditPermutation): QuditPermutation {
    checkCall("compose", arguments, 1);
    checkSameRadices("compose", this.radices, permutationOf("compose", other).permutedRadices);
    const order = this.order.map((qudit) => other.order[qudit]);
    return new QuditPermutation(other.radices, order);
  }

  /** Whether both have the same radices and order. */
  equals(other: QuditPermutation): boolean {
    checkCall("equals", arguments, 1);
    if (!(other instanceof QuditPermutation)) return false;
    return isSameList(this.radices, other.radices) && isSameList(this.order, other.order);
  }

  /** The matrix P that reorders a state vector, so that `u.permute(this)` is P U Pᵀ. */
  toMatrix<T extends ComplexFloat = "complex128">(options?: { dtype?: T }): DMatrix<T> {
    checkCall("toMatrix", arguments, 1, PRECISION_OPTIONS);
    const type = complexTypeNamed("toMatrix", optionsOf("toMatrix", options).dtype);
    const p = zeros(type, this.dimension, this.dimension);
    sourceIndices(this).forEach((source, i) => writeElement(p, i, source, { re: 1, im: 0 }));
    return dynamicResult(p) as DMatrix<T>;
  }
}

/** A caller's permutation. */
export function permutationOf(operation: string, value: unknown): QuditPermutation {
  if (value instanceof QuditPermutation) return value;
  throw argumentError(operation, "the operand", "a QuditPermutation", value);
}

/** For each basis state in the new order of the qudits, its index in the old. */
export function sourceIndices({ radices, order, dimension }: QuditPermutation): Float64Array {
  const indices = numbersOf(zeros(TYPES.float64, dimension, 1));
  // Each further digit, from the least significant, repeats the indices so far for its values.
  let count = 1;
  for (const qudit of order.toReversed()) {
    const weight = dimensionOf(radices.slice(qudit + 1));
    for (let i = count; i < count * radices[qudit]; i++) indices[i] = indices[i - count] + weight;
    count *= radices[qudit];
  }
  return indices;
}
