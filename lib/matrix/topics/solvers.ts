/** Triangular factorizations and square systems. */
import "../methods/factor.js";
import "../methods/solve.js";

export type * from "../factorizations/square-types.js";
export type { CholeskyPivotedOptions } from "../methods/factor.js";
export type { SolveOptions, SolveTriangularOptions, TriangularOptions } from "../methods/solve.js";
