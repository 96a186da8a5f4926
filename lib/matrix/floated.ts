/** Means, norms and angles of integer matrices are float64. */
import type { Field, Float, Integer } from "../core/dtype.js";

export { floated } from "../ops/structure/convert.js";

/** A floating dtype itself, and float64 for an integer one. */
export type FloatOf<T extends Field> = ({ [F in Float]: F } & Record<Integer, "float64">)[T];
