/** The eigenvalues of a Hermitian band. */
import { realTypeOf } from "../../core/dtype.js";
import type { Handle } from "../../core/handle.js";
import { sbtrd } from "../../lapack/steps.js";
import { temporary, uninitialized } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import { packed } from "../../ops/copy.js";
import { laneView } from "../../ops/structure/convert.js";
import { fill } from "../../ops/structure/fill.js";
import { algorithms } from "../../seam/algorithms.js";
import type { Band } from "../../seam/band.js";
import { exponentOf, rescale } from "../exponents.js";
import { unscale } from "../spectral/scaling.js";
import { tridiagonalEigenvalues } from "../spectral/tridiagonal.js";
import { safeBand } from "./measures.js";

/** Ascending, as a real column. Reads the lower half. */
export function* bandEigenvalues(a: Band): Task<Handle> {
  const { band, norm, exponent } = yield* safeBand("symeigvals", a, true);
  const { type, nrows: n } = band.diagonals;
  const values = uninitialized(realTypeOf(type), n, 1);
  if (n === 0) return values;
  const work = yield* packed(band.diagonals.transposed(), temporary);
  if (type.isComplex) yield* fill(laneView(work.block(0, 0, 1, n), 1));
  // The iteration squares the elements.
  const shift = -exponentOf(norm);
  yield* rescale(work, shift);
  const beside = temporary(values.type, n - 1, 1);
  yield* sbtrd("N", "L", n, band.lower, work, values, beside, undefined);
  yield* tridiagonalEigenvalues("symeigvals", values, beside, algorithms().iterateTridiagonal);
  yield* unscale("symeigvals", values, exponent + shift);
  return values;
}
