/** Triangular factorizations and square systems. */
import "../methods/solve.js";

export type { SolveOptions } from "../methods/solve.js";
