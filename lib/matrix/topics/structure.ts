/** Constructors, elements, views and copies. */
import "../methods/elements.js";
import "../methods/views.js";

export { Matrix, MatrixView, MatrixViewMut, type Operand } from "../classes.js";
export { DMatrix, type SMatrix, type StorageOptions } from "../constructors.js";
