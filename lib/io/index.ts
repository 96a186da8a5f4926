/** Reads and writes matrices as files. */
import "../matrix/index.js";

export { FileError } from "./errors.js";
export { parseMatrixMarket, readMatrix, readMatrixSync } from "./read.js";
export type { ReadOptions } from "./reading.js";
