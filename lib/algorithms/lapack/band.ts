/** Bands by BLAS and LAPACK, which have no QR for them. */
import { gbmv } from "../../blas/steps.js";
import { gbtrf, gbtrs, pbtrf, pbtrs, sterf } from "../../lapack/steps.js";
import * as kernels from "../../native/kernels.js";
import { temporary } from "../../native/memory.js";
import { copy, packed } from "../../ops/copy.js";
import { fill } from "../../ops/structure/fill.js";
import type { Bands } from "../../seam/band.js";

/** Band products and factorizations straight from BLAS and LAPACK. */
export const lapackBands: Bands = {
  *multiplyBand({ diagonals, lower, upper }, x, y) {
    const n = x.nrows;
    const a = yield* packed(diagonals.transposed(), temporary);
    // Some kernels multiply Y by a beta of 0, which keeps NaN.
    yield* fill(y);
    for (let j = 0; j < x.ncols; j++) {
      yield* gbmv("N", n, n, lower, upper, 1, a, x.block(0, j, n, 1), 1, y.block(0, j, n, 1));
    }
  },

  *factorBand({ diagonals, lower, upper }, factors) {
    const { method, storage, pivots } = factors;
    if (method === "qr") return yield* kernels.factorBand({ ...factors, diagonals });
    const { nrows: n, ncols: width } = diagonals;
    yield* copy(diagonals.transposed(), storage.block(storage.nrows - width, 0, width, n));
    const { info } = yield* method === "lu"
      ? gbtrf(n, n, lower, upper, storage, pivots)
      : pbtrf("L", n, lower, storage);
    const measures = yield* kernels.measureBandFactors(factors);
    return method === "cholesky" && info > 0 ? { ...measures, failed: info - 1 } : measures;
  },

  *solveBand(factors, b, adjoint) {
    const { method, storage, lower, pivots } = factors;
    const { nrows: n, ncols: nrhs } = b;
    const upper = storage.nrows - 1 - 2 * lower;
    if (method === "qr") yield* kernels.solveBand({ ...factors, b, adjoint });
    else if (method === "cholesky") yield* pbtrs("L", n, lower, nrhs, storage, b);
    else yield* gbtrs(adjoint ? "C" : "N", n, lower, upper, nrhs, storage, pivots, b);
  },

  iterateTridiagonal: (d, e) => sterf(d.nrows, d, e),
};
