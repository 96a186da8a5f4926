import { checkCall } from "./calls.js";
import { checkSize } from "./checks.js";
import { ArgumentError, ShapeError } from "./errors.js";
import { checkHeapRoom, indicesOf } from "./lists.js";
import { argumentError } from "./options.js";
import { expected } from "./wording.js";

function ascending(length: number): number[] {
  const indices: number[] = [];
  for (let i = 0; i < length; i++) indices.push(i);
  return indices;
}

/** An immutable reordering of 0, …, n − 1. */
export class Permutation {
  /** Row i of `m.permuteRows(p)` is row `p.indices[i]` of m, and likewise for columns. */
  readonly indices: readonly number[];

  private constructor(given: ArrayLike<number>) {
    const indices = indicesOf("Permutation.from", given);
    const isSeen = new Array<boolean>(indices.length).fill(false);
    for (const index of indices) {
      if (isSeen[index]) {
        throw new ArgumentError(expected("Permutation.from", "each index once", `${index} twice`));
      }
      isSeen[index] = true;
    }
    this.indices = Object.freeze(indices);
    Object.freeze(this);
  }

  /** The permutation with these indices, which must hold each of 0, …, n − 1 once. */
  static from(indices: ArrayLike<number>): Permutation {
    checkCall("Permutation.from", arguments, 1);
    return new Permutation(indices);
  }

  /** The permutation of `length` items that moves none. */
  static identity(length: number): Permutation {
    checkCall("Permutation.identity", arguments, 1);
    checkSize("Permutation.identity", "length", length);
    checkHeapRoom("Permutation.identity", length, 40 * length);
    return new Permutation(ascending(length));
  }

  /** The number of items. */
  get length(): number {
    return this.indices.length;
  }

  /** 1 for an even number of swaps, -1 for an odd one: the determinant of its matrix. */
  get sign(): 1 | -1 {
    const order = [...this.indices];
    let swaps = 0;
    for (let i = 0; i < order.length; i++) {
      for (let target = order[i]; target !== i; target = order[i], swaps++) {
        order[i] = order[target];
        order[target] = target;
      }
    }
    return swaps % 2 === 0 ? 1 : -1;
  }

  /** The permutation that undoes this one. */
  inverse(): Permutation {
    checkCall("inverse", arguments, 0);
    const inverse = [...this.indices];
    this.indices.forEach((index, i) => (inverse[index] = i));
    return new Permutation(inverse);
  }

  /** Applies `other` first and then this one. Its matrix is this one's times `other`'s. */
  compose(other: Permutation): Permutation {
    checkCall("compose", arguments, 1);
    if (!(other instanceof Permutation)) {
      throw argumentError("compose", "the operand", "a Permutation", other);
    }
    if (other.length !== this.length) {
      const got = `${this.length} and ${other.length}`;
      throw new ShapeError(expected("compose", "permutations of one length", got));
    }
    return new Permutation(this.indices.map((index) => other.indices[index]));
  }

  /** Whether both have the same indices. */
  equals(other: Permutation): boolean {
    checkCall("equals", arguments, 1);
    if (!(other instanceof Permutation) || other.length !== this.length) return false;
    return this.indices.every((index, i) => index === other.indices[i]);
  }
}

/** The permutation of `length` rows that LAPACK's 1-based row swaps amount to. */
export function permutationOfSwaps(pivots: ArrayLike<number>, length: number): Permutation {
  const indices = ascending(length);
  for (let i = 0; i < pivots.length; i++) {
    const displaced = indices[i];
    indices[i] = indices[pivots[i] - 1];
    indices[pivots[i] - 1] = displaced;
  }
  return Permutation.from(indices);
}
