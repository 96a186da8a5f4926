/** Masks, ranking and statistics. */
import "../arrays/masks.js";
import "../arrays/ranking.js";
import "../arrays/statistics.js";

export type { Reduced, SkipOptions } from "../arrays/lines.js";
export { type Mask, where } from "../arrays/masks.js";
export type { SortOptions, TopK, TopKOptions } from "../arrays/ranking.js";
export { type Scalars, scalars } from "../arrays/scalars.js";
