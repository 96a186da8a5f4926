/** Matrices that are spread over the processes of an MPI job, on ScaLAPACK. */
import "../matrix/index.js";

export * from "./distributed-matrix.js";
export { MismatchError } from "./errors.js";
export { Grid, type GridOptions } from "./grid.js";
