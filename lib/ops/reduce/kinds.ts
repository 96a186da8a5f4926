/** The reductions that both the addon and the loops in small.ts know. */
import { type ElementType, TYPES } from "../../core/dtype.js";

/** The numbers match `Reduction` in cpp/kernels/reduce/operations.h. */
export const Reduction = {
  Sum: 0,
  Product: 1,
  Min: 2,
  Max: 3,
  AbsMin: 4,
  AbsMax: 5,
  /** Σ|x|, for floating dtypes. */
  AbsSum: 6,
  /** Σ|scale·x − centre|², for floating dtypes. */
  Squares: 7,
} as const;
export type Reduction = (typeof Reduction)[keyof typeof Reduction];

/** The dtype in which a reduction accumulates: double precision, or the integer dtype itself. */
export function totalTypeOf(kind: Reduction, type: ElementType): ElementType {
  if (!type.isFloat) return type;
  return type.isComplex && kind <= Reduction.Product ? TYPES.complex128 : TYPES.float64;
}
