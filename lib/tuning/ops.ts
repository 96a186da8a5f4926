/**
 * Copies, elementwise work, reductions and products. A call to the addon costs about a quarter of a
 * microsecond, and each size here is the largest at which a loop in TypeScript is quicker.
 */
import { tunable } from "./tunable.js";

/** Copies, fills, gathers, conversions, comparisons and Kronecker products. Row: clone 4, 16. */
export const LARGEST_SMALL_COPY = tunable("largestSmallCopy", 100, { least: 16 });

/**
 * Between these sizes a typed array's `set` copies a whole matrix sooner than a loop or the addon's
 * threads. Row: clone.
 */
export const LARGEST_LOOPED_COPY = tunable("largestLoopedCopy", 16, { least: 0 });
export const LARGEST_ARRAY_COPY = tunable("largestArrayCopy", 2 ** 15, { least: 32 });

/** A gather between packed float64 matrices, which needs no array of indices. Row: select-rows. */
export const LARGEST_PACKED_GATHER = tunable("largestPackedGather", 256, { least: 4 });

/** An insertion sort. Row: sorted 4, 16. */
export const LARGEST_SMALL_SORT = tunable("largestSmallSort", 36, { least: 4 });

/** Any elementwise operation or formula. Rows: exped and fused 4, 16. */
export const LARGEST_SMALL_MAP = tunable("largestSmallMap", 36, { least: 16 });

/** One addition, subtraction, multiplication or division of real floats. Rows: add 16, kalman. */
export const LARGEST_SMALL_ARITHMETIC = tunable("largestSmallArithmetic", 200, { least: 16 });

/** A formula of more operations is compiled, which finds its shared parts and needs no stack. */
export const LONGEST_WALK = tunable("longestWalk", 16, { least: 2, most: 64 });

/** Reductions of real floats; a complex element counts twice, and an integer 8 times. Row: norm. */
export const LARGEST_SMALL_REDUCTION = tunable("largestSmallReduction", 128, { least: 4 });

/** Sums and extrema of packed float64 matrices. Rows: sum and max 16. */
export const LONGEST_RUN = tunable("longestRun", 256, { least: 4 });

/** The search for where an extremum is. Row: argmax 16, 64. */
export const LONGEST_SCAN = tunable("longestScan", 256, { least: 4 });

/** The multiplications in a matrix product. Rows: matmul 4 to 6, kalman. */
export const MOST_SMALL_PRODUCT_WORK = tunable("mostSmallProductWork", 100, {
  least: 8,
  most: 1024,
});

/** Up to this many multiplications gemm is called without a task. Row: matmul, against lapack. */
export const MOST_DIRECT_GEMM_WORK = tunable("mostDirectGemmWork", 2 ** 18, { least: 64 });

/** From about this size gemv makes up for its task. Row: matvec, against lapack. */
export const MOST_DIRECT_GEMV_WORK = tunable("mostDirectGemvWork", 1024, { least: 16 });

/** Shorter lines leave our vectors mostly empty, and gemv is faster. Row: matvec, against lapack. */
export const LEAST_VECTORIZED_LINE = tunable("leastVectorizedLine", 6, { least: 2 });
