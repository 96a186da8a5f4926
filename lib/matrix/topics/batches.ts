/** Many matrices of one shape. */
export { type BatchWrapOptions, MatrixBatch } from "../batch/matrix-batch.js";
