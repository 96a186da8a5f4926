/** Refuses a band with NaN or Infinity, and brings any other into the safe range. */
import * as kernels from "../../native/kernels.js";
import { temporary } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import { packed } from "../../ops/copy.js";
import { laneView } from "../../ops/structure/convert.js";
import { fill } from "../../ops/structure/fill.js";
import type { Band } from "../../seam/band.js";
import { isSafeNorm, rescale, safeExponent } from "../exponents.js";
import { checkFinite } from "../working-copy.js";
import { bandDiagonal, lowerHalf } from "./band.js";

/** What `WorkingCopy` says of a dense matrix, and more. */
interface BandMeasures {
  readonly norm: number;
  readonly spread: number;
  /** The least by which a diagonal element outweighs its column. If positive, ‖A⁻¹‖₁ ≤ 1 / this. */
  readonly margin: number;
}

/** 2^exponent times a band, for the running task, with its measures. */
export interface SafeBand extends BandMeasures {
  readonly band: Band;
  readonly exponent: number;
}

/** A band never changes once it is measured, and is often solved with many times. */
const known = { whole: new WeakMap<Band, SafeBand>(), half: new WeakMap<Band, SafeBand>() };

function checkFiniteBand(operation: string, { diagonals, upper }: Band): void {
  for (let j = 0; j < diagonals.nrows; j++) {
    checkFinite(operation, diagonals.block(j, 0, 1, diagonals.ncols).transposed(), j - upper, j);
  }
}

/** With `isHermitian` it has only the lower half of A, and the measures of the whole. */
export function* safeBand(operation: string, a: Band, isHermitian: boolean): Task<SafeBand> {
  const cache = isHermitian ? known.half : known.whole;
  const cached = cache.get(a);
  if (cached) return cached;
  const band = isHermitian ? lowerHalf(a) : a;
  const measures = yield* kernels.measureBand({ ...band, isHermitian });
  const { norm } = measures;
  if (isSafeNorm(band.diagonals.type, norm)) {
    const safe = { ...measures, band, exponent: 0 };
    cache.set(a, safe);
    return safe;
  }
  if (!Number.isFinite(norm)) checkFiniteBand(operation, band);
  const scaled = { ...band, diagonals: yield* packed(band.diagonals, temporary) };
  const exponent = safeExponent({ matrix: band.diagonals, norm });
  yield* rescale(scaled.diagonals, exponent);
  // The diagonal's imaginary part does not count, and scaling up may have made it infinite.
  if (isHermitian && band.diagonals.type.isComplex)
    yield* fill(laneView(bandDiagonal(scaled, 0), 1));
  return { ...(yield* kernels.measureBand({ ...scaled, isHermitian })), band: scaled, exponent };
}
