/**
 * The block Lanczos process, with full reorthogonalization and thick restarts. It keeps orthonormal
 * bases with A V = U P and Aᴴ U = V Pᴴ + W C, where W is the next block of V and C is zero but for
 * its last columns. For a Hermitian A, U is V, and only the second holds (Wu and Simon, 2000). For
 * any other A it is the Golub–Kahan process (Baglama and Reichel, 2006).
 */
import { type Handle, numbersOf } from "../../../core/handle.js";
import { upsideDown } from "../../../core/windows.js";
import { normalizeColumns } from "../../../linalg/columns.js";
import { isSafeRightSide } from "../../../linalg/exponents.js";
import { svd } from "../../../linalg/spectral/svd.js";
import { symeig } from "../../../linalg/spectral/symeig.js";
import { fillArbitrarily, thinProduct } from "../../../native/kernels.js";
import { temporary, uninitialized, zeros } from "../../../native/memory.js";
import type { Task } from "../../../native/task.js";
import { copy, packed } from "../../../ops/copy.js";
import { norm } from "../../../ops/norm.js";
import { multiply } from "../../../ops/product.js";
import { realView } from "../../../ops/structure/convert.js";
import { fill } from "../../../ops/structure/fill.js";
import { KrylovBasis } from "./basis.js";

/**
 * What is wanted of a column-major matrix: an end of its eigenvalues, its largest singular values,
 * or the largest eigenvalues of A Aᴴ.
 */
export type Target = "largest" | "smallest" | "singular" | "gram";

/** Y ← A X, or Aᴴ X, for the matrix whose values are the target. */
export function applyTarget(
  a: Handle,
  target: Target,
  x: Handle,
  y: Handle,
  isAdjoint = false,
): Task<void> {
  const oneSided = isAdjoint ? "adjoint" : "plain";
  const form = target === "singular" ? oneSided : target === "gram" ? target : "hermitian";
  return thinProduct({ a, form, x, y, subtracts: false });
}

/** A V ≈ U diag(values), best first. U is V for a Hermitian matrix. */
export interface Triplets {
  readonly values: Handle;
  readonly u: Handle;
  readonly v: Handle;
}

/** The elements of a real column that starts its array. */
export function listOf(column: Handle): number[] {
  return Array.from({ length: column.nrows }, (_, i) => numbersOf(column)[i]);
}

const leading = (m: Handle, count: number): Handle => m.block(0, 0, m.nrows, count);

function firstOf({ values, u, v }: Triplets, count: number): Triplets {
  return { values: values.block(0, 0, count, 1), u: leading(u, count), v: leading(v, count) };
}

/** One run of the process. */
export class Lanczos {
  /** The order of P. */
  size = 0;
  private readonly isHermitian: boolean;
  private readonly u: KrylovBasis;
  private readonly v: KrylovBasis;
  /** Only the upper triangle means anything. */
  private readonly projection: Handle;
  /** The last columns of C. */
  private readonly coupling: Handle;

  constructor(
    readonly a: Handle,
    readonly target: Target,
    readonly width: number,
    /** The largest order of P. */
    readonly capacity: number,
  ) {
    const { type } = a;
    this.isHermitian = target !== "singular";
    this.v = new KrylovBasis(type, this.isHermitian ? a.nrows : a.ncols, capacity + width, width);
    this.u = this.isHermitian ? this.v : new KrylovBasis(type, a.nrows, capacity, width);
    this.projection = zeros(type, capacity, capacity);
    this.coupling = zeros(type, width, width);
  }

  /**
   * Adds a block to the bases, and says whether it could. It cannot if A is not finite, or is so
   * large or small that it needs scaling: the first product shows that, with no pass of its own.
   */
  *extend(): Task<boolean> {
    const { a, target, u, v, size, width } = this;
    if (size === 0) {
      yield* fillArbitrarily({ a: v.next, scale: 1, seed: width });
      yield* v.append();
    }
    yield* applyTarget(a, target, v.last, u.next);
    if (size === 0) {
      const scale = yield* norm(u.next);
      if (scale === 0 || !isSafeRightSide(a.type, scale)) return false;
    }
    const ofU = yield* u.append();
    if (!ofU) return false;
    if (!this.isHermitian) yield* applyTarget(a, target, u.last, v.next, true);
    const ofV = this.isHermitian ? ofU : yield* v.append();
    if (!ofV) return false;
    this.size += width;
    yield* copy(
      ofU.block(0, 0, this.size, width),
      this.projection.block(0, size, this.size, width),
    );
    yield* copy(ofV.block(this.size, 0, width, width), this.coupling);
    return true;
  }

  /** The triplets of P, which approach those of A. */
  *approximations(): Task<Triplets> {
    const p = this.projection.block(0, 0, this.size, this.size);
    if (!this.isHermitian) {
      const { u, s, v } = yield* svd(p, "thin");
      return { values: s, u, v };
    }
    const { values, vectors } = yield* symeig(p.adjoint(), undefined);
    if (this.target === "smallest") return { values, u: vectors, v: vectors };
    const reversed = yield* packed(upsideDown(vectors.transposed()).transposed());
    return { values: yield* packed(upsideDown(values)), u: reversed, v: reversed };
  }

  /** What the residuals of the first approximations would be in exact arithmetic. */
  *estimatedResiduals({ u }: Triplets, count: number): Task<number[]> {
    const bottom = u.block(this.size - this.width, 0, this.width, count);
    return yield* lengthsOf(yield* multiply(this.coupling, bottom, temporary));
  }

  /** Shrinks the bases to the first approximations. */
  *restart(approximations: Triplets, count: number): Task<void> {
    const { values, u, v } = firstOf(approximations, count);
    yield* this.v.compress(v);
    if (!this.isHermitian) yield* this.u.compress(u);
    yield* fill(this.projection);
    yield* copy(values, realView(this.projection.block(0, 0, count, count).diagonal()));
    this.size = count;
  }

  /** The first approximations, as new triplets of A. */
  *lifted(approximations: Triplets, count: number): Task<Triplets> {
    const small = firstOf(approximations, count);
    const v = yield* this.v.combined(small.v, uninitialized);
    const u = this.isHermitian ? v : yield* this.u.combined(small.u, uninitialized);
    return { values: yield* packed(small.values), u, v };
  }

  /** Gives the memory back. */
  release(): void {
    this.v.release();
    if (!this.isHermitian) this.u.release();
  }
}

/** The lengths of the columns, which it spoils. */
export function* lengthsOf(columns: Handle): Task<number[]> {
  return listOf(yield* normalizeColumns(columns, uninitialized));
}
