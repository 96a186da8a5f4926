/** Triangular factorizations and square systems. */
import "../methods/factor.js";
import "../methods/solve.js";

export type * from "../factorizations/square-types.js";
export type { CholeskyPivotedOptions } from "../methods/factor.js";
export type { SolveOptions, SolveTriangularOptions, TriangularOptions } from "../methods/solve.js";
export {
  type BandCholesky,
  type BandLu,
  BandMatrix,
  type BandOptions,
} from "../band/band-matrix.js";
export type { BandMatrixJSON } from "../band/construct.js";
