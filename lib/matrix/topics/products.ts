/** Products, norms, reductions and sorting. */
import "../methods/matmul.js";
import "../methods/matrix-power.js";
import "../methods/norm.js";
import "../methods/products.js";
import "../methods/reductions.js";
import "../methods/search.js";
import "../methods/sort.js";

export type { FloatOf } from "../floated.js";
export type { MatmulIntoOptions, MatmulOptions } from "../methods/matmul.js";
export type { NormKind } from "../methods/norm.js";
export type { VarianceOptions } from "../methods/reductions.js";
export type { Located } from "../methods/search.js";
