/** The reductions that both the addon and the loops in small.ts know. */
import { type ElementType, TYPES } from "../../core/dtype.js";

/** What is made of the elements. */
export const Reduction = {
  Sum: "sum",
  Product: "product",
  Min: "min",
  Max: "max",
  AbsMin: "absMin",
  AbsMax: "absMax",
  /** Σ|x|, for floating dtypes. */
  AbsSum: "absSum",
} as const;
export type Reduction = (typeof Reduction)[keyof typeof Reduction];

/** Whether a reduction is of the elements' magnitudes. */
export function isOfMagnitudes(kind: Reduction): kind is "absMin" | "absMax" | "absSum" {
  return kind === "absMin" || kind === "absMax" || kind === "absSum";
}

/** The dtype in which values accumulate: double precision, or the integer dtype itself. */
export function wideTypeOf(type: ElementType): ElementType {
  if (!type.isFloat) return type;
  return type.isComplex ? TYPES.complex128 : TYPES.float64;
}

/** The dtype of a reduction's totals. */
export function totalTypeOf(kind: Reduction, type: ElementType): ElementType {
  return type.isFloat && isOfMagnitudes(kind) ? TYPES.float64 : wideTypeOf(type);
}
