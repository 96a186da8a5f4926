/** Orthogonal factorizations and least squares. */
import "../methods/orthogonal.js";

export type * from "../factorizations/orthogonal-types.js";
export type { LstsqOptions, QrOptions, QrPivotedOptions } from "../methods/orthogonal.js";
