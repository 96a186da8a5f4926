/** Solves an unremarkable system of modest size in a single call to the addon. */
import type { Handle } from "../../core/handle.js";
import { MOST_GROWTH } from "../../linalg/lu.js";
import {
  isSingular,
  mayNeedEquilibration,
  POOR_SPREAD,
} from "../../linalg/square/factorization.js";
import { solveDirectlyNow } from "../../native/kernels.js";
import { uninitialized } from "../../native/memory.js";
import type { Assumption, TrianglePart } from "../../seam/factorizations.js";
import { LARGEST_DIRECT_ORDER, LARGEST_SMALL_ORDER } from "../../tuning/factorizations.js";

type Structure = Assumption | TrianglePart;

function suits({ nrows, ncols, type }: Handle): boolean {
  const isModest = nrows > LARGEST_SMALL_ORDER && nrows <= LARGEST_DIRECT_ORDER;
  return isModest && nrows === ncols && type.isFloat;
}

/** Fills X, and returns det A. Undefined if the general path would have done more than this. */
function attempt(
  a: Handle,
  b: Handle | undefined,
  x: Handle,
  estimate: boolean,
  structure: Structure = "general",
): number | undefined {
  const isDefinite = structure === "positive-definite";
  const found = solveDirectlyNow({
    a,
    b,
    x,
    part: structure === "general" ? "all" : isDefinite ? "hermitian" : structure,
    isDefinite,
    estimate,
    mostGrowth: MOST_GROWTH,
    poorSpread: POOR_SPREAD,
  });
  const { rcond, spread } = found;
  const needsCare = isSingular(a.type, rcond) || mayNeedEquilibration(a.type, spread, rcond);
  return needsCare ? undefined : found.determinant;
}

/** A⁻¹ B, or without B the inverse. */
export function solveDirectly(
  a: Handle,
  b: Handle | undefined,
  check: boolean,
  structure?: Structure,
): Handle | undefined {
  const { type, nrows, ncols } = b ?? a;
  if (!suits(a) || type !== a.type || nrows !== a.nrows || ncols > LARGEST_DIRECT_ORDER) {
    return undefined;
  }
  const x = uninitialized(type, nrows, ncols);
  return attempt(a, b, x, check, structure) === undefined ? undefined : x;
}

/** A real det A, in float64. */
export function determinantDirectly(a: Handle): number | undefined {
  if (!suits(a) || a.type.isComplex) return undefined;
  const determinant = attempt(a, undefined, a.block(0, 0, a.nrows, 0), false);
  return Number.isNaN(determinant) ? undefined : determinant;
}
