/** The factorizations that solve a square system. */
import { notPositive } from "../../linalg/cholesky.js";
import { safeRange } from "../../linalg/exponents.js";
import { MOST_GROWTH } from "../../linalg/lu.js";
import { type Allocator, release, temporary } from "../../native/memory.js";
import { copyNow } from "../../ops/copy.js";
import { getrf, getrs, potrf, trsm } from "../generated/routines.js";
import type { Part } from "../part.js";
import { type Inverse, inverseOfTriangles } from "./condition.js";
import { largestUpperPartOf } from "./measures.js";
import { Qr } from "./qr.js";
import { type Reads, workingCopy, type WorkingCopy } from "./working-copy.js";

/** The factors of 2^exponent times A. The pivots are on the diagonal of `matrix`. */
export interface Factors extends WorkingCopy {
  /** Overwrites B with the solution. */
  solve(b: Part): void;
  /** May leave out a permutation, which changes no norm. */
  readonly inverse: Inverse;
}

function safeCopy(operation: string, a: Part, reads: Reads, allocate?: Allocator): WorkingCopy {
  const { least, mostForMatrix } = safeRange(a.type);
  return workingCopy(operation, a, reads, [least, mostForMatrix], allocate);
}

function factorQr(operation: string, a: Part): Factors {
  const copy = safeCopy(operation, a, "all");
  const qr = new Qr(copy.matrix);
  const inverse: Inverse = (x, adjoint) => {
    if (!adjoint) return qr.leastSquares(x);
    copyNow(qr.leastNorm(x).local, x.local);
  };
  return { ...copy, solve: (b) => qr.leastSquares(b), inverse };
}

/** LU; or QR where partial pivoting is unstable, since ScaLAPACK has no complete pivoting. */
export function factorGeneral(operation: string, a: Part): Factors {
  const copy = safeCopy(operation, a, "all");
  const { matrix: lu, norm } = copy;
  const n = a.nrows;
  const pivots = new Int32Array(a.rows.count + a.blockSize);
  getrf(n, n, lu, pivots);
  if (!(largestUpperPartOf(lu) <= MOST_GROWTH * norm)) {
    release(lu.local);
    return factorQr(operation, a);
  }
  return {
    ...copy,
    solve: (b) => void getrs("N", n, b.ncols, lu, pivots, b),
    inverse: inverseOfTriangles(lu, ["L", "N", "U"], ["U", "N", "N"]),
  };
}

/** L Lᴴ, from the lower triangle. `matrix` is L, with zeros above. */
export function factorCholesky(
  operation: string,
  a: Part,
  allocate: Allocator = temporary,
): Factors {
  const copy = safeCopy(operation, a, "hermitian", allocate);
  const { matrix: l } = copy;
  const n = a.nrows;
  const info = n === 0 ? 0 : potrf("L", n, l);
  if (info > 0) {
    throw notPositive(operation, "definite", info - 1, 'solve with assume: "hermitian"');
  }
  return {
    ...copy,
    solve(b) {
      for (const op of ["N", "C"] as const) trsm("L", "L", op, "N", n, b.ncols, 1, l, b);
    },
    inverse: inverseOfTriangles(l, ["L", "N", "N"], ["L", "C", "N"]),
  };
}
