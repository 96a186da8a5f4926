/** Every size goes to LAPACK's routine, and nothing takes a shortcut. */
import { type Handle, numbersOf } from "../../core/handle.js";
import * as lapack from "../../lapack/steps.js";
import { ldlConditionByLapack, solveLdlByLapack } from "../../native/kernels.js";
import type { Task } from "../../native/task.js";
import { copy } from "../../ops/copy.js";
import { identity } from "../../ops/structure/fill.js";
import type { Factorizations } from "../../seam/factorizations.js";
import { factorQr, productOf } from "./qr.js";

const UPLO = { lower: "L", upper: "U" } as const;

const none = (): undefined => undefined;

/** A task without steps. */
// eslint-disable-next-line require-yield
function* completed<Result>(result: Result): Task<Result> {
  return result;
}

/** OpenBLAS's potrf takes NaN, which overflow makes of an indefinite matrix, for a positive pivot. */
function firstNanOnDiagonal(a: Handle): number {
  for (let i = 0; i < a.nrows; i++) {
    if (Number.isNaN(numbersOf(a)[a.indexOf(i, i) * a.type.lanes])) return i;
  }
  return -1;
}

/** Factorizations straight from BLAS and LAPACK. */
export const lapackFactorizations: Factorizations = {
  solveAtOnce: none,
  inverseAtOnce: none,
  solveTriangularAtOnce: none,
  pinvAtOnce: none,
  determinantAtOnce: none,
  luAtOnce: none,
  choleskyAtOnce: none,
  qrAtOnce: none,
  lstsqAtOnce: none,

  *factorLu(a, pivots) {
    yield* lapack.getrf(a.nrows, a.ncols, a, pivots);
  },

  *factorCholesky(a) {
    const { info } = yield* lapack.potrf("L", a.nrows, a);
    return info > 0 ? info - 1 : firstNanOnDiagonal(a);
  },

  *factorCholeskyPivoted(a, order, limit) {
    return (yield* lapack.pstrf("L", a.nrows, a, order, limit)).rank;
  },

  prefersLuToLdl: () => false,

  *solveFactored({ kind, matrix, pivots }, b, adjoint) {
    const { nrows: n, ncols: nrhs } = b;
    const trans = adjoint ? "C" : "N";
    if (kind === "lu") yield* lapack.getrs(trans, n, nrhs, matrix, pivots, b);
    else if (kind === "cholesky") yield* lapack.potrs("L", n, nrhs, matrix, b);
    else if (kind === "ldl") yield* solveLdlByLapack({ matrix, pivots, b });
    else yield* lapack.trtrs(UPLO[kind], trans, "N", n, nrhs, matrix, b);
  },

  *invertFactored({ kind, matrix, pivots }, x) {
    const n = x.nrows;
    if (kind === "ldl") {
      return yield* solveLdlByLapack({ matrix, pivots, b: yield* identity(x.type, n, n, () => x) });
    }
    yield* copy(matrix, x);
    if (kind === "lu") yield* lapack.getri(n, x, pivots);
    else if (kind === "cholesky") yield* lapack.potri("L", n, x);
    else yield* lapack.trtri(UPLO[kind], "N", n, x);
  },

  *reciprocalCondition({ kind, matrix, pivots }, norm) {
    const n = matrix.nrows;
    if (kind === "lu") return (yield* lapack.gecon("1", n, matrix, norm)).rcond;
    if (kind === "cholesky") return (yield* lapack.pocon("L", n, matrix, norm)).rcond;
    if (kind === "ldl") return (yield* ldlConditionByLapack({ matrix, pivots, norm })).rcond;
    return (yield* lapack.trcon("1", UPLO[kind], "N", n, matrix)).rcond;
  },

  isClearlyNonsingular: () => completed(false),

  factorQr,
  reflectorProduct: (v, tau) => completed(productOf(v, tau)),
  compressRows: (a, b) => completed([a, b]),
};
