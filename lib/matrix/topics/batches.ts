/** Many matrices of one shape. */
import "../batch/arithmetic.js";
import "../batch/decompositions.js";

export type {
  BatchCholesky,
  BatchModeOptions,
  BatchOptions,
  BatchQr,
  BatchSvd,
  BatchSymEig,
} from "../batch/decompositions.js";
export { type BatchWrapOptions, MatrixBatch } from "../batch/matrix-batch.js";
export type { BatchColumns, BatchOperand } from "../batch/operands.js";
