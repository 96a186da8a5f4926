/** Means, norms and angles of integer matrices are those of their float64 copies. */
import { type Field, type Float, type Integer, TYPES } from "../core/dtype.js";
import type { Handle } from "../core/handle.js";
import { convertedNow } from "../ops/structure/convert.js";

/** A floating dtype itself, and float64 for an integer one. */
export type FloatOf<T extends Field> = ({ [F in Float]: F } & Record<Integer, "float64">)[T];

/** A floating handle as it is, and an integer one as a float64 copy. */
export function floated(a: Handle): Handle {
  return a.type.isFloat ? a : convertedNow(a, TYPES.float64);
}
