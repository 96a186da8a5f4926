/** Constructors, elements, views and copies. */
import "../methods/comparisons.js";
import "../methods/copies.js";
import "../methods/dispose.js";
import "../methods/elements.js";
import "../methods/iteration.js";
import "../methods/rearrange.js";
import "../methods/resizing.js";
import "../methods/storage.js";
import "../methods/text.js";
import "../methods/views.js";
import "../methods/writes.js";

export { Dimension, VecType } from "../../core/dimension.js";
export { Permutation } from "../../core/permutation.js";
export type { RandomOptions } from "../../core/random.js";
export type { RawParts } from "../../core/raw-parts.js";
export { Matrix, MatrixView, MatrixViewMut, type Operand } from "../classes.js";
export type { JsonOptions, MatrixJSON } from "../construct/signatures.js";
export { DVector, SCVector, SRVector } from "../construct/vectors.js";
export { DMatrix, type MatrixSource, SMatrix, type StorageOptions } from "../constructors.js";
export type { ApproxOptions } from "../methods/comparisons.js";
export type { Cell } from "../methods/iteration.js";
export type { SubViewable, SubViewableMut } from "../methods/views.js";
export { scope } from "../scope.js";
