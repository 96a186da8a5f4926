/** The public classes with all their methods. Each topic loads its methods and names its exports. */
import "../algorithms/index.js";

export * from "./topics/structure.js";
export * from "./topics/elementwise.js";
export * from "./topics/products.js";
export * from "./topics/arrays.js";
export * from "./topics/solvers.js";
export * from "./topics/orthogonal.js";
export * from "./topics/spectral.js";
export * from "./topics/functions.js";
export * from "./topics/batches.js";
export type { AsyncOptions } from "./define.js";
