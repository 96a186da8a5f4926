/**
 * LAPACK under its own names, in place on the caller's typed arrays, with every argument checked.
 * @module householder/lapack
 */
export * from "./generated/routines.js";
export * from "./gees.js";
export * from "./gges.js";
