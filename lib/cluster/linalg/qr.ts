/** The QR factorization of a tall or square matrix, and the solves that it gives. */
import type { Handle } from "../../core/handle.js";
import { temporary } from "../../native/memory.js";
import { copyNow } from "../../ops/copy.js";
import { combine } from "../collective.js";
import { geqpf, geqrf, lapiv, ormqr, trsm } from "../generated/routines.js";
import type { Part } from "../part.js";
import { inverseOfTriangles, reciprocalCondition } from "./condition.js";
import { upperNormOf } from "./measures.js";
import { zerosLike } from "./products.js";

/** Brings row `order[i]` to place i, or with "B" takes it back. */
export function permuteRows(a: Part, order: Int32Array, direction: "F" | "B"): void {
  const rowAt = order.map((_, i) => i);
  const placeOf = rowAt.slice();
  const swaps = order.map((row, i) => {
    const place = placeOf[row];
    rowAt[place] = rowAt[i];
    placeOf[rowAt[i]] = place;
    return place + 1;
  });
  const pivots = new Int32Array(a.rows.count + a.blockSize);
  pivots.set(a.rows.pick(swaps));
  lapiv(direction, a.nrows, a.ncols, a, pivots);
}

/** A = Q R, or A P = Q R, in the place of an A that is not empty. */
export class Qr {
  /** With pivoting, the column of A at each place. */
  readonly order: Int32Array | undefined;
  /** Holds R in its upper triangle. */
  readonly r: Part;
  private readonly tau: Handle;

  constructor(
    private readonly a: Part,
    isPivoted = false,
  ) {
    const { nrows, ncols, cols, blockSize } = a;
    this.r = a.corner(ncols, ncols);
    this.tau = temporary(a.type, cols.count, 1);
    if (isPivoted) {
      const origins = new Int32Array(cols.count + blockSize);
      geqpf(nrows, ncols, a, origins, this.tau);
      this.order = Int32Array.from(combine("largest", cols.spread(origins)), (j) => j - 1);
    } else {
      geqrf(nrows, ncols, a, this.tau);
    }
  }

  /** R's reciprocal condition number. */
  rcond(): number {
    const { r } = this;
    return reciprocalCondition(r, upperNormOf(r), inverseOfTriangles(r, ["U", "N", "N"]));
  }

  /** Overwrites C with Qᴴ C, and then its first rows with the least-squares solution. */
  leastSquares(c: Part): void {
    const { a, r, tau } = this;
    ormqr("C", c.nrows, c.ncols, a.ncols, a, tau, c);
    trsm("L", "U", "N", "N", a.ncols, c.ncols, 1, r, c.corner(a.ncols, c.ncols));
  }

  /** The shortest X for which (Q R)ᴴ X = C. */
  leastNorm(c: Part): Part {
    const { a, r, tau } = this;
    const x = zerosLike(a, a.nrows, c.ncols);
    const top = x.corner(c.nrows, c.ncols);
    copyNow(c.local, top.local);
    trsm("L", "U", "C", "N", a.ncols, c.ncols, 1, r, top);
    ormqr("N", x.nrows, x.ncols, a.ncols, a, tau, x);
    return x;
  }
}
