/**
 * BLAS under its own names, in place on the caller's typed arrays, with every argument checked.
 * @module householder/blas
 */
export * from "./generated/routines.js";
