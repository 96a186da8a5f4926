/** Products, norms, reductions and sorting. */
import "../methods/matmul.js";

export type { MatmulIntoOptions, MatmulOptions } from "../methods/matmul.js";
