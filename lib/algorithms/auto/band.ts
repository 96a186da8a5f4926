/** Narrow bands go to cpp/factor/band, and wide ones to LAPACK. */
import * as kernels from "../../native/kernels.js";
import type { BandFactors, Bands } from "../../seam/band.js";
import {
  MOST_SUBSTITUTED_DIAGONALS,
  WIDEST_NARROW_BAND,
  WIDEST_NARROW_COMPLEX_BAND,
} from "../../tuning/factorizations.js";
import { lapackBands } from "../lapack/band.js";

function isNarrow({ storage, lower }: BandFactors): boolean {
  return lower <= (storage.type.isComplex ? WIDEST_NARROW_COMPLEX_BAND : WIDEST_NARROW_BAND);
}

/** Band products and factorizations by the fastest means. */
export const autoBands: Bands = {
  multiplyBand: ({ diagonals, upper }, x, y) => kernels.multiplyBand({ diagonals, upper, x, y }),

  factorBand(a, factors) {
    if (!isNarrow(factors)) return lapackBands.factorBand(a, factors);
    const { method, storage, lower, pivots } = factors;
    return kernels.factorBand({ method, storage, lower, pivots, diagonals: a.diagonals });
  },

  solveBand(factors, b, adjoint) {
    if (factors.storage.nrows > MOST_SUBSTITUTED_DIAGONALS)
      return lapackBands.solveBand(factors, b, adjoint);
    const { method, storage, lower, pivots } = factors;
    return kernels.solveBand({ method, storage, lower, pivots, b, adjoint });
  },

  iterateTridiagonal: (d, e) => kernels.iterateTridiagonal({ d, e }),
};
