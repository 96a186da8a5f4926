import { argumentError } from "./options.js";

/** What an operation treats as one unit. */
export const Dimension = Object.freeze({
  /** Each row on its own. */
  Rows: "rows",
  /** Each column on its own. */
  Cols: "cols",
  /** The whole matrix. */
  All: "all",
} as const);

/** What an operation treats as one unit: each row, each column or the whole matrix. */
export type Dimension = (typeof Dimension)[keyof typeof Dimension];

/** The orientation of a vector. */
export const VecType = Object.freeze({
  /** n×1. */
  Col: "col",
  /** 1×n. */
  Row: "row",
} as const);

/** The orientation of a vector: n×1 or 1×n. */
export type VecType = (typeof VecType)[keyof typeof VecType];

/** A caller's dimension; "all" for undefined. */
export function dimensionOf(operation: string, value: unknown = "all"): Dimension {
  if (value === "all" || value === "rows" || value === "cols") return value;
  throw argumentError(operation, "the dimension", 'one of "rows", "cols", "all"', value);
}
