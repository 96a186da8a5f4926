/** Eigenvalues, singular values and matrix equations. */
import { tunable } from "./tunable.js";

/**
 * Up to this order, and this many elements, one call of an unblocked method beats the stages. Rows
 * symeig, svd and eig, at 16 and 64.
 */
export const LARGEST_UNBLOCKED_ORDER = tunable("largestUnblockedOrder", 24, { least: 0, most: 64 });
export const MOST_UNBLOCKED_ELEMENTS = tunable("mostUnblockedElements", 1024, {
  least: 0,
  most: 4096,
});

/** Up to this order the steps of `expm` cost more than the products that they save. Row expm. */
export const LARGEST_DIRECT_EXPM = tunable("largestDirectExpm", 56, { least: 0, most: 64 });

/**
 * From this many rows, and this percentage of rows to columns, a QR factorization before the
 * bidiagonal form saves more than it costs. The operation counts cross at 5 / 3. Row svd-tall.
 */
export const LEAST_ROWS_FOR_QR = tunable("leastRowsForQr", 64, { least: 2 });
export const LEAST_ASPECT_PERCENT_FOR_QR = tunable("leastAspectPercentForQr", 160, { least: 160 });

/**
 * From this order eigenvalues without vectors come by way of a band. A smaller matrix stays in
 * cache, where one stage is quicker. Row symeigvals, at 500 to 2000.
 */
export const LEAST_ORDER_FOR_BAND = tunable("leastOrderForBand", 1500, { least: 34 });

/** Below this order a second thread costs a Sylvester equation more than it saves. Row solveSylvester. */
export const LEAST_PARALLEL_SYLVESTER = tunable("leastParallelSylvester", 32, { least: 1 });

/**
 * The costs that choose between a Krylov iteration and a direct method, in units of one element of
 * a matrix times four vectors. A Hermitian decomposition takes n² (quadratic + n · cubic). Beside
 * its products, a step takes the step cost, and the vector cost for each row of a block. Rows
 * symeig-largest and svd-largest, at each size.
 */
export const DIRECT_QUADRATIC_COST = tunable("directQuadraticCost", 140, { least: 140 });
export const DIRECT_CUBIC_PERCENT = tunable("directCubicPercent", 8, { least: 8 });
export const KRYLOV_STEP_COST = tunable("krylovStepCost", 400_000, { least: 0 });
export const KRYLOV_VECTOR_COST = tunable("krylovVectorCost", 200, { least: 0 });
/** The share of its modelled cost that an iteration is charged. At 0 it runs wherever it can. */
export const KRYLOV_COST_PERCENT = tunable("krylovCostPercent", 100, { least: 0 });

/** A restart comes after about this many blocks. More save steps, but slow each. Row symeig-largest. */
export const KRYLOV_BLOCKS_PER_CYCLE = tunable("krylovBlocksPerCycle", 20, { least: 8 });

/** A product with A Aᴴ keeps sixteen columns as long as A's in the second cache. Row svd-largest. */
export const LONGEST_GRAM_COLUMN_BYTES = tunable("longestGramColumnBytes", 96 << 10, {
  least: 256,
});

/** From this order LAPACK's blocked QZ drivers beat the unblocked ones. Rows qz and eig-pencil. */
export const LEAST_BLOCKED_QZ_ORDER = tunable("leastBlockedQzOrder", 100, { least: 1 });
