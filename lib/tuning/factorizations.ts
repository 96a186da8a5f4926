/** Where the solvers and the triangular and orthogonal factorizations change their ways. */
import { tunable } from "./tunable.js";

/**
 * Up to this order LU, Cholesky and substitution run in JavaScript, and need no addon. It covers
 * the matrices of geometry, and the substitution is written out for it. Row: `solve`, sizes 2 to 8.
 */
export const LARGEST_SMALL_ORDER = tunable("smallOrder", 4, { least: 0, most: 4 });

/** Up to this many elements, copying and scaling cost less than a call. Row: `lu`, sizes 5 to 8. */
export const LARGEST_SMALL_OPERAND = tunable("smallOperand", 32, { least: 0, most: 1024 });

/** The same for a pass that only reads. Row: `solveTriangular`, sizes 8 to 24. */
export const LARGEST_SMALL_SCAN = tunable("smallScan", 128, { least: 0 });

/**
 * Up to this order a solve is a single call. Beyond it the steps cost little beside the work, which
 * a failed try would repeat, and which an Async call would do on the JavaScript thread. Row:
 * `solve`, sizes 32 to 128.
 */
export const LARGEST_DIRECT_ORDER = tunable("directOrder", 72, { least: 0 });

/**
 * Up to this order our LU solves a Hermitian system sooner than LAPACK's LDL does with half the
 * operations. Row: `solve-hermitian`.
 */
export const LARGEST_ORDER_WITHOUT_LDL = tunable("orderWithoutLdl", 1000, { least: 4 });

/** Beyond this order the addon wins over JavaScript, in float64. Row: `cholesky`, sizes 12 to 32. */
export const LARGEST_SMALL_CHOLESKY = tunable("smallCholesky", 18, { least: 0 });

/** Beyond this many elements the addon's QR wins. Rows: `qr` and `lstsq`, sizes 6 to 16. */
export const LARGEST_SMALL_QR = tunable("smallQr", 240, { least: 0, most: 4096 });

/**
 * The reflectors in a block. Wide blocks make gemm efficient, but the work on their triangles
 * grows with the width, so only large matrices get two or four times this. Row: `qr`.
 */
export const REFLECTORS_PER_BLOCK = tunable("reflectorsPerBlock", 32, { least: 3 });
export const MOST_REFLECTORS_IN_SINGLE_BLOCKS = tunable("singleBlockReflectors", 400, { least: 0 });
export const MOST_REFLECTORS_IN_DOUBLE_BLOCKS = tunable("doubleBlockReflectors", 1500, {
  least: 40,
});

/**
 * A tall matrix is factored in blocks of rows that stay in a core's own cache, and that have at
 * most so many rows. Rows: `qr-tall` and `lstsq-tall`.
 */
export const ROW_BLOCK_BYTES = tunable("rowBlockBytes", 512 * 1024, { least: 0 });
export const MOST_ROWS_PER_BLOCK = tunable("rowBlockRows", 4096, { least: 16 });

/** Rows for each column in such a block. Joining the blocks adds about 1 / this to the work. */
export const LEAST_ROW_BLOCK_ASPECT = tunable("rowBlockAspect", 8, { least: 4 });

/**
 * The row blocks are allocated in pieces of this size, which malloc reuses. For a huge one it maps
 * fresh pages, and those are slow. Row: `qr-tall`.
 */
export const ROW_BLOCK_GROUP_BYTES = tunable("rowBlockGroupBytes", 20 * 2 ** 20, { least: 4096 });

/**
 * From this many elements it pays to reduce a tall matrix to its R first, for least squares or for
 * pivoting. Rows: `lstsq-tall` and `qrPivoted`, at their smallest sizes.
 */
export const LEAST_SIZE_TO_REDUCE = tunable("sizeToReduce", 4096, { least: 1 });

/**
 * StreamingQr collects up to this many bytes of rows before it factors them, so that a
 * small push costs only its copy. Row: `streaming-qr`, whose size is the rows in a push.
 */
export const WAITING_ROW_BYTES = tunable("waitingRowBytes", 1024 * 1024, { least: 0 });

/**
 * With more diagonals than this beneath the main one LAPACK works in blocks, and wins. Our complex
 * loops use no vectors, and so give way sooner. Rows: `band-solve` and `band-cholesky`.
 */
export const WIDEST_NARROW_BAND = tunable("narrowBand", 64, { least: 2 });
export const WIDEST_NARROW_COMPLEX_BAND = tunable("narrowComplexBand", 8, { least: 2 });

/** Substitution with factors of more diagonals than this is quicker in BLAS. Rows: as above. */
export const MOST_SUBSTITUTED_DIAGONALS = tunable("substitutedDiagonals", 32, { least: 7 });
