/** Tiny products in TypeScript, others in our own kernel where there is one, and the rest in BLAS. */
import { type Complex, realPart } from "../../core/complex.js";
import type { Handle } from "../../core/handle.js";
import {
  hasFloatTilesNow,
  tiledProduct,
  type TiledProductArgs,
  tiledProductNow,
} from "../../native/kernels.js";
import { isExactly, isGram, isReal } from "../../ops/products/factors.js";
import { isSmallProduct, multiplySmall } from "../../ops/products/small.js";
import { innerProduct } from "../../ops/reduce/totals.js";
import type { Multiplication, Products } from "../../seam/products.js";
import { LEAST_VECTORIZED_LINE, MOST_DIRECT_GEMV_WORK } from "../../tuning/ops.js";
import { lapackProducts } from "../lapack/products.js";
import { unrolledProduct } from "./unrolled.js";

let isSupported: boolean | undefined;

/** Whether this processor has our kernel for floating products. */
export function hasFloatTiles(): boolean {
  return (isSupported ??= hasFloatTilesNow().isSupported);
}

/** Whether the product is of a vector and a large matrix whose contiguous lines are very short. */
function hasShortLines(a: Handle, b: Handle): boolean {
  if (b.ncols !== 1 && a.nrows !== 1) return false;
  const matrix = b.ncols === 1 ? a : b;
  const line = matrix.rowStride === 1 ? matrix.nrows : matrix.ncols;
  return line > 1 && line < LEAST_VECTORIZED_LINE && matrix.size > MOST_DIRECT_GEMV_WORK;
}

/** The call to our kernel, if it takes the product and is faster at it than BLAS. */
const tiledCall: Multiplication<TiledProductArgs | undefined> = (a, b, c, alpha, beta) => {
  if (!hasFloatTiles() || hasShortLines(a, b)) return undefined;
  const isSymmetric = isExactly(beta, 0) && isGram(a, b);
  if (c.type.isComplex) {
    const hasVector = Math.min(a.nrows, a.ncols, b.ncols) === 1;
    if (hasVector || isSymmetric || !isReal(alpha) || !isReal(beta)) return undefined;
  }
  return { a, b, c, alpha: realPart(alpha), beta: realPart(beta), isSymmetric };
};

/** Products by the fastest method for the size. */
export const autoProducts: Products = {
  productAtOnce: unrolledProduct,

  multiplyAtOnce(a, b, c, alpha, beta) {
    if (!isSmallProduct(a, b)) return false;
    const isUnrolled = alpha === 1 && beta === 0 && unrolledProduct(a, b, c) !== undefined;
    if (!isUnrolled) multiplySmall(a, b, c, alpha, beta);
    return true;
  },

  multiply(a, b, c, alpha, beta) {
    const call = tiledCall(a, b, c, alpha, beta);
    return call ? tiledProduct(call) : lapackProducts.multiply(a, b, c, alpha, beta);
  },

  multiplyNow(a, b, c, alpha, beta) {
    const call = tiledCall(a, b, c, alpha, beta);
    if (call) tiledProductNow(call);
    else lapackProducts.multiplyNow(a, b, c, alpha, beta);
  },

  dot: (x: Handle, y: Handle) => innerProduct(x, y) as Complex | number,
};
