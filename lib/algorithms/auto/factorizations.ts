/** The smallest matrices stay in JavaScript, and the others go to cpp/factor, or to potrf. */
import { type Handle, numbersOf } from "../../core/handle.js";
import { blockReflectors } from "../../linalg/reflectors.js";
import { invert } from "../../linalg/square/factors.js";
import * as kernels from "../../native/kernels.js";
import { temporary } from "../../native/memory.js";
import type { Task } from "../../native/task.js";
import { norm as normOf } from "../../ops/norm.js";
import { identity } from "../../ops/structure/fill.js";
import type { Factorizations, TriangularFactors } from "../../seam/factorizations.js";
import {
  LARGEST_ORDER_WITHOUT_LDL,
  LARGEST_SMALL_OPERAND,
  LARGEST_SMALL_ORDER,
} from "../../tuning/factorizations.js";
import { lapackFactorizations } from "../lapack/factorizations.js";
import { compressRows } from "./compress-rows.js";
import { determinantDirectly, solveDirectly } from "./direct-solve.js";
import { hasFloatTiles } from "./products.js";
import { factorQr, productOf } from "./qr.js";
import { substitute } from "./small/arithmetic.js";
import { choleskyAtOnce, factorSmallCholesky, isSmallForCholesky } from "./small/cholesky.js";
import { factorSmallLu, luAtOnce, solveSmallLu } from "./small/lu.js";
import { lstsqAtOnce, qrAtOnce } from "./small/qr.js";
import { determinantSmall, invertSmall, solveSmall, solveSmallHermitian } from "./small/solve.js";

function isSmall({ nrows, ncols, offset }: Handle): boolean {
  return nrows <= LARGEST_SMALL_ORDER && ncols <= LARGEST_SMALL_ORDER && offset === 0;
}

function areSmall({ kind, matrix }: TriangularFactors): boolean {
  return isSmall(matrix) && kind !== "ldl";
}

function senseOf({ type }: Handle): 0 | 1 {
  return type.isComplex ? 1 : 0;
}

function* solveFactored(factors: TriangularFactors, b: Handle, adjoint: boolean): Task<void> {
  const { kind, matrix, pivots } = factors;
  if (!areSmall(factors) || b.size > LARGEST_SMALL_OPERAND || b.offset !== 0) {
    return yield* kernels.solveFactored({ matrix, kind, pivots, b, adjoint });
  }
  const [a, x, n, k, sense] = [numbersOf(matrix), numbersOf(b), b.nrows, b.ncols, senseOf(b)];
  if (kind === "lu") return solveSmallLu(a, n, pivots, adjoint, x, k, sense);
  if (kind === "cholesky") substitute(a, n, "lower", false, x, k, sense);
  substitute(a, n, kind === "upper" ? kind : "lower", adjoint || kind === "cholesky", x, k, sense);
}

/** Factorizations by the fastest method for the size. */
export const autoFactorizations: Factorizations = {
  solveAtOnce: (a, b, check, assume) =>
    (assume === "general" ? solveSmall(a, b) : solveSmallHermitian(a, b, assume)) ??
    solveDirectly(a, b, check, assume),
  inverseAtOnce: (a, check) => invertSmall(a) ?? solveDirectly(a, undefined, check),
  solveTriangularAtOnce: (a, part, b) => solveDirectly(a, b, false, part),
  pinvAtOnce: invertSmall,
  determinantAtOnce: (a) => determinantSmall(a) ?? determinantDirectly(a),
  luAtOnce,
  choleskyAtOnce,
  qrAtOnce,
  lstsqAtOnce,

  *factorLu(a, pivots) {
    if (isSmall(a)) factorSmallLu(numbersOf(a), a.nrows, a.ncols, pivots, senseOf(a));
    else yield* kernels.factorLu({ a, pivots });
  },

  *factorCholesky(a) {
    const staysHere = isSmall(a) || (isSmallForCholesky(a) && a.offset === 0);
    if (staysHere) return factorSmallCholesky(numbersOf(a), a.nrows, senseOf(a));
    if (!hasFloatTiles()) return yield* lapackFactorizations.factorCholesky(a);
    return (yield* kernels.factorCholeskyByTiles({ a })).pivot;
  },

  *factorCholeskyPivoted(a, order, limit) {
    return (yield* kernels.factorCholeskyPivoted({ a, order, limit })).rank;
  },

  prefersLuToLdl: (order) => order <= LARGEST_ORDER_WITHOUT_LDL,

  solveFactored,

  *invertFactored(factors, x) {
    const { kind, matrix, pivots } = factors;
    if (!areSmall(factors)) return yield* kernels.invertFactored({ matrix, kind, pivots, x });
    yield* solveFactored(factors, yield* identity(x.type, x.nrows, x.ncols, () => x), false);
  },

  *reciprocalCondition(factors, norm) {
    const inverseNorm = areSmall(factors)
      ? yield* normOf(yield* invert(factors, temporary), "one")
      : (yield* kernels.inverseNorm(factors)).norm;
    return 1 / (inverseNorm * norm);
  },

  *isClearlyNonsingular(factors, norm) {
    if (areSmall(factors)) return false;
    const { kind, matrix, pivots } = factors;
    return (yield* kernels.probeCondition({ matrix, kind, pivots, norm })).isClear;
  },

  factorQr,

  *reflectorProduct(v, tau) {
    return productOf(yield* blockReflectors(v, tau));
  },

  compressRows,
};
