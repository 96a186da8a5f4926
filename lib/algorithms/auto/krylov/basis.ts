/** An orthonormal basis that grows by a block of vectors at a time. */
import type { ElementType } from "../../../core/dtype.js";
import type { Handle } from "../../../core/handle.js";
import { geqrf, orgqr } from "../../../lapack/steps.js";
import { triangleCopy } from "../../../linalg/working-copy.js";
import { thinProduct } from "../../../native/kernels.js";
import { type Allocator, release, temporary, zeros } from "../../../native/memory.js";
import type { Task } from "../../../native/task.js";
import { copy } from "../../../ops/copy.js";
import { norm } from "../../../ops/norm.js";
import { multiply, multiplyInto } from "../../../ops/product.js";

/** Two nearly always do. A block that lies in the basis needs more, to grow from rounding errors. */
const MOST_PASSES = 5;

/** Overwrites a block with the Q of its QR factorization, and returns R. */
function* orthonormalize(block: Handle): Task<Handle> {
  const { type, nrows, ncols } = block;
  const tau = temporary(type, ncols, 1);
  yield* geqrf(nrows, ncols, block, tau);
  const r = yield* triangleCopy(block.block(0, 0, ncols, ncols), "upper", temporary);
  yield* orgqr(nrows, ncols, ncols, block, tau);
  return r;
}

/** Up to `capacity` vectors of `length` elements, which come `width` at a time. */
export class KrylovBasis {
  private size = 0;
  private readonly vectors: Handle;

  constructor(
    type: ElementType,
    length: number,
    capacity: number,
    private readonly width: number,
  ) {
    this.vectors = temporary(type, length, capacity);
  }

  private columns(first: number, count: number): Handle {
    return this.vectors.block(0, first, this.vectors.nrows, count);
  }

  /** The newest block. */
  get last(): Handle {
    return this.columns(this.size - this.width, this.width);
  }

  /** Where the next block is to be written, for `append`. */
  get next(): Handle {
    return this.columns(this.size, this.width);
  }

  /**
   * Takes in the block at `next`, and returns the coordinates that it had in the grown basis.
   * Undefined if it cannot be made orthogonal to the rest.
   */
  *append(): Task<Handle | undefined> {
    const { size, width, next } = this;
    const { type } = next;
    const coordinates = zeros(type, size + width, width);
    const own = coordinates.block(size, 0, width, width);
    // In exact arithmetic a Lanczos block has parts only along the two before it.
    const recent = Math.max(0, size - 2 * width);
    yield* copy(yield* this.project(recent), coordinates.block(recent, 0, size - recent, width));
    yield* copy(yield* orthonormalize(next), own);
    for (let pass = 1; pass < MOST_PASSES; pass++) {
      const parts = yield* this.project(0);
      yield* multiplyInto(parts, own, coordinates.block(0, 0, size, width), 1, 1);
      const removed = yield* norm(parts);
      if (removed ** 2 > type.epsilon / 4) {
        yield* copy(yield* multiply(yield* orthonormalize(next), own, temporary), own);
      }
      if (removed > 0.5) continue;
      this.size += width;
      return coordinates;
    }
    return undefined;
  }

  /** Removes from the next block its parts along the vectors from `first` on, and returns them. */
  private *project(first: number): Task<Handle> {
    const { next } = this;
    const a = this.columns(first, this.size - first);
    const parts = zeros(a.type, a.ncols, this.width);
    if (a.ncols === 0) return parts;
    yield* thinProduct({ a, form: "adjoint", x: next, y: parts, subtracts: false });
    yield* thinProduct({ a, form: "plain", x: parts, y: next, subtracts: true });
    return parts;
  }

  /** The vectors that have these coordinates along the leading ones. */
  combined(coordinates: Handle, allocate: Allocator): Task<Handle> {
    return multiply(this.columns(0, coordinates.nrows), coordinates, allocate);
  }

  /** Replaces the leading vectors with at least a block fewer combinations of them. */
  *compress(coordinates: Handle): Task<void> {
    const { nrows: replaced, ncols: kept } = coordinates;
    const rest = this.size - replaced;
    const combinations = yield* this.combined(coordinates, temporary);
    yield* copy(combinations, this.columns(0, kept));
    yield* copy(this.columns(replaced, rest), this.columns(kept, rest));
    release(combinations);
    this.size = kept + rest;
  }

  /** Gives the memory back. */
  release(): void {
    release(this.vectors);
  }
}
