/**
 * Unitary matrices over qudits.
 * @module householder/quantum
 */
export type { UnitaryOptions } from "./entries.js";
export type { UnitaryJSON } from "./json.js";
export { QuditPermutation } from "./qudit-permutation.js";
export type { Radices } from "./radices.js";
export { type UnitarityOptions, UnitaryMatrix } from "./unitary-matrix.js";
