/** Narrow bands go to cpp/factor/band, and wide ones to LAPACK. */
import * as kernels from "../../native/kernels.js";
import type { Bands } from "../../seam/band.js";
import { WIDEST_NARROW_BAND } from "../../tuning/factorizations.js";
import { lapackBands } from "../lapack/band.js";

/** Band products and factorizations by the fastest means. */
export const autoBands: Bands = {
  multiplyBand: ({ diagonals, upper }, x, y) => kernels.multiplyBand({ diagonals, upper, x, y }),

  factorBand(a, factors) {
    if (a.lower > WIDEST_NARROW_BAND) return lapackBands.factorBand(a, factors);
    return kernels.factorBand({ ...factors, diagonals: a.diagonals });
  },

  solveBand(factors, b, adjoint) {
    if (factors.lower > WIDEST_NARROW_BAND) return lapackBands.solveBand(factors, b, adjoint);
    return kernels.solveBand({ ...factors, b, adjoint });
  },
};
