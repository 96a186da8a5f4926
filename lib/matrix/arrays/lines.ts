/** What the methods that work on each row or column share. */
import { keysOf } from "../../core/calls.js";
import type { Dimension } from "../../core/dimension.js";
import { type ElementType, type Field, type Scalar, TYPES } from "../../core/dtype.js";
import { readElement } from "../../core/elements.js";
import { LimitError } from "../../core/errors.js";
import type { Handle } from "../../core/handle.js";
import { flagOption, optionsOf } from "../../core/options.js";
import { expected } from "../../core/wording.js";
import { rounded } from "../../ops/scalars.js";
import { convertedNow } from "../../ops/structure/convert.js";
import type { Matrix } from "../classes.js";
import { type AnyView, resultLike } from "../handles.js";

/** What a reduction of an R×C matrix to dtype T gives, for each `Dimension`. */
export interface Reduced<T extends Field, R extends number, C extends number> {
  /** One value for the whole matrix. */
  all: Scalar<T>;
  /** One value for each row. */
  rows: Matrix<T, R, 1>;
  /** One value for each column. */
  cols: Matrix<T, 1, C>;
}

/** Options of the statistics that can pass over missing values. */
export interface SkipOptions {
  /** Leaves out the elements that are NaN, as if each line were that much shorter. */
  skipNaN?: boolean;
}

/** The keys of {@link SkipOptions}. */
export const SKIP_OPTIONS = keysOf<SkipOptions>({ skipNaN: true });

/** A boolean option that is false by default. */
export function isSet(operation: string, options: unknown, name: string): boolean {
  if (options === undefined) return false;
  return flagOption(operation, name, optionsOf(operation, options)[name], false);
}

/** The dtype of a mean: see `FloatOf`. */
export function statisticTypeOf({ type }: Handle): ElementType {
  return type.isFloat ? type : TYPES.float64;
}

/** A row that has a total for each line, in dtype `type` and for "rows" as a column. */
export function lineResult(totals: Handle, type: ElementType, dimension: Dimension): Handle {
  const row = totals.type === type ? totals : convertedNow(totals, type);
  return dimension === "rows" ? row.relaid(row.ncols, 1, 1, row.ncols, 0) : row;
}

/** The matrix of a `lineResult`; for "all", its one element. */
export function perLine(
  source: AnyView,
  totals: Handle,
  type: ElementType,
  dimension: Dimension,
): AnyView | Scalar {
  if (dimension === "all") return rounded(type, readElement(totals, 0, 0));
  return resultLike(source, lineResult(totals, type, dimension));
}

/** Throws unless int32 can count the elements of a line. */
export function checkIndexable(operation: string, length: number): void {
  if (length < 2 ** 31) return;
  throw new LimitError(expected(operation, "fewer than 2³¹ elements in a line", `${length}`));
}
