/** Elementwise arithmetic, transforms and lazy expressions. */
import "../elementwise/eager.js";

export { Expr, type ExprInput } from "../elementwise/expr.js";
export * from "../elementwise/functions.js";
export type { BroadcastOptions } from "../elementwise/signatures.js";
