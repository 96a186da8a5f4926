/** Hermitian eigenvalues and singular values. Every process gets all the values. */
import { realTypeOf } from "../../core/dtype.js";
import { type Handle, numbersOf } from "../../core/handle.js";
import { checkConverged, convergenceError } from "../../linalg/spectral/convergence.js";
import { unscale } from "../../linalg/spectral/scaling.js";
import { release, uninitialized, zeros } from "../../native/memory.js";
import { runSync } from "../../native/task.js";
import { world } from "../addon.js";
import { EVERY_PROCESS, step } from "../collective.js";
import { gesvd, syevd } from "../generated/routines.js";
import type { Part } from "../part.js";
import { transposeOf, zerosLike } from "./products.js";
import { MODERATE, workingCopy } from "./working-copy.js";

/**
 * Gives all processes the values of process 0, which alone is sure to have them. The drivers drop
 * the `info` of some iterations, but one that gives up leaves its values unsorted.
 */
function shareSorted(operation: string, routine: string, values: Handle, sign: 1 | -1): void {
  step("transfer", values.data, 0, EVERY_PROCESS);
  const data = numbersOf(values);
  const place = data.findIndex((value, i) => !(sign * (value - data[Math.max(0, i - 1)]) >= 0));
  if (place >= 0) throw convergenceError(operation, routine, place + 1);
}

/** The ascending eigenvalues, and the vectors, of the Hermitian matrix with A's lower triangle. */
export function symeig(a: Part): { values: Handle; vectors: Part } {
  const n = a.nrows;
  const { matrix, exponent } = workingCopy("symeig", a, "hermitian", MODERATE);
  const values = zeros(realTypeOf(a.type), n, 1);
  const vectors = zerosLike(a, n, n, uninitialized);
  if (n === 0) return { values, vectors };
  const routine = a.type.isComplex ? "pheevd" : "psyevd";
  checkConverged("symeig", routine, syevd("L", n, matrix, values, vectors));
  shareSorted("symeig", routine, values, 1);
  runSync(unscale("symeig", values, exponent));
  return { values, vectors };
}

/** A = U diag(s) Vᴴ, thin. Vectors that were not asked for are 0×0. */
interface Svd {
  readonly u: Part;
  readonly s: Handle;
  readonly v: Part;
}

/** Overwrites an A that is not wide. */
function tallSvd(operation: string, a: Part, wantsU: boolean, wantsV: boolean): Svd {
  const { nrows, ncols } = a;
  const s = zeros(realTypeOf(a.type), ncols, 1);
  const u = wantsU ? zerosLike(a, nrows, ncols, uninitialized) : a.another(0, 0);
  const vh = wantsV ? zerosLike(a, ncols, ncols) : a.another(0, 0);
  if (ncols > 0) {
    const info = gesvd(wantsU ? "V" : "N", wantsV ? "V" : "N", nrows, ncols, a, s, u, vh);
    // A process with no row of U or column of Vᴴ finds the values another way, and this info
    // then reports that their last bits differ.
    const isHarmless = info === ncols + 1 && Math.max(u.nrows, vh.ncols) < world().size;
    if (!isHarmless) checkConverged(operation, "pgesvd", info);
    shareSorted(operation, "pgesvd", s, -1);
  }
  release(a.local);
  return { u, s, v: transposeOf(vh, "C", uninitialized) };
}

/** The SVD, with descending values. A wide matrix is transposed: p?gesvd hangs on a single row. */
export function svd(operation: string, a: Part, vectors: "both" | "left" | "none"): Svd {
  const { matrix, exponent } = workingCopy(operation, a, "all", MODERATE);
  const [wantsU, wantsV] = [vectors !== "none", vectors === "both"];
  const isWide = a.nrows < a.ncols;
  const tall = isWide ? transposeOf(matrix, "C") : matrix;
  if (isWide) release(matrix.local);
  const { u, s, v } = isWide
    ? tallSvd(operation, tall, wantsV, wantsU)
    : tallSvd(operation, tall, wantsU, wantsV);
  runSync(unscale(operation, s, exponent));
  return isWide ? { u: v, s, v: u } : { u, s, v };
}
